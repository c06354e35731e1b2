"""The tables and plots that stand behind the answers."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from vaxgui.core.answers.appraisal import OUTLOOK_YEARS, Appraisal
from vaxgui.core.answers.figures import MISSED, RECOVERY, figures_of
from vaxgui.core.common.wording import cases_label, date, level, percent
from vaxgui.core.data.observations import within
from vaxgui.core.uncertainty.quoted import QuotedFigure
from vaxgui.exhibits.answers.parts import with_range
from vaxgui.exhibits.answers.past import course_of, first_year_shown
from vaxgui.exhibits.data import data_plot
from vaxgui.exhibits.forecast_figures import chance_text
from vaxgui.exhibits.plot import Plot
from vaxgui.exhibits.table import Column, Table
from vaxgui.exhibits.uncertainty import figure_text

_COURSES = {"passing": "Passed soon", "lasting": "Lasted", "unknown": "Cannot tell"}


def details_of(appraisal: Appraisal) -> Iterator[Plot | Table]:
    if appraisal.falls:
        yield _figures_table(appraisal)
        yield _falls_table(appraisal)
    if appraisal.forecast:
        yield _outlook_table(appraisal)
    data = appraisal.data
    first = first_year_shown(appraisal) if appraisal.falls else int(data.years[0])
    data = within(data, (first, int(data.years[-1])))
    if np.nansum(data.incidence) > 0:
        cases, title = data_plot(data, "incidence"), cases_label(data.incidence)
        caption = "As in the data. Outbreaks have other causes than a fall in coverage, too."
        yield replace(cases, key="answer-cases", title=title, caption=caption)


def _figures_table(appraisal: Appraisal) -> Table:
    rows = tuple((f.title, _text(name, f), f.note) for name, f in figures_of(appraisal).items())
    columns = tuple(map(Column, ("Figure", "Estimate (95% range)", "Basis, or why it is withheld")))
    return Table("answer-figures", "Figures to quote", columns, rows)


def _text(name: str, figure: QuotedFigure) -> str:
    if not figure.interval or name not in (MISSED, RECOVERY):
        return figure_text(name, figure)
    ends = figure.interval
    if name == MISSED:
        return with_range(ends)
    return date(ends.estimate) + f" ({date(ends.low)} to {date(ends.high)})" * (
        ends.low < ends.high
    )


def _falls_table(appraisal: Appraisal) -> Table:
    data, falls = appraisal.data, appraisal.falls
    columns = (
        *(Column("Began", date), Column("Before", level), Column("Lowest", level)),
        *(Column("Lowest in", date), Column("Back in", date), Column("Course")),
    )
    rows = tuple(
        (f.start, f.before, f.lowest, f.lowest_year, f.back, _COURSES[course_of(data, falls, f)])
        for f in falls
    )
    caption = "From the data alone. Back is the first year within 2 points of the level before."
    return Table("answer-falls", "Falls in coverage", columns, rows, caption)


def _outlook_table(appraisal: Appraisal) -> Table:
    forecast, target = appraisal.forecast, appraisal.target
    assert forecast
    fan, years = forecast.coverage, forecast.years[:OUTLOOK_YEARS].tolist()
    columns = (
        Column("Year", date),
        *(Column(title, percent) for title in ("Coverage", "95% range from", "To")),
        Column(f"Chance of {level(target)} or more", chance_text),
    )
    chances = (forecast.chance_above(target, year).estimate for year in years)
    rows = zip(
        years, fan.median.tolist(), fan.low.tolist(), fan.high.tolist(), chances, strict=False
    )
    return Table("answer-outlook", "The next five years", columns, tuple(rows))
