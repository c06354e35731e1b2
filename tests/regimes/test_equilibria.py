"""The numerical equilibria against Oraby's closed forms, and over the whole allowed range."""

import numpy as np
import pytest

from vaxgui import InputError, Scenario, equilibria, simulate
from vaxgui.core.common.progress import Monitor
from vaxgui.core.project import Project
from vaxgui.exhibits.phase import phase_portrait
from vaxgui.exhibits.plot import Band, Cells, Dots, Line
from vaxgui.exhibits.regime_map import regime_map
from vaxgui.exhibits.regimes import (
    equilibria_table,
    exhibits,
    regime_sentence,
    shaded_map,
)


def scenario(**values):
    return Scenario(parameters={"x0": values.get("always", 0.5), **values})


def by_name(**values):
    return {point.name: point for point in equilibria(scenario(**values))}


def place(point):
    return point.S, point.I, point.x


def usual_values(rng):
    mu, gamma = rng.uniform(0.01, 0.05), rng.uniform(5, 100)
    c = mu / (mu + gamma)
    return {
        "mu": mu,
        "gamma": gamma,
        "R0": rng.choice([rng.uniform(0.2, 3), rng.uniform(3, 30)]),
        "kappa": 10 ** rng.uniform(-2, 1.5),
        "delta": c * rng.uniform(0, 0.9),
        "m": c * rng.uniform(0, 0.9),
    }


def extended_values(rng):
    return usual_values(rng) | {
        "never": rng.choice([0, rng.uniform(0, 0.4)]),
        "always": rng.choice([0, rng.uniform(0, 0.5)]),
        "efficacy": rng.choice([1, rng.uniform(0.5, 1)]),
        "importation": rng.choice([0, 10 ** rng.uniform(-9, -2)]),
    }


def wild_values(rng):
    def anywhere(low, high):
        inside = np.exp(rng.uniform(np.log(low or 1e-9), np.log(high)))
        return rng.choice([low, high, inside], p=[0.12, 0.08, 0.8])

    limits = {"beta": (0, 2e4), "gamma": (0.1, 365), "mu": (1e-3, 1), "kappa": (0, 1e3)}
    limits |= dict.fromkeys(("delta", "m", "importation", "never"), (0, 1))
    values = {name: anywhere(*ends) for name, ends in limits.items()}
    return values | {
        "efficacy": 1 - anywhere(0, 1),
        "always": anywhere(0, 1) * (1 - values["never"]),
    }


def rates(v, state):
    s, i, x = state
    infections = v["beta"] * s * i + v["importation"] * s
    undecided = 365 * v["kappa"] * (x - v["always"]) * (1 - v["never"] - x)
    return np.array(
        [
            v["mu"] * (1 - v["efficacy"] * x - s) - infections,
            infections - (v["mu"] + v["gamma"]) * i,
            undecided * (i - v["m"] + v["delta"] * (2 * x - 1)),
        ]
    )


@pytest.mark.parametrize(
    ("delta", "m", "x", "pair", "third"),
    [
        (5.5e-4, 5e-4, 0.7940115, 0.02606 + 0.90193j, -0.01059),
        (1.5e-5, 6.7e-4, 0.3812511, -0.01652 + 1.76803j, -0.17120),
    ],
)
def test_reference_eigenvalues(delta, m, x, pair, third):
    point = by_name(delta=delta, m=m)["E5"]
    assert point.x == pytest.approx(x, abs=1e-7)
    assert point.eigenvalues == pytest.approx((pair, pair.conjugate(), third), abs=1e-5)
    assert point.stable == (pair.real < 0)


def test_closed_forms_of_the_main_model():
    rng, partials = np.random.default_rng(1), []
    for _ in range(500):
        v = usual_values(rng)
        mu, removal, r0, delta, m = v["mu"], v["mu"] + v["gamma"], v["R0"], v["delta"], v["m"]
        endemic = mu / removal * (1 - 1 / r0)
        expected = {"E1": ((0, 0, 1), delta > m), "E2": ((1, 0, 0), r0 < 1)}
        if delta > m:
            x = (1 + m / delta) / 2
            expected["E3"] = (1 - x, 0, x), False
        if r0 > 1:
            expected["E4"] = (1 / r0, endemic, 0), m > endemic - delta
        i = mu * (m - delta + 2 * delta / r0) / (mu - 2 * delta * removal)
        x = (mu * (1 - 1 / r0) - (delta + m) * removal) / (mu - 2 * delta * removal)
        if i > 0 and 0 < x < 1:
            force, response = r0 * removal * i, 365 * v["kappa"] * x * (1 - x)
            a1 = mu + force - 2 * delta * response
            a2 = force * removal - 2 * delta * response * (mu + force)
            a3 = response * force * (mu - 2 * delta * removal)
            expected["E5"] = (1 / r0, i, x), min(a1, a2, a3, a1 * a2 - a3) > 0
            partials.append(expected["E5"][1])
        found = by_name(**v)
        assert found.keys() == expected.keys()
        for name, (where, stable) in expected.items():
            assert place(found[name]) == pytest.approx(where, rel=1e-8, abs=1e-14)
            assert found[name].stable == stable
    assert 10 < sum(partials) < len(partials) - 10


def test_closed_forms_with_never_and_always_vaccinators():
    rng = np.random.default_rng(2)
    for _ in range(400):
        v, q, p = usual_values(rng), rng.uniform(0, 0.4), rng.uniform(0, 0.6)
        c, r0, delta, m = v["mu"] / (v["mu"] + v["gamma"]), v["R0"], v["delta"], v["m"]
        found = by_name(**v, never=q, always=p)
        left = c * max(q - 1 / r0, 0)
        assert place(found["E1"]) == pytest.approx((min(1 / r0, q), left, 1 - q))
        assert found["E1"].stable == (m < delta * (1 - 2 * q) + left)
        assert place(found["E2"]) == pytest.approx((1 - p, 0, p))
        assert found["E2"].stable == (r0 < 1 / (1 - p) and m > (2 * p - 1) * delta)
        assert ("E4" in found) == (r0 > 1 / (1 - p))
        if "E4" in found:
            assert place(found["E4"]) == pytest.approx((1 / r0, c * (1 - p - 1 / r0), p))
            assert found["E4"].stable == (m > (2 * p - 1) * delta + c * (1 - p - 1 / r0))


@pytest.mark.parametrize("draw", [extended_values, wild_values])
def test_every_point_rests_and_has_the_eigenvalues_of_the_equations(draw):
    rng = np.random.default_rng(3)
    for _ in range(400):
        case = scenario(**draw(rng))
        v, points = case.parameters, equilibria(case)
        assert len({point.name for point in points}) == len(points) >= 2
        for point in points:
            state = np.array(place(point))
            assert ((state >= 0) & (state <= 1)).all()
            assert abs(rates(v, state)).max() < 1e-9
            # Complex steps differentiate exactly.
            slopes = np.array([rates(v, state + 1e-30j * unit).imag * 1e30 for unit in np.eye(3)])
            size = 1 + abs(slopes).max()
            assert np.poly(np.array(point.eigenvalues) / size) == pytest.approx(
                np.poly(slopes / size), abs=1e-9
            )


def test_no_balance_is_missed_with_imported_cases():
    rng = np.random.default_rng(4)
    for _ in range(200):
        case = scenario(**extended_values(rng) | {"importation": 10 ** rng.uniform(-7, -2)})
        v = case.parameters
        x = np.linspace(v["always"], 1 - v["never"], 4001)
        # The I that would balance each coverage, and whether the disease would grow from there.
        i = np.maximum(v["m"] - v["delta"] * (2 * x - 1), 0)
        s = v["mu"] * (1 - v["efficacy"] * x) / (v["beta"] * i + v["mu"] + v["importation"])
        crossings = np.count_nonzero(np.diff(rates(v, (s, i, x))[1] >= 0))
        inside = [p for p in equilibria(case) if p.name in ("E3", "E5")]
        assert len(inside) == crossings


def test_imported_cases_keep_the_names_and_a_table_says_what_they_are():
    values = {"delta": 5.5e-4, "m": 5e-4, "importation": 1e-8}
    assert list(by_name(**values)) == ["E1", "E3", "E4", "E5"]
    rows = equilibria_table(scenario(**values, R0=0.5)).rows
    assert [(row[0], row[2], row[1]) for row in rows] == [
        ("E1", "stable", "All vaccinate, no disease: it lasts"),
        ("E2", "stable", "None vaccinate, imported cases only: it lasts"),
        ("E3", "unstable", "Some vaccinate, imported cases only: a tipping point"),
    ]


def test_seasons_and_a_lag_are_owned_up_to():
    assert not equilibria_table(scenario()).caption
    assert "Seasonality is left out" in equilibria_table(scenario(seasonality=0.2)).caption
    assert "no longer hold" in equilibria_table(scenario(lag=1)).caption
    assert regime_sentence(scenario(lag=1)).startswith("Leaving out the lag")


def test_other_models_have_none():
    with pytest.raises(InputError, match="not “switch”"):
        equilibria(Scenario("switch"))
    assert not regime_map(Scenario("switch")).layers
    assert exhibits(Project(scenario=Scenario("switch")), Monitor()) == ()


def region_at(plot, column, m):
    """The colours of the bands that hold a point."""
    bands = [layer for layer in plot.layers if isinstance(layer, Band)]
    return [band.colour for band in bands if band.low[column] < m < band.high[column]]


def test_the_map_agrees_with_the_eigenvalues():
    rng, seen = np.random.default_rng(5), set()
    colours = {
        (True, False, None): "blue",
        (False, True, None): "red",
        (True, True, None): "purple",
        (False, False, True): "green",
        (False, False, False): "yellow",
        (True, False, True): "ink",
        (True, False, False): "grey",
    }
    for _ in range(60):
        case = scenario(**extended_values(rng))
        plot = regime_map(case)
        for band in (layer for layer in plot.layers if isinstance(layer, Band)):
            for column in rng.choice(np.flatnonzero(band.high > band.low), 3):
                m = rng.uniform(band.low[column], band.high[column])
                points = equilibria(case.with_values(delta=band.x[column], m=m))
                low = any(p.stable for p in points if p.name in ("E2", "E4"))
                # Of the inner points, only the saddle has a positive determinant.
                inner = [p for p in points if p.name == "E5" and np.prod(p.eigenvalues).real < 0]
                expected = colours[points[0].stable, low, inner[0].stable if inner else None]
                assert region_at(plot, column, m) == [expected]
                seen.add(expected)
    assert seen == set(colours.values())


def test_the_hopf_curve_has_imaginary_eigenvalues_also_when_zoomed():
    for view in (None, ((2e-4, 2.01e-4), (5.68e-4, 5.69e-4))):
        plot = regime_map(scenario(), view=view)
        hopf = next(layer for layer in plot.layers if layer.label == "Cycles begin")
        on_curve = np.flatnonzero(np.isfinite(hopf.y))
        assert on_curve.size > 50
        for index in on_curve[::6]:
            leading = by_name(delta=hopf.x[index], m=hopf.y[index])["E5"].eigenvalues[0]
            assert abs(leading.real) < 1e-7 < leading.imag


def test_partial_coverage_is_stable_in_half_its_triangle_but_all_of_it_at_a_yearly_rate():
    def stable_share(kappa):
        bands = [b for b in regime_map(scenario(kappa=kappa)).layers if isinstance(b, Band)]
        steady, cycling = (
            sum((band.high - band.low).sum() for band in bands if band.colour in colours)
            for colours in (("green", "ink"), ("yellow", "grey"))
        )
        return steady / (steady + cycling)

    assert stable_share(1.69) == pytest.approx(0.48, abs=0.01)
    assert stable_share(1.69 / 365) > 0.999


def test_the_map_reuses_its_regions_and_marks_both_points():
    first = regime_map(scenario(), fitted=scenario(m=3e-4))
    moved = regime_map(scenario(delta=4e-4, sigma=2), fitted=scenario(m=3e-4))
    assert all(a is b for a, b in zip(first.layers[:-1], moved.layers[:-1], strict=True))
    assert (moved.layers[-2].label, moved.layers[-2].y[0]) == ("Fitted", 3e-4)
    assert (moved.layers[-1].label, moved.layers[-1].x[0]) == ("Now", 4e-4)
    assert regime_map(scenario(m=0.01)).y.limits[1] >= 0.01


def test_the_shaded_maps_hold_the_eigenvalues():
    view = (5.4999e-4, 5.5001e-4), (4.9999e-4, 5.0001e-4)
    for shading, rate in (("oscillation", 0.02606), ("drift", -0.01059)):
        cells = shaded_map(scenario(), None, shading, view).layers[0]
        assert isinstance(cells, Cells)
        assert cells.values.mean() == pytest.approx(rate, abs=1e-5)


@pytest.mark.filterwarnings("error")
def test_maps_tables_and_sentences_exist_over_the_whole_range():
    rng = np.random.default_rng(6)
    for _ in range(200):
        case = scenario(**wild_values(rng))
        plot = regime_map(case)
        assert isinstance(plot.layers[-1], Dots)
        for band in (layer for layer in plot.layers if isinstance(layer, Band)):
            assert (band.high >= band.low).all()
        assert "nan" not in f"{regime_sentence(case)} {equilibria_table(case).rows}"


def test_the_phase_portrait_fills_stable_points_only():
    run = simulate(scenario(delta=1e-3, m=5e-4))
    plot = phase_portrait(run, "x", "I")
    path, _, stable, unstable = plot.layers
    assert isinstance(path, Line) and path.arrows and path.y is run.I
    assert (stable.tags, stable.hollow, list(stable.x)) == (("E1", "E4"), False, [1, 0])
    assert (unstable.tags, unstable.hollow) == (("E2", "E3", "E5"), True)
    assert phase_portrait(run, "S", "x").x.limits[1] < 0.5
    assert len(phase_portrait(simulate(Scenario("switch")), "S", "x").layers) == 2
    assert not phase_portrait(simulate(Scenario("observed-risk")), "S", "x").layers
