import numpy as np
import pytest

from resources.forecaster.__main__ import main
from vaxgui.core.chance.kernel import ChanceConstants
from vaxgui.core.chance.particles import ParticleFilter, coverage_of
from vaxgui.core.forecasting.baselines import interval_score
from vaxgui.core.forecasting.constants import from_json, learned_constants


def made_up(constants, places, years):
    """Reports of the model itself, from 85%."""
    particles = ParticleFilter(constants, seed=9, count=places)
    return coverage_of(particles.run_on(particles.present(np.array([[0.85]])), years)[0].T)


def test_the_filter_is_calibrated_on_the_model_s_own_paths():
    constants = learned_constants().chance
    reports, particles = made_up(constants, 400, 18), ParticleFilter(constants, count=400)
    paths = coverage_of(particles.run_on(particles.present(reports[:, :15]), 3))
    ranks = (paths < reports[:, 15:, None]).mean(axis=2)
    assert (np.abs(ranks - 0.5) < 0.25).mean() == pytest.approx(0.5, abs=0.05)
    assert (np.abs(ranks - 0.5) < 0.475).mean() == pytest.approx(0.95, abs=0.025)


def test_the_compiled_kernel_and_numpy_agree():
    particles = ParticleFilter(ChanceConstants(), count=200)
    reports = np.array([[np.nan, 0.9, 0.91, np.nan, 0.7, 0.75], [0.5, 0.6, 0.62, 0.7, 0.7, 0.8]])
    together = particles.run_on(particles.present(reports), 4, 0.1)
    alone = particles.run_on(particles.present(reports[:1]), 4, 0.1)
    assert together[:1] == pytest.approx(alone, abs=1e-9)


def test_the_interval_score_is_the_published_one():
    # (½·|y − m| + Σ α/2 · IS_α) / 2½, with IS = width + 2/α · miss.
    by_hand = (0.5 * 3 + 0.25 * (2 + 4 * 2) + 0.025 * 8) / 2.5
    assert interval_score(np.array([1.0, 4, 5, 6, 9]), np.array(8.0)) == pytest.approx(by_hand)


def test_one_command_learns_every_constant_from_a_table(tmp_path, capsys):
    coverage = made_up(ChanceConstants(), 30, 20).clip(0, 0.99)
    cases = np.random.default_rng(0).poisson(30, coverage.shape)
    rows = [
        f"C{place},DTP3,{1900 + year},{100 * value:.0f},{cases[place, year]}"
        for (place, year), value in np.ndenumerate(coverage)
    ]
    table, out = tmp_path / "table.csv", tmp_path / "constants.json"
    table.write_text("\n".join(["code,vaccine,year,coverage,cases", *rows]))
    main([str(table), "--out", str(out), "--effort", "0.03", "--credit", "Made up."])
    learned = from_json(out.read_text())
    assert (learned.countries, learned.credit) == (30, "Made up.")
    assert learned.chance != ChanceConstants()
    assert learned.coverage.output.shape == learned_constants().coverage.output.shape
    assert learned.skill["auto"]["cases"].score < 1
    assert "regression alone" in capsys.readouterr().out

    table.write_text("\n".join(["code,vaccine,year,coverage,cases", *rows[:30], "C,M,1990,high,"]))
    with pytest.raises(SystemExit, match="line 32"):
        main([str(table), "--out", str(out)])
