from dataclasses import replace

import pytest

from tests.models import checks
from vaxgui import Scenario, simulate
from vaxgui.core.models import FORECASTERS, MODELS, model_named
from vaxgui.core.models.imitation import NORMS, Imitation, imitation_coefficients
from vaxgui.core.models.model import Integrated, OwnScare
from vaxgui.core.models.risk import Knots
from vaxgui.core.models.switching import SWITCH
from vaxgui.core.runs.outcome import outcome_of


@pytest.mark.parametrize("check", checks.CHECKS)
@pytest.mark.parametrize("name", [*MODELS, *FORECASTERS])
def test_every_model(name, check):
    check(model_named(name))


def test_the_checks_catch_equilibria_that_are_another_models(monkeypatch):
    unpressed = Integrated(Imitation(), lambda v: imitation_coefficients(365 * v["kappa"]))
    model = replace(NORMS, name="unpressed", dynamics=unpressed)
    monkeypatch.setitem(MODELS, model.name, model)
    for check in checks.CHECKS[-2:]:
        with pytest.raises(AssertionError):
            check(model)


def test_a_scare_that_cannot_be_taken_away_has_no_cost(monkeypatch):
    lasting = OwnScare(lambda _values: Knots((1980, 1980, 1985, 1985), (0, 1, 1, 2)))
    model = replace(SWITCH, name="lasting", own_scare=lasting)
    monkeypatch.setitem(MODELS, model.name, model)
    checks.has_no_trace_of_a_scare_in_its_counterfactual(model)
    wrongly_declared = replace(model, own_scare=lasting._replace(absent={}))
    monkeypatch.setitem(MODELS, model.name, wrongly_declared)
    with pytest.raises(AssertionError):
        checks.has_no_trace_of_a_scare_in_its_counterfactual(wrongly_declared)


def test_a_second_scare_counts_in_the_cost():
    scenario = Scenario("no-norms", {"m": 2e-4, "sigma": 1, "sigma_2": 10}, scares=2)
    outcome = outcome_of(scenario)
    calm = simulate(scenario.with_values(sigma_2=1))
    assert outcome.scare_start == 1984
    assert outcome.excess_infections == pytest.approx(
        (outcome.run.incidence - calm.incidence).sum()
    )
    assert outcome.excess_infections > 0.01
