"""Each example shows what its description says."""

import re
from dataclasses import replace

import numpy as np
import pytest

from vaxgui import InputError, Scenario, simulate
from vaxgui.core.common.progress import Monitor
from vaxgui.core.project import Project
from vaxgui.core.scenarios.pins import Pins
from vaxgui.core.tipping.settings import MapSettings
from vaxgui.exhibits import regimes, tipping, whatif
from vaxgui.files.examples import EXAMPLES, load_example


def runs(key):
    project = load_example(key)
    pins = (project.find(Pins) or Pins()).entries
    return [simulate(s) for s in (project.scenario, *(pin.scenario for pin in pins))]


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda example: example.key)
def test_it_runs_and_has_two_sentences(example):
    assert all(np.isfinite(run.coverage).all() for run in runs(example.key))
    assert len(re.findall(r"\.(?: |$)", load_example(example.key).description)) == 2


def test_the_published_fits_are_the_reference_ones(uk_fits):
    assert EXAMPLES[0].key == "uk-pertussis"
    assert load_example("uk-pertussis").scenario.parameters == uk_fits[0]["parameters"]
    for run, fit in zip(runs("oraby-1"), uk_fits[:3], strict=True):
        assert run.coverage == pytest.approx(fit["coverage"], abs=1e-4)


@pytest.mark.parametrize(
    ("key", "ends"),
    [
        ("oraby-3cd", [0, 1]),
        ("oraby-4b", [0, 1, 1]),
        ("oraby-5b", [0, 1]),
        ("oraby-s3", [0.94]),
        ("oraby-s52", [0.38]),
    ],
)
def test_where_the_figures_end(key, ends):
    assert [run.coverage[-1] for run in runs(key)] == pytest.approx(ends, abs=0.01)


def test_figure_3_swings_or_climbs():
    swinging, climbing = runs("oraby-3ab")
    assert np.ptp(swinging.coverage[-30:]) > 1.5 * np.ptp(swinging.coverage[:15])
    assert climbing.coverage[-1] > 0.98 and (np.diff(climbing.coverage) > 0).all()


@pytest.mark.parametrize(
    ("key", "rss"), [("bauch-pertussis", 0.036), ("bauer-1", 0.041), ("bauer-2", 0.0051)]
)
def test_the_other_papers_follow_the_uk_scare(key, rss):
    observed = load_example(key).data.coverage[4:22]
    assert ((runs(key)[0].coverage - observed) ** 2).sum() == pytest.approx(rss, rel=0.05)


def test_an_unknown_example_is_refused():
    with pytest.raises(InputError, match="no example “x”"):
        load_example("x")


def test_exhibits_of_each_area():
    def keys(area, project):
        watched = () if area is whatif else (Monitor(),)
        return [exhibit.key for exhibit in area.exhibits(project, *watched)]

    shaded, basins = load_example("oraby-s51"), load_example("oraby-4a")
    coarse = basins.having(replace(basins.find(MapSettings), cells=20))
    assert keys(regimes, shaded) == [
        "equilibria",
        "regime-map",
        "regime-map-oscillation",
        "bifurcation-diagram",
    ]
    assert keys(tipping, coarse) == ["tipping-points", "tipping-map"]
    assert keys(tipping, Project(scenario=Scenario("switch"))) == keys(whatif, basins) == []
    assert keys(whatif, load_example("oraby-6")) == [
        "what-ifs",
        "what-if-coverage",
        "what-if-cases",
    ]


def test_the_what_if_table_against_the_runs():
    project = replace(load_example("oraby-6"), population=1e6)
    scared, calm = runs("oraby-6")
    now, without = whatif.exhibits(project)[0].rows
    assert now[2] == scared.x.min()
    assert without[2] == calm.x[calm.time == 1974]
    assert now[3] == pytest.approx(np.mean(scared.x < 1 - 16.611 / 280) * 44, abs=0.1)
    assert 10 < now[4] < 20 and without[4] is None
    assert now[6] == pytest.approx(now[5] - without[5])
    assert without[5:] == pytest.approx((calm.incidence.sum() * 1e6, 0))


def test_a_pin_that_cannot_run_is_named_and_the_rest_stay():
    pins = Pins().adding("Needs data", Scenario("observed-feedback"))
    table, coverage, _ = whatif.exhibits(Project().having(pins))
    assert "“Needs data” cannot be run" in table.caption
    assert table.rows[1][2:] == (None,) * 5
    assert [layer.label for layer in coverage.layers] == ["Sliders", "Herd immunity"]


def test_pins_keep_distinct_names():
    pins = Pins().adding("A", Scenario()).adding(" A ", Scenario()).adding("B", Scenario())
    assert [pin.name for pin in pins.renaming(2, "A").entries] == ["A", "A (2)", "A (3)"]
    assert pins.renaming(0, "A") == pins
    with pytest.raises(InputError, match="needs a name"):
        pins.renaming(0, " ")
