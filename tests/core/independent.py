"""Every model once more, straight from its equations, solved by SciPy."""

from itertools import pairwise

import numpy as np
from scipy.integrate import solve_ivp
from scipy.special import expit, logit

LEARNING = ("norms", "no-norms", "observed-learning-feedback", "observed-learning")


def risk_curve(p):
    low = p["m"] if "m" in p else p["baseline"]
    high = p["m"] * p["sigma"] if "m" in p else p["peak"]
    times = np.cumsum([p["scare_start"], p["rise"], p["plateau"], p["decline"]])
    return times, [low, high, high, low]


def solve(model, p, years, cases=None, *, curve=None, vaccine_year=None, tolerance=1e-11):
    """Each year's coverage at its start, its end and on average, and its incidence."""
    first, last = years
    origin = 1850 if vaccine_year else first
    switching = model.startswith("switch")
    times, levels = (
        ([p["scare_start"], p["recover_start"]], 0) if switching else curve or risk_curve(p)
    )
    low, high, lag = p.get("always", 0), 1 - p.get("never", 0), p.get("lag", 0)
    past = []

    def omega(t, middle):
        # Taken along the piece that holds `middle`, so that a jump never leaks into a step.
        near = np.interp([middle - 1e-4, middle + 1e-4], times, levels)
        return near.mean() + (near[1] - near[0]) / 2e-4 * (t - middle)

    def seen(t, y, middle):
        if model.startswith("observed"):
            return cases[int(middle) - first] / np.mean(cases)
        if not lag:
            return np.exp(y[1])
        if t - lag <= origin:
            return p["I0"]
        return np.exp(
            next(s for s in past if s.t_max >= t - lag - origin - 1e-12)(t - lag - origin)[1]
        )

    def coverage(t, y, middle):
        if vaccine_year and middle < vaccine_year:
            return 0.0
        if model in LEARNING:
            return low + (high - low) * expit(y[2])
        if switching:
            return y[2]
        offset = 1 if model == "observed-risk" else p["rho"] * seen(t, y, middle)
        return np.clip(offset - omega(t, middle), 0, 1)

    def behaviour(t, y, x, middle):
        signal = seen(t, y, middle)
        if vaccine_year and middle < vaccine_year:
            return 0.0
        if model in ("norms", "no-norms"):
            payoff = -omega(t, middle) + signal + p["delta"] * (2 * x - 1)
            return 365 * p["kappa"] * (high - low) * payoff
        if model == "observed-learning-feedback":
            return p["r"] * (signal - omega(t, middle))
        if model == "observed-learning":
            return -omega(t, middle)
        if not switching:
            return 0.0
        h = signal / (p["half_response"] + signal) if model == "switch-feedback" else None
        if times[0] < middle < times[1]:
            return -p["k2"] * x * (1 if h is None else 1 - h)
        growth = p["k1" if middle < times[0] else "k3"] * x * (1 - x / p["p_max"])
        return growth * (1 if h is None else h)

    def rates(elapsed, y, middle):
        t = origin + elapsed
        x = coverage(t, y, middle)
        if "beta" not in p:
            return [0, 0, behaviour(t, y, x, middle), 0, x]
        s, i = y[0], np.exp(y[1])
        new = p["beta"] * (1 + p["seasonality"] * np.cos(2 * np.pi * elapsed)) * s * i
        new += p["importation"] * s
        births = p["mu"] * (1 - p["efficacy"] * x - s)
        return [births - new, new / i - p["mu"] - p["gamma"], behaviour(t, y, x, middle), new, x]

    x0 = p.get("x0", 0.5)
    state = logit((x0 - low) / (high - low)) if model in LEARNING else x0
    y = np.array([p.get("S0", 0), np.log(p.get("I0", 1)), state, 0, 0])
    rows = []
    for year in range(origin, last + 1):
        grid = np.linspace(year, year + 1, int(np.ceil(1 / lag)) + 1 if lag else 2)
        stops = sorted({*grid, *(t for t in times if year < t < year + 1)})
        y[3:] = 0
        start = coverage(year, y, (stops[0] + stops[1]) / 2)
        for a, b in pairwise(stops):
            options = {"rtol": tolerance, "atol": tolerance * 1e-3, "dense_output": bool(lag)}
            piece = solve_ivp(
                rates, (a - origin, b - origin), y, "DOP853", args=((a + b) / 2,), **options
            )
            y = piece.y[:, -1].copy()
            past.append(piece.sol)
        rows.append((start, coverage(year + 1, y, (a + b) / 2), y[4], y[3]))
    return dict(
        zip(("start", "end", "mean", "incidence"), np.array(rows)[first - origin :].T, strict=True)
    )
