import numpy as np
import pytest

from tests.answers.agreement import SCARE, check_agreement, text_of
from vaxgui import Observations
from vaxgui.core.answers.appraisal import appraise
from vaxgui.core.answers.cost import shortfall_of
from vaxgui.core.answers.figures import figures_of
from vaxgui.core.answers.settings import AnswerSettings
from vaxgui.core.data.falls import falls_of
from vaxgui.core.population import with_population
from vaxgui.core.project import Project

LEVEL, GAP = [95, 94, 95, 96, 95, 95, 94, 95], np.nan


def project_of(percents, first=2000, **more):
    years = first + np.arange(len(percents))
    return Project(data=Observations(years, np.array(percents) / 100, **more))


@pytest.mark.parametrize(
    ("percents", "expected"),
    [
        (SCARE, ["fell from 92% to 77% by 2011, and has partly recovered", "lasted for years"]),
        ([*LEVEL, 70, 95, 95], ["and came back", "passed within two years", "risk of another"]),
        ([*LEVEL, 80], ["has fallen from 95% to 80%", "cannot yet tell", "not being back by 2018"]),
        ([*LEVEL, 80, *[GAP] * 4, 95], ["Missing years hide whether", "missing in 2009–2012"]),
        (
            [*LEVEL, 84, *[85] * 9, 70, 85, 85],
            ["came back from its latest fall, though not to the 95% of 2007"],
        ),
        ([90, 91, 90, 91, 50, 52], ["6 years of coverage, its usual level is not well known"]),
        ([*LEVEL, 75, 55, 68, 80, 78, 58, 40, 85, 94], ["fell twice, from 95% to as low as 40%"]),
        (
            [85, 90, 83, 88, 92, 87, 81, 86, 90, 84, 89, 55, 88],
            ["also dropped from 92% in 2004 to 81% in 2006", "so it is not counted"],
        ),
        ([*LEVEL, 0, 95], ["Coverage is 0 in 2008"]),
        ([104, 103, 104, 105, 104, 80, 81], ["Had coverage held at 100%", "above 100%"]),
        (
            [*np.add(LEVEL, 0.4), 83.2, 84.1, 83.5],
            ["from 95.4% to 83.2% in 2008, and is still low"],
        ),
        ([*LEVEL, 70, 95, 92, 96, 93, 97, 92], ["92%, down from 97% in 2013, which may be"]),
        (LEVEL, ["Coverage has not fallen.", "between 94% and 96%", "no cost to count"]),
        ([99] * 12, ["It was 99% throughout 2000–2011"]),
        ([0, 0, 2, 3, 4, 4, 4], ["Coverage has not fallen."]),
        ([30, 45, 60, 70, 78, 83], ["It went from 30% in 2000 to 83% in 2005"]),
        ([95, 95, 60], ["too few years to tell", "allow no forecast"]),
        ([GAP] * 8, ["There is no coverage here"]),
    ],
)
def test_sentences_figures_and_charts_agree(percents, expected):
    page = check_agreement(appraise(project_of(percents)))
    said = " ".join([*page.findings, page.caveat, *page.cautions])
    assert [words for words in expected if words not in said] == []


def test_children_are_counted_only_from_numbers_that_somebody_gave():
    def missed(project):
        check_agreement(appraisal := appraise(project))
        return figures_of(appraisal)["missed_children"]

    percents, lost = [*LEVEL, 85, 75, 90, 95], 0.10 + 0.20 + 0.05
    unknown = missed(project_of(percents))
    assert unknown.interval is None and "117 of every 1,000" in unknown.note
    in_file = project_of(percents, births=[2000] * 12)
    assert missed(in_file).interval.estimate == pytest.approx(2000 * lost)
    entered = missed(in_file.having(AnswerSettings(1000))).interval
    guessed = missed(with_population(project_of(percents), 50_000)).interval
    assert entered.estimate == pytest.approx(1000 * lost) == guessed.estimate
    assert guessed.low < entered.low < entered.estimate < entered.high < guessed.high


def test_the_range_of_children_holds_the_truth():
    random, held, loss = np.random.default_rng(0), [], np.r_[[0] * 12, 10, 20, 20, 10, [0] * 6]
    for _ in range(60):
        project = project_of(85 - loss + random.normal(0, 1, loss.size), births=[100] * loss.size)
        children = shortfall_of(project, project.data, falls_of(project.data)).children
        held.append(children.low <= loss.sum() <= children.high)
    assert np.mean(held) > 0.85


def test_other_causes_are_named():
    def past(project):
        return text_of(check_agreement(appraise(project)).answers[0])

    assert "COVID-19" in past(project_of([*LEVEL, 80, 82], 2012))
    marked = past(project_of([*LEVEL, 80, 82], disruptions={2008: "war"}))
    assert "disruption is marked in 2008" in marked and "COVID" not in marked
