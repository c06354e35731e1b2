"""Reads a page of answers as a sceptic would, against its data, its charts and its figures."""

import re

import numpy as np
import pytest

from vaxgui.core.answers.figures import figures_of
from vaxgui.core.common.wording import level
from vaxgui.exhibits.answers.page import page_of
from vaxgui.exhibits.forecast_figures import chance_text

# A made-up scare: level, five years down, and part of the way back.
SCARE = [92, 92, 93, 92, 92, 92, 92, 89, 85, 81, 78, 77, 79, 82, 85, 87]


def write_table(path, percents=SCARE):
    rows = (f"{2000 + at},{percent}" for at, percent in enumerate(percents))
    path.write_text("\n".join(["Year,Coverage", *rows]), encoding="utf-8")
    return path


def layer(answer, label):
    return next(layer for layer in answer.plot.layers if layer.label == label)


def text_of(answer):
    return " ".join([answer.headline, *answer.paragraphs])


def number_in(text):
    words = text.replace(",", "").split()
    return float(words[0]) * (1e6 if words[1:] == ["million"] else 1)


def check_agreement(appraisal):
    page, figures = page_of(appraisal), figures_of(appraisal)
    assert not re.search(
        r"(?<![.\w])(nan|inf|None|1 points|1 years)\b|  |\.\.", " ".join(page.findings)
    )
    for figure in figures.values():
        ends = figure.interval
        assert ends.low <= ends.estimate <= ends.high if ends else figure.note
    assert appraisal.falls or not any(figure.interval for figure in figures.values())
    if appraisal.status != "too few years":
        _check_past(appraisal, page.answers[0])
    if appraisal.falls:
        _check_cost(appraisal, page, figures["missed_children"].interval)
    if appraisal.forecast:
        _check_future(appraisal, *page.answers[1:])
    return page


def _check_past(appraisal, answer):
    data, text = appraisal.data, text_of(answer)
    table = dict(zip(data.years.tolist(), (100 * data.coverage).round(1), strict=True))
    for percent, year in re.findall(r"([\d.]+)% (?:in|by) (\d{4})(?!–)", text):
        assert table[int(year)] == float(percent), text
    assert ("not fallen" in text) == (not appraisal.falls)
    dots = layer(answer, "Reported")
    assert [table[year] for year in dots.x] == list((100 * dots.y).round(1))
    for fall in appraisal.falls:
        assert str(fall.start) in text or f"by {fall.lowest_year}" in text
        assert dots.x[0] <= fall.before_year < fall.start <= fall.lowest_year
        assert (
            dots.y[(dots.x > fall.before_year) & (dots.x <= fall.lowest_year)].min() == fall.lowest
        )
        regained = dots.x[(dots.x > fall.lowest_year) & (dots.y >= fall.back_level)]
        assert fall.back == (regained[0] if regained.size else None)


def _check_cost(appraisal, page, missed):
    shading, text = layer(page.answers[0], "Missed"), text_of(page.answers[1])
    area = shading.high - shading.low
    said = number_in(re.search(r"about ([\d,.]+(?: million)?) more", text)[1])
    if missed:
        assert said == pytest.approx(missed.estimate, rel=0.05, abs=0.5)
    else:
        years = appraisal.shortfall.low_years.size
        assert said == pytest.approx(1000 * area.sum() / years, rel=0.05, abs=0.5)
    if missed and appraisal.births.basis == "data":
        births = np.interp(shading.x, appraisal.data.years, appraisal.data.births)
        assert missed.estimate == pytest.approx(area @ births)


def _check_future(appraisal, ahead, edge):
    line, band, text = layer(ahead, "Forecast"), layer(ahead, "95% range"), text_of(ahead)
    percent, year = map(int, re.search(r"about (\d+)% in (\d{4})", text).groups())
    low, high = map(int, re.search(r"between (\d+)% and (\d+)%", text).groups())
    at = list(line.x).index(year)
    drawn = 100 * np.array([line.y[at], band.low[at], band.high[at]])
    assert (percent, low, high) == pytest.approx(drawn, abs=0.5001)
    if fall := appraisal.open_fall:
        back = line.x[line.y >= fall.back_level - 1e-9]
        when = f"in {back[0]:.0f}" if back.size else "by"
        assert f"back at {level(fall.back_level)} {when}" in text
        assert layer(edge, "As things stand").y[-1] == pytest.approx(
            1 - appraisal.forecast.recovery.chance
        )
    assert edge.headline.lower().startswith(chance_text(layer(edge, "As things stand").y[-1]))
    if "would cut the chance to" in text_of(edge):
        helped = layer(edge, "With a campaign").y[-1]
        assert helped < layer(edge, "As things stand").y[-1]
        assert f"cut the chance to {chance_text(helped)}." in text_of(edge)
