"""Fates, maps, thresholds and the bifurcation diagram, against single runs at full accuracy."""

from dataclasses import replace

import numpy as np
import pytest

from vaxgui import InputError, Scenario, equilibria, simulate
from vaxgui.core.common.progress import Cancelled, Monitor
from vaxgui.core.models import MODELS
from vaxgui.core.models.risk import Campaign
from vaxgui.core.regimes.bifurcation import bifurcation_diagram
from vaxgui.core.runs.outcome import outcome_of
from vaxgui.core.scenarios.edits import active_parameters
from vaxgui.core.tipping.fates import Fate, LongRuns
from vaxgui.core.tipping.settings import MEASURES, MapAxis, MapSettings
from vaxgui.core.tipping.survey import centres, settings_for, survey, usual_axis
from vaxgui.core.tipping.thresholds import smallest_campaign, smallest_scare
from vaxgui.exhibits.tipping import campaign_sentence, scare_finding, scare_sentence, tipping_map
from vaxgui.files.examples import load_example

BISTABLE = Scenario(parameters={"delta": 1e-3, "m": 5e-4, "x0": 0.8, "decline": 3, "sigma": 10})
SCARES = MapAxis("decline", 0, 10), MapAxis("sigma", 1, 30)


def final_coverage(scenario):
    return simulate(replace(scenario, years=(1967, 2466))).coverage[-1]


@pytest.mark.parametrize(
    ("values", "fate"),
    [
        ({"sigma": 5}, Fate.FULL),
        ({}, Fate.NONE),
        ({"sigma": 1, "x0": 0.6, "kappa": 2}, Fate.FULL),
        ({"sigma": 1, "x0": 0.6, "kappa": 3}, Fate.NONE),
        ({"sigma": 1, "delta": 1.5e-5, "m": 6.7e-4, "x0": 0.5}, Fate.PARTIAL),
        ({"sigma": 1, "delta": 1e-4, "m": 4e-4}, Fate.CYCLES),
        ({"sigma": 1, "delta": 5e-4, "m": 2.5e-4, "never": 0.06}, Fate.FULL),
        ({"sigma": 30, "always": 0.1}, Fate.NONE),
        ({"kappa": 0}, Fate.PARTIAL),
        ({"x0": 1}, Fate.FULL),
        ({"kappa": 0.005, "x0": 0.5}, Fate.UNSETTLED),
        # The scare is still on, so nothing is known of what follows it.
        ({"plateau": 500}, Fate.UNSETTLED),
        # Coverage looks like 0 or 100% for the whole run, but that state is unstable.
        ({"delta": 1.95e-4, "m": 8.43e-5, "sigma": 1e4}, Fate.UNSETTLED),
        ({"delta": 1e-4, "m": 1.1e-4, "sigma": 1, "x0": 0.99999}, Fate.UNSETTLED),
    ],
)
def test_fates(values, fate):
    assert LongRuns(BISTABLE.with_values(**values), 200).fates({}).tolist() == [fate]


def test_fates_of_models_without_equilibria():
    ceilings = {"p_max": np.array([0.78, 1.0])}
    assert LongRuns(Scenario("switch"), 200).fates(ceilings).tolist() == [Fate.PARTIAL, Fate.FULL]
    baselines = {"baseline": np.array([-0.2, 0.2, -0.001])}
    fates = LongRuns(Scenario("observed-learning"), 200).fates(baselines)
    assert fates.tolist() == [Fate.FULL, Fate.NONE, Fate.UNSETTLED]


def test_a_settled_verdict_holds_in_a_longer_run():
    rng = np.random.default_rng(1)
    varied = {name: rng.uniform(0, 1.2e-3, 1000) for name in ("delta", "m")}
    varied |= {"x0": rng.uniform(0.2, 0.95, 1000), "kappa": rng.uniform(0.5, 5, 1000)}
    early, late = (LongRuns(BISTABLE.with_values(sigma=2), n).fates(varied) for n in (200, 1000))
    assert set(early) == set(Fate)
    both = (early != Fate.UNSETTLED) & (late != Fate.UNSETTLED)
    assert both.mean() > 0.9
    assert (early == late)[both].all()


def test_each_cell_is_what_its_own_run_gives():
    axes = MapAxis("scare_start", 1960, 1990), MapAxis("sigma", 1, 12)
    maps = {m: survey(BISTABLE, MapSettings(*axes, m, cells=5), None, Monitor()) for m in MEASURES}
    for row, sigma in enumerate(centres(axes[1], 5)):
        for column, start in enumerate(centres(axes[0], 5)):
            case = BISTABLE.with_values(sigma=sigma, scare_start=start)
            outcome = outcome_of(case)
            cell = {measure: result.values[row, column] for measure, result in maps.items()}
            recovery = np.inf if outcome.years_to_recover is None else outcome.years_to_recover
            assert cell["attractor"] == (Fate.FULL if final_coverage(case) > 0.5 else Fate.NONE)
            assert cell["lowest_coverage"] == pytest.approx(outcome.lowest_coverage, abs=2e-3)
            assert cell["years_to_recover"] == pytest.approx(recovery, abs=0.15)
            assert cell["excess_cases"] == pytest.approx(outcome.excess_infections, abs=1e-4)
    assert np.isinf(maps["years_to_recover"].values).any()
    layers = tipping_map(maps["years_to_recover"], BISTABLE, 1e6).layers
    assert layers[1].classes == (("Not back by 2010", "grey"),)


def test_a_map_comes_coarse_first_and_can_be_cancelled():
    drafts = []
    monitor = Monitor(lambda progress: progress.partial and drafts.append(progress.partial.values))
    final = survey(BISTABLE, MapSettings(*SCARES, cells=45), None, monitor).values
    wrong = [np.mean(draft != final) for draft in drafts]
    assert 0.15 > wrong[0] > wrong[1] > wrong[2] == 0
    stopping = Monitor(lambda progress: progress.partial and stopping.cancel())
    with pytest.raises(Cancelled):
        survey(BISTABLE, MapSettings(*SCARES), None, stopping)


def test_impossible_pairs_are_blank():
    settings = MapSettings(MapAxis("never", 0, 1), MapAxis("x0", 0.01, 1), cells=10)
    values = survey(BISTABLE, settings, None, Monitor()).values
    impossible = centres(settings.y, 10)[:, None] > 1 - centres(settings.x, 10)
    assert (np.isnan(values) == impossible).all()


@pytest.mark.parametrize(
    ("axes", "message"),
    [
        ((("m", 0, 1), ("m", 0, 1)), "Both axes"),
        ((("m", 1, 0), ("x0", 0, 1)), "start must be below"),
        ((("m", 0, 1, True), ("x0", 0, 1)), "must start above 0"),
        ((("m", 0, 1), ("x0", 0, 2)), "between 0 and 1"),
        ((("R0", 1, 20), ("beta", 1, 200)), "say the same thing"),
        ((("k1", 0, 1), ("x0", 0, 1)), "no parameter “k1”"),
    ],
)
def test_a_bad_map_is_refused(axes, message):
    with pytest.raises(InputError, match=message):
        survey(BISTABLE, MapSettings(*(MapAxis(*axis) for axis in axes)), None, Monitor())


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("model", MODELS)
def test_every_parameter_of_every_model_can_be_mapped(model):
    scenario, data = Scenario(model, years=(1970, 1985)), load_example("uk-pertussis").data
    usual = settings_for(scenario, None)
    for parameter in active_parameters(scenario):
        other = usual.y if parameter.name == usual.x.parameter else usual.x
        for measure in MEASURES:
            wanted = MapSettings(usual_axis(scenario, parameter), other, measure, 20, 2)
            result = survey(scenario, settings_for(scenario, wanted), data, Monitor())
            assert not np.isnan(result.values).all(), (parameter.name, measure)
            assert tipping_map(result, scenario, 1e6).layers[-1].label == "Now"


def test_the_smallest_scare_is_the_edge():
    found = smallest_scare(BISTABLE, Monitor())
    sigma = found.scenario.value("sigma")
    assert 5 < sigma < 10
    assert final_coverage(found.scenario) < 0.01
    assert final_coverage(BISTABLE.with_values(sigma=sigma * 0.999)) > 0.99
    assert f"σ = {sigma:.4g}" in scare_sentence(found, BISTABLE)
    assert smallest_scare(replace(BISTABLE, shape=6), Monitor()) == found


def test_a_free_form_scare_is_scaled_but_not_its_campaign():
    points = (1974, 2e-3), (1978, -1e-3), (1979, -1e-3)
    found = smallest_scare(replace(BISTABLE, risk_points=points), Monitor())
    levels = [level for _, level in found.scenario.risk_points]
    assert (min(levels), max(levels)) == pytest.approx((-1e-3, 5e-4 + found.size))
    assert final_coverage(found.scenario) < 0.01


def test_the_smallest_campaign_is_the_edge():
    campaign = Campaign(1976, 5)
    found = smallest_campaign(BISTABLE, campaign, Monitor())
    assert final_coverage(found.scenario) > 0.99

    def by_hand(drop):
        fading = [(1974, 5e-3), (1976, 2e-3), (1976, 2e-3 - drop), (1977, 5e-4 - drop)]
        return replace(BISTABLE, risk_points=(*fading, (1981, 5e-4 - drop)))

    assert final_coverage(by_hand(found.size)) > 0.99
    assert final_coverage(by_hand(found.size * 0.999)) < 0.01
    assert "from 1976 to 1981 brings it back" in campaign_sentence(found, BISTABLE, campaign)
    assert smallest_campaign(BISTABLE, Campaign(1990, 5), Monitor()).size > found.size


@pytest.mark.parametrize(
    ("scenario", "scare", "cure"),
    [
        (Scenario(), "There is none: coverage returns", "None is needed"),
        (BISTABLE.with_values(x0=0.3), "even without a scare, coverage ends at 0%", "Lowering"),
        (BISTABLE.with_values(m=2e-3), "no safe level", "There is none that lasts"),
        (BISTABLE.with_values(x0=0), "even without a scare", "There is none from 1980 to 1985"),
        (BISTABLE.with_values(kappa=0), "No parent ever", "No parent ever"),
        (BISTABLE.with_values(decline=0), "There is none", "None is needed"),
        (Scenario("switch"), "This model cannot tell", "has no regimes"),
    ],
)
def test_where_there_is_no_threshold_it_says_why(scenario, scare, cure):
    campaign = Campaign(1980, 5)
    assert scare in scare_sentence(smallest_scare(scenario, Monitor()), scenario)
    found = smallest_campaign(scenario, campaign, Monitor())
    assert cure in campaign_sentence(found, scenario, campaign)


def test_a_campaign_must_lie_in_the_run():
    with pytest.raises(InputError, match="must lie within 1967–"):
        smallest_campaign(BISTABLE, Campaign(1950, 5), Monitor())
    with pytest.raises(InputError, match="length above 0"):
        Campaign(1980, 0)


def test_the_diagram_holds_the_equilibria_the_hopf_point_and_the_cycles():
    scenario = Scenario(parameters={"sigma": 1, "importation": 1e-6})
    diagram = bifurcation_diagram(scenario, MapAxis("m", 0, 1.5e-3), Monitor())
    for index in range(1, diagram.values.size, 7):
        points = equilibria(scenario.with_values(m=diagram.values[index]))
        exists = ~np.isnan(diagram.coverage[:, index])
        points.sort(key=lambda point: point.x)
        assert diagram.coverage[exists, index] == pytest.approx([point.x for point in points])
        assert diagram.stable[exists, index].tolist() == [point.stable for point in points]
    leading = equilibria(scenario.with_values(m=diagram.values[diagram.hopf[0]]))[-1].eigenvalues[0]
    assert abs(leading.real) < 1e-5 < leading.imag
    index = np.flatnonzero(np.isfinite(diagram.cycle_low))
    index = index[np.argmax((diagram.cycle_high - diagram.cycle_low)[index])]
    run = simulate(replace(scenario.with_values(m=diagram.values[index]), years=(0, 999)))
    assert (diagram.cycle_low[index], diagram.cycle_high[index]) == pytest.approx(
        (run.x[-3000:].min(), run.x[-3000:].max()), abs=0.01
    )
    assert np.isnan(diagram.cycle_low[diagram.stable[1]]).all()


def test_the_diagram_finds_a_cycle_that_only_some_starts_reach():
    scenario = Scenario(parameters={"m": 5e-4})
    diagram = bifurcation_diagram(scenario, MapAxis("delta", 5.35e-4, 1e-3), Monitor())
    near = diagram.values < 5.45e-4
    assert near.sum() == 4 and diagram.stable[3, near].all()
    assert (diagram.cycle_high - diagram.cycle_low)[near].min() > 0.9


def test_the_smallest_scare_is_set_against_the_present_one_and_other_optima():
    values = {"m": 5e-4, "delta": 1e-3, "sigma": 4, "decline": 3, "x0": 0.8}
    scenario = Scenario(parameters=values)
    rivals = scenario.with_values(sigma=2), scenario.with_values(delta=0)
    _, words = scare_finding(scenario, rivals, Monitor())
    # The edge is at σ = 6.93.
    assert "1.7 times the present σ = 4" in words and "1 in 2 tip, at 3.5 times" in words
