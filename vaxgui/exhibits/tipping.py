"""The map of where runs end, and the two thresholds in words."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from vaxgui.core.common.arrays import Floats
from vaxgui.core.common.progress import Monitor
from vaxgui.core.common.wording import NOMINAL_PEOPLE, among, date, number, percent, span
from vaxgui.core.errors import InputError
from vaxgui.core.fitting.result import FitResult
from vaxgui.core.models.parameters import M
from vaxgui.core.models.risk import Campaign
from vaxgui.core.models.values import parameter_named
from vaxgui.core.population import known_population
from vaxgui.core.project import Project
from vaxgui.core.regimes.equilibria import has_regimes
from vaxgui.core.scenarios.edits import drive_curve
from vaxgui.core.scenarios.scenario import Scenario, model_of
from vaxgui.core.tipping.fates import Fate, lengthened
from vaxgui.core.tipping.settings import MapAxis, MapSettings
from vaxgui.core.tipping.survey import Survey, settings_for, survey
from vaxgui.core.tipping.thresholds import (
    Threshold,
    horizon,
    smallest_campaign,
    smallest_scare,
    usual_campaign,
)
from vaxgui.exhibits import regime_map as regimes
from vaxgui.exhibits.palette import Colour
from vaxgui.exhibits.plot import Axis, Cells, Dots, Layer, Plot
from vaxgui.exhibits.source import fit_on_sliders
from vaxgui.exhibits.table import Column, Table

MEASURE_TITLES = {
    "attractor": "Where coverage ends",
    "lowest_coverage": "Lowest coverage",
    "years_to_recover": "Years to recover",
    "excess_cases": "Excess infections",
}
NO_MAP = Plot("tipping-map", "Tipping map", Axis(""), Axis(""), ())
# A map that nobody has set up should not slow an export down.
_UNASKED_CELLS = 100
_FULL_UNSTABLE = "The baseline risk alone keeps coverage from staying at its highest level."
_UNCERTAIN = (
    "These thresholds are one fit's, with no range. Data seldom determine them; Answers says "
    "whether these do."
)


def caveat(project: Project) -> str:
    if not fit_on_sliders(project):
        return "These thresholds follow from the sliders, and not from a fit to data."
    return _UNCERTAIN


def exhibits(project: Project, monitor: Monitor) -> tuple[Plot | Table, ...]:
    """Thresholds and a map for an imitation model; for another, a map if one was set up."""
    scenario, found = project.scenario, list[Plot | Table]()
    if has_regimes(scenario):
        found.append(_thresholds_table(project, monitor))
    if (wanted := project.find(MapSettings)) or found:
        try:
            settings = settings_for(scenario, wanted)
            settings = settings if wanted else replace(settings, cells=_UNASKED_CELLS)
            result = survey(scenario, settings, project.data, monitor)
        except InputError:
            return tuple(found)  # The map was set up for another model.
        found.append(tipping_map(result, scenario, known_population(project)))
    return tuple(found)


def _thresholds_table(project: Project, monitor: Monitor) -> Table:
    scenario = project.scenario
    campaign = project.find(Campaign) or usual_campaign(scenario)
    scare, words = scare_finding(scenario, rival_optima(project), monitor)
    rows = [("Smallest scare with no return", _size(scare), words)]
    try:
        cure = smallest_campaign(scenario, campaign, monitor)
        size, words = _size(cure), campaign_sentence(cure, scenario, campaign)
    except InputError as error:
        size, words = None, str(error)
    rows.append(("Smallest campaign that restores coverage", size, words))
    columns = Column("Threshold"), Column("Change in perceived risk"), Column("Finding")
    return Table("tipping-points", "Tipping points", columns, tuple(rows), caveat(project))


def _size(threshold: Threshold) -> float | None:
    return threshold.size if threshold.verdict == "found" else None


def tipping_map(result: Survey, now: Scenario, population: float | None) -> Plot:
    scenario, settings, values = result.scenario, result.settings, result.values
    title = MEASURE_TITLES[settings.measure]
    ranges = (settings.x.low, settings.x.high), (settings.y.low, settings.y.high)
    layers: list[Layer] = []
    if settings.measure == "attractor":
        layers.append(Cells("", *ranges, values, _fate_classes(scenario)))
        first, last = lengthened(scenario, settings.horizon).years
        title += f" after {last + 1 - first} years"
        caption = _fate_caption(values)
    else:
        title += f", {span(scenario.years)}"
        shown = np.where(np.isinf(values), np.nan, values)
        caption = ""
        if settings.measure == "excess_cases":
            shown = shown * (population or NOMINAL_PEOPLE)
            caption = f"Infections beyond those without the scare, {among(population)}."
        if np.isfinite(shown).any():
            label = MEASURE_TITLES[settings.measure]
            layers.append(
                Cells(label, *ranges, shown, percent=settings.measure == "lowest_coverage")
            )
        if np.isinf(values).any():
            never = np.where(np.isinf(values), 0.0, np.nan)
            layers.append(
                Cells("", *ranges, never, ((f"Not back by {scenario.years[1]}", "grey"),))
            )
    if np.isnan(values).any():
        caption += " Blank cells are impossible pairs of values, or runs that diverge."
    if now.model == scenario.model:
        x, y = (np.array([now.value(axis.parameter)]) for axis in (settings.x, settings.y))
        layers.append(Dots("Now", x, y, "ink", hollow=True, size=11))
    axes = _axis(scenario, settings.x), _axis(scenario, settings.y)
    return Plot("tipping-map", title, *axes, tuple(layers), caption.strip())


def _fate_caption(fates: Floats) -> str:
    if (fates == Fate.UNSETTLED).any():
        return "“Not settled” runs are still on their way, or too abrupt to follow."
    if (fates == fates[0, 0]).all():
        return "Every run ends the same way, so no tipping point lies in these ranges."
    return "Tipping points lie where the colour changes."


def _fate_classes(scenario: Scenario) -> tuple[tuple[str, Colour], ...]:
    """In the order of `Fate`."""
    v = scenario.parameters
    return (
        ("All who would vaccinate" if v.get("never") else "Full coverage", regimes.FULL),
        ("Only the committed" if v.get("always") else "No coverage", regimes.NONE),
        ("Partial coverage", regimes.PARTIAL),
        ("Cycles", regimes.CYCLES),
        ("Not settled", "grey"),
    )


def _axis(scenario: Scenario, axis: MapAxis) -> Axis:
    parameter = parameter_named(model_of(scenario), axis.parameter)
    unit = f" ({parameter.unit})" if parameter.unit not in ("", "year", "×") else ""
    limits = axis.low, axis.high
    return Axis(
        parameter.title + unit, "year" if parameter.scale == "year" else "number", axis.log, limits
    )


def _ending(fate: Fate, scenario: Scenario) -> str:
    v = scenario.parameters
    return {
        Fate.FULL: f"ends at {percent(1 - v['never'])}",
        Fate.NONE: f"ends at {percent(v['always'])}",
        Fate.PARTIAL: "stays partial",
        Fate.CYCLES: "keeps swinging",
        Fate.UNSETTLED: f"is not seen to settle in {horizon(scenario):,} years",
    }[fate]


def _scare_size(size: float, scenario: Scenario) -> str:
    m = scenario.value(M.name)
    if m and scenario.risk_points is None and scenario.scares == 1:
        return f"σ = {number(1 + size / m)}"
    return f"a peak risk of {number(m + size)}"


def rival_optima(project: Project) -> tuple[Scenario, ...]:
    """The fit's other optima, if the scenario is one of them."""
    fit, now = project.find(FitResult), project.scenario
    optima = [optimum.scenario for optimum in fit.optima] if fit else []
    others = tuple(other for other in optima if other.parameters != now.parameters)
    return others if len(others) < len(optima) else ()


def _times_present(threshold: Threshold, scenario: Scenario) -> float | None:
    """The threshold's peak risk over the scenario's own, which is also the ratio of their σ."""
    peak, baseline = max(map(float, drive_curve(scenario).levels)), scenario.value(M.name)
    found = threshold.verdict == "found" and peak > baseline
    return (baseline + threshold.size) / peak if found else None


def scare_finding(
    scenario: Scenario, rivals: Sequence[Scenario], monitor: Monitor
) -> tuple[Threshold, str]:
    """The smallest scare with no return, how near it is, and whether other optima agree."""
    threshold = smallest_scare(scenario, monitor)
    sentences = [scare_sentence(threshold, scenario)]
    if not has_regimes(scenario):
        return threshold, sentences[0]
    if ratio := _times_present(threshold, scenario):
        rise = max(map(float, drive_curve(scenario).levels)) - scenario.value(M.name)
        now = _scare_size(rise, scenario).removeprefix("a ")
        sentences.append(f"That is {number(ratio, 2)} times the present {now}.")
    ratios = [_times_present(smallest_scare(rival, monitor), rival) for rival in rivals]
    if found := sorted(filter(None, ratios)):
        ends = " to ".join(dict.fromkeys(number(end, 2) for end in (found[0], found[-1])))
        sentences.append(
            f"Of the fit's other optima, {len(found)} in {len(rivals)} tip, at {ends} times their "
            "own scare."
        )
    elif rivals:
        sentences.append("The fit's other optima have no such point.")
    return threshold, " ".join(sentences)


def scare_sentence(threshold: Threshold, scenario: Scenario) -> str:
    match threshold.verdict:
        case "no-memory":
            return _without_memory(scenario)
        case "full-unstable":
            return f"There is none, as there is no safe level to lose. {_FULL_UNSTABLE}"
        case "needless":
            ending = _ending(threshold.before, scenario)
            return f"There is none: even without a scare, coverage {ending}."
    size = _scare_size(threshold.size, scenario)
    unsettled = _ending(Fate.UNSETTLED, scenario)
    if threshold.verdict == "found":
        patchy = " Some larger scares are survived." if threshold.patchy else ""
        after = _ending(threshold.after, scenario)
        return f"At {size}, with the present timing, coverage does not return: it {after}.{patchy}"
    if threshold.verdict == "none":
        slow = "" if math.isnan(threshold.size) else f" From {size} that takes centuries."
        return f"There is none: coverage returns after a scare of this timing, however big.{slow}"
    if not threshold.size:
        return f"It cannot be told: even without a scare, coverage {unsettled}."
    return f"None was found. Coverage returns below {size}; there it {unsettled}."


def campaign_sentence(threshold: Threshold, scenario: Scenario, campaign: Campaign) -> str:
    when = f"from {date(campaign.start)} to {date(campaign.start + campaign.length)}"
    match threshold.verdict:
        case "no-memory":
            return _without_memory(scenario)
        case "full-unstable":
            return f"There is none that lasts. {_FULL_UNSTABLE} Only a lower m would hold it."
        case "needless":
            return f"None is needed: left alone, coverage {_ending(threshold.before, scenario)}."
    alone = f"Left alone, coverage {_ending(threshold.before, scenario)}."
    if threshold.verdict == "none":
        return f"There is none {when}, however strong. {alone}"
    if threshold.verdict == "undecided":
        return f"None was found {when}. {alone}"
    m = scenario.value(M.name)
    words = f"Lowering the perceived risk by {number(threshold.size)}"
    words += f" ({number(threshold.size / m, 3)} × its baseline)" if m else ""
    words += f" {when} brings it back for good."
    assert threshold.scenario and threshold.scenario.risk_points
    if min(level for _, level in threshold.scenario.risk_points) < 0:
        words += " That takes the risk below 0: vaccinating must seem a gain in itself."
    return f"{alone} {words}" + (" Some stronger campaigns fail." if threshold.patchy else "")


def _without_memory(scenario: Scenario) -> str:
    if has_regimes(scenario):
        return f"There is none. {regimes.NOBODY_MOVES}"
    return f"This model cannot tell. {regimes.why_no_regimes(model_of(scenario))}"
