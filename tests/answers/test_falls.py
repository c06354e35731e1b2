import numpy as np
import pytest

from benchmarks.falls import trials
from vaxgui import Observations
from vaxgui.core.data.falls import falls_of, noise_of, status_of
from vaxgui.files.examples import load_example

LEVEL = [95, 94, 95, 96, 95, 95, 94, 95]


def table(percents, first=2000, **more):
    return Observations(first + np.arange(len(percents)), np.array(percents) / 100, **more)


def spans(percents):
    return [(fall.start, fall.lowest_year, fall.back) for fall in falls_of(table(percents))]


def test_the_pertussis_scare_is_one_fall_told_in_the_tables_own_values():
    (fall,) = falls_of(load_example("uk-pertussis").data)
    assert (fall.before, fall.lowest, fall.lowest_year, fall.back) == (0.78, 0.31, 1977, 1988)
    assert fall.start in (1973, 1974)
    assert not fall.passed


@pytest.mark.parametrize(
    ("percents", "expected"),
    [
        ([*LEVEL, 80, 95, 95], [(2008, 2008, 2009)]),
        ([*LEVEL, 85, 84, 85, 85], [(2008, 2009, None)]),
        ([*LEVEL, 93, 92, 91, 90, 89, 88, 87], [(2008, 2014, None)]),
        ([95, 95, 94, 95, 80], [(2004, 2004, None)]),
        ([40, 45, 50, 55, 60, 65, 45, 72, 77, 80], [(2006, 2006, 2007)]),
        # The second starts before the first is back.
        ([*LEVEL, 75, 55, 68, 80, 78, 58, 40, 85, 94], [(2008, 2009, 2016), (2013, 2014, 2015)]),
        # One soon after the rebound from another, and one in an erratic series.
        ([*LEVEL, 79, 95, 95, 95, 84, 93, 95], [(2008, 2008, 2009), (2012, 2012, 2013)]),
        ([99, 90, 49, 8, 95, 40, 53, 67, 80, 99], [(2002, 2003, 2004), (2005, 2005, 2009)]),
        # A slow slide after a long way back.
        (
            [92, 91, 92, 92, 87, 84, 81, 85, 89, 90, 92, 93, 93, 93, 92, 92, 91, 91, 90, 90, 89],
            [(2004, 2006, 2009), (2014, 2020, None)],
        ),
        # One that never came back does not hide the next.
        ([*LEVEL, 84, *[85] * 9, 75, 76], [(2008, 2008, None), (2018, 2018, None)]),
    ],
)
def test_falls_of_every_shape_are_dated(percents, expected):
    assert spans(percents) == expected


@pytest.mark.parametrize(
    "percents",
    [
        [90] * 12,
        [0, 0, 0, 30, 55, 70, 82, 88, 91, 90, 92, 91],
        [98, 98, 98, 98, 97, 97, 96, 96, 95, 95],
        [80, 81, 80, 80, 79, 96, 80, 81, 80, 80],
        [108, 109, 108, 107, 108, 99, 100, 99],
        [95, 95, 95, 60],
    ],
    ids=["constant", "introduced", "three points", "one high year", "over 100%", "too short"],
)
def test_what_is_no_fall(percents):
    assert spans(percents) == []


def test_gaps_and_values_left_out_are_skipped():
    percents = [*LEVEL, np.nan, np.nan, 80, 81]
    (fall,) = falls_of(table(percents))
    assert (fall.before_year, fall.start) == (2007, 2010)
    assert not falls_of(table([*LEVEL, 0, 95], excluded=[("coverage", 2008)]))


@pytest.mark.parametrize(
    ("percents", "status"),
    [
        ([95, 95, 80], "too few years"),
        (LEVEL, "steady"),
        ([*LEVEL, 90, 85], "falling"),
        ([*LEVEL, 85, 84, 85, 85], "still low"),
        ([*LEVEL, 80, 84, 88], "recovering"),
        ([*LEVEL, 80, *[88] * 8], "still low"),
        ([*LEVEL, 80, 84, 94], "recovered"),
    ],
)
def test_status(percents, status):
    data = table(percents)
    assert status_of(data, falls_of(data)) == status


def test_noise_leaves_the_falls_out():
    assert noise_of(table([*LEVEL, 75, 55, 68, 80, *LEVEL])) == pytest.approx(0.008, abs=0.003)


def test_false_alarms_are_rare_and_real_falls_are_found():
    assert trials(500, None, seed=1).found.mean() <= 0.05
    assert trials(300, (1, 2), seed=2).found.mean() >= 0.95
