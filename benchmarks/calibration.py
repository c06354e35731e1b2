"""How often intervals and bands hold a known truth, and how forecasts fare on real scares.

python -m benchmarks.calibration synthetic [--sets 100]
python -m benchmarks.calibration pertussis
python -m benchmarks.calibration mmr FILE
"""

import argparse
import sys
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np

import vaxgui
from vaxgui.core.common.arrays import Floats
from vaxgui.core.fitting.problem import EFFORTS
from vaxgui.core.forecasting.backtest import Backtest
from vaxgui.core.scenarios.edits import with_preset
from vaxgui.core.uncertainty.summaries import Bands, estimates_in

FIRST, LAST, HORIZON = 1967, 1996, 10
CORRELATIONS = {"independent": 0.0, "correlated": 0.5}


@dataclass(frozen=True)
class Synthetic:
    truth: vaxgui.Trajectory
    # The true cases in the data's unit.
    cases: Floats
    data: vaxgui.Observations
    cutoff: int


def _scare(random: np.random.Generator) -> vaxgui.Trajectory:
    """A random run of `norms` in which coverage falls by 10 points or more, but not below 10%."""

    def log_uniform(low: float, high: float) -> float:
        return float(np.exp(random.uniform(np.log(low), np.log(high))))

    while True:
        m = log_uniform(3e-5, 3e-4)
        values = {
            "scare_start": random.uniform(1972, 1977),
            "m": m,
            "sigma": log_uniform(8e-4, 3e-3) / m,
            "decline": random.uniform(3, 12),
            "kappa": log_uniform(0.7, 4),
            "delta": random.uniform(0, 4e-4),
            "S0": random.uniform(0.05, 0.066),
            "I0": log_uniform(5e-5, 1e-3),
            "x0": random.uniform(0.65, 0.88),
        }
        run = vaxgui.simulate(vaxgui.Scenario("norms", values, (FIRST, LAST)))
        fall = (np.maximum.accumulate(run.coverage) - run.coverage).max()
        if fall >= 0.1 and run.coverage.min() >= 0.1:
            return run


def synthetic(random: np.random.Generator, correlation: float) -> Synthetic:
    truth = _scare(random)
    errors = random.normal(size=(2, truth.years.size))
    for year in range(1, truth.years.size):
        fresh = np.sqrt(1 - correlation**2) * errors[:, year]
        errors[:, year] = correlation * errors[:, year - 1] + fresh
    points, factor = random.uniform(0.005, 0.03), random.uniform(0.1, 0.4)
    cases = truth.incidence * 5e6
    data = vaxgui.Observations(
        truth.years,
        (truth.coverage + points * errors[0]).clip(0, 1),
        cases * np.exp(factor * errors[1] - factor**2 / 2),
    )
    cutoff = int(truth.scenario.value("scare_start") + random.integers(3, 11))
    return Synthetic(truth, cases, data, cutoff)


def _held(bands: Bands, values: Floats, level: int = 95) -> float:
    low, high = (bands.low, bands.high) if level == 95 else (bands.low_50, bands.high_50)
    return float(np.mean((low <= values) & (values <= high)))


def checks(
    case: Synthetic, args: argparse.Namespace, profiled: bool
) -> Iterator[tuple[str, float]]:
    """For each kind of interval, the share of this data set's that hold the truth."""
    fit = vaxgui.fit(case.data, effort=args.effort)
    truth = estimates_in(fit.problem, case.truth.scenario.parameters)
    result = vaxgui.bootstrap(fit, samples=args.samples)
    held = {name: i.low <= truth[name] <= i.high for name, i in result.intervals.items()}
    yield "Bootstrap intervals, all estimates", float(np.mean(list(held.values())))
    yield from ((f"Bootstrap interval of `{name}`", value) for name, value in held.items())
    yield "Band of fitted coverage", _held(result.coverage, case.truth.coverage)
    yield "Band of fitted cases", _held(result.incidence, case.cases)
    if profiled:
        inside = [
            (p.low is None or p.low <= truth[name]) and (p.high is None or truth[name] <= p.high)
            for name, p in vaxgui.profile(fit).profiles.items()
        ]
        yield "Profile intervals, all estimates", float(np.mean(inside))
    years = {"cutoff": case.cutoff, "until": case.cutoff + HORIZON}
    forecast = vaxgui.forecast(case.data, samples=args.samples, effort=args.effort, **years)  # type: ignore[arg-type]
    for level in (95, 50):
        for name in ("coverage", "incidence"):
            later = getattr(case.data, name)[forecast.years - FIRST]
            yield f"Forecast {level}% band of {name}", _held(getattr(forecast, name), later, level)


def run_synthetic(args: argparse.Namespace) -> None:
    shares: dict[str, dict[str, list[float]]] = defaultdict(lambda: defaultdict(list))
    for index in range(args.sets):
        noise = list(CORRELATIONS)[index % len(CORRELATIONS)]
        case = synthetic(np.random.default_rng([args.seed, index]), CORRELATIONS[noise])
        for name, share in checks(case, args, index < args.profiled):
            shares[name][noise].append(share)
        print(f"\r{index + 1} of {args.sets}", end="", file=sys.stderr)
    print("\n| Holds the truth | All | ± | Independent noise | Correlated noise |")
    print("|---" * 5 + "|")
    for name, by_noise in shares.items():
        every = np.concatenate(list(by_noise.values()))
        figures = [
            every.mean(),
            every.std() / np.sqrt(every.size),
            *map(np.mean, by_noise.values()),
        ]
        print(f"| {name} | {' | '.join(f'{figure:.0%}' for figure in figures)} |")


def print_backtest(result: Backtest) -> None:
    for name, unit in (("coverage", 100), ("incidence", 1)):
        print(
            f"\n| {name}: years ahead | Forecasts | Model | Last value | Trend | In 50% | In 95% |"
        )
        print("|---" * 7 + "|")
        for horizon in (1, 2, 3, 5, HORIZON, None):
            if score := getattr(result, name).score(horizon):
                errors = (score.error, score.last_value_error, score.trend_error)
                cells = [f"{unit * error:.3g}" for error in errors]
                cells += [f"{score.within_50:.0%}", f"{score.within_95:.0%}"]
                print(f"| {horizon or 'All'} | {score.count} | {' | '.join(cells)} |")
    print(*result.warnings, sep="\n")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("study", choices=("synthetic", "pertussis", "mmr"))
    parser.add_argument("file", nargs="?", help="England and Wales: MMR coverage and measles cases")
    parser.add_argument("--sets", type=int, default=100)
    parser.add_argument("--samples", type=int, default=400)
    parser.add_argument("--effort", choices=EFFORTS, default="standard")
    parser.add_argument("--seed", type=int, default=0, help="of the synthetic data")
    parser.add_argument("--profiled", type=int, default=100, help="how many sets get profiles")
    args = parser.parse_args()
    options = {"horizon": HORIZON, "samples": args.samples, "effort": args.effort}
    if args.study == "synthetic":
        run_synthetic(args)
    elif args.study == "pertussis":
        data = vaxgui.read(Path(__file__).parents[1] / "data" / "uk_pertussis.csv")
        print_backtest(vaxgui.backtest(data, cutoffs=(1976, 1990), **options))
    elif not args.file:
        parser.error("the mmr study needs a file")
    else:
        data, measles = vaxgui.read(args.file), with_preset(vaxgui.Scenario(), "measles")
        options |= {"years": (1992, int(data.years[-1])), "weight": 0.01}
        print_backtest(vaxgui.backtest(data, measles, cutoffs=(1999, 2007), **options))


if __name__ == "__main__":
    main()
