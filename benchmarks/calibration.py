"""How often intervals and bands hold a known truth, and how wide they are.

python -m benchmarks.calibration [--sets 12] [--objective balanced|papers]
"""

import argparse
import sys
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

import vaxgui
from vaxgui.core.common.arrays import Floats
from vaxgui.core.common.wording import number
from vaxgui.core.data.falls import falls_of
from vaxgui.core.fitting.problem import OBJECTIVES
from vaxgui.core.fitting.scoring import Reporting
from vaxgui.core.models.balance import saddle_coverage
from vaxgui.core.models.parameters import PRESETS
from vaxgui.core.scenarios.edits import with_preset, without_scare
from vaxgui.core.scenarios.scenario import model_of
from vaxgui.core.uncertainty import quoted
from vaxgui.core.uncertainty.bootstrap import BootstrapResult, quick_bootstrap
from vaxgui.core.uncertainty.summaries import Bands, Interval, estimates_in

FIRST, HORIZON = 1980, 5
CORRELATIONS = {"Independent": 0.0, "Correlated": 0.5}
# The share of a data set's intervals that hold the truth, and their width. None is withheld.
Result = tuple[float, float] | None


@dataclass(frozen=True)
class Synthetic:
    truth: vaxgui.Trajectory
    reporting: Reporting
    data: vaxgui.Observations
    disease: vaxgui.Scenario


def _log_uniform(random: np.random.Generator, low: float, high: float) -> float:
    return float(np.exp(random.uniform(np.log(low), np.log(high))))


def _truth(random: np.random.Generator, disease: vaxgui.Scenario) -> vaxgui.Trajectory:
    """A run of `norms` whose scares lower coverage by 5 points or more, but not below 10%."""
    years, resting = int(random.integers(15, 41)), random.random() < 0.6
    scares = 2 if years >= 25 and random.random() < 0.4 else 1
    blank = replace(disease, years=(FIRST, FIRST + years - 1), scares=scares)
    model, prevalence = model_of(blank), blank.value("mu") / blank.value("gamma")
    while True:
        values = dict(blank.parameters) | {
            "kappa": _log_uniform(random, 0.3, 8),
            "delta": prevalence * random.uniform(0, 0.4),
            "x0": random.uniform(0.65, 0.96),
        }
        for name, at_rest in model.resting.items():
            spread = 0 if resting else 0.05 if name == "S0" else 0.5
            values[name] = float(at_rest(values) * np.exp(random.normal(0, spread)))
        if values["m"] < 0.01 * prevalence:
            continue
        for index, scare in enumerate(model.scares):
            values[scare.start] = FIRST + years * (index + random.uniform(0.2, 0.6)) / scares
            values[scare.size] = 1 + prevalence * _log_uniform(random, 0.1, 3) / values["m"]
            values[scare.decline] = random.uniform(1.5, 12)
        run = vaxgui.simulate(blank.with_values(**values))
        calm = vaxgui.simulate(without_scare(run.scenario)).coverage
        fall = (np.maximum.accumulate(run.coverage) - run.coverage).max()
        if min(fall, (calm - run.coverage).max()) >= 0.05 and run.coverage.min() >= 0.1:
            return run


def synthetic(random: np.random.Generator, correlation: float) -> Synthetic:
    disease = with_preset(vaxgui.Scenario(), str(random.choice(list(PRESETS))))
    truth = _truth(random, disease)
    errors = random.normal(size=(2, truth.years.size))
    for year in range(1, truth.years.size):
        fresh = np.sqrt(1 - correlation**2) * errors[:, year]
        errors[:, year] = correlation * errors[:, year - 1] + fresh
    points, factor = _log_uniform(random, 0.003, 0.03), random.uniform(0.1, 0.6)
    yearly, background = _log_uniform(random, 20, 20_000), random.choice([0, 0.1])
    reporting = Reporting(*np.array([[yearly / truth.incidence.mean()], [yearly * background]]))
    expected = reporting.applied(truth.incidence[None])[0]
    coverage = (truth.coverage + points * errors[0]).clip(0, 1).round(random.choice([2, 3]))
    cases = random.poisson(expected * np.exp(factor * errors[1])).astype(float)
    people = np.full(cases.size, reporting.scale[0] / _log_uniform(random, 0.02, 0.5))
    data = vaxgui.Observations(truth.years, coverage, cases, population=people)
    return Synthetic(truth, reporting, data, disease)


def _in_interval(interval: Interval | None, value: float, unit: float = 1.0) -> Result:
    if not interval:
        return None
    return float(interval.low <= value <= interval.high), unit * (interval.high - interval.low)


def _in_band(bands: Bands, values: Floats, unit: Floats | float) -> Result:
    held = (bands.low <= values) & (values <= bands.high)
    return float(held.mean()), float(np.median(unit * (bands.high - bands.low)))


def _quoted(case: Synthetic, result: BootstrapResult) -> Iterator[tuple[str, Result]]:
    fit, run = result.fit, case.truth
    fitted, given = fit.best.years - FIRST, {n: f.interval for n, f in result.figures.items()}
    depth = duration = np.array([np.nan])
    if falls := falls_of(fit.problem.data):
        deepest = max(falls, key=lambda fall: fall.depth)
        curve = run.coverage[None, fitted]
        depth, duration, _ = quoted.depth_and_duration(fit.problem, deepest, curve)
    yield "Depth, points", _in_interval(given[quoted.DEPTH], depth[0], 100)
    yield "Duration, years", _in_interval(given[quoted.DURATION], duration[0])
    counted, calm = fitted[quoted.counted_years(fit)], vaxgui.simulate(without_scare(run.scenario))
    total = max(case.data.incidence[counted].sum(), 1)
    share = quoted.excess_share(case.reporting, run.incidence[None], calm.incidence[None], counted)
    excess = _in_interval(given[quoted.EXCESS], total * share[0], 100 / total)
    yield "Excess cases, % of those reported", excess
    level = float(saddle_coverage(dict(run.scenario.parameters)))
    yield "Tipping level, points", _in_interval(given[quoted.TIPPING], level, 100)


def results(case: Synthetic, args: argparse.Namespace, more: bool) -> Iterator[tuple[str, Result]]:
    options = {"effort": "quick", "objective": args.objective}
    count = case.truth.scenario.scares
    told = {"scares": count} if args.objective == "papers" else {}
    fit = vaxgui.fit(case.data, case.disease, **options, **told)
    result = vaxgui.bootstrap(fit, samples=args.samples) if args.samples else quick_bootstrap(fit)
    yield from _quoted(case, result)
    fitted = fit.best.years - FIRST
    cases = case.reporting.applied(case.truth.incidence[None])[0, fitted]
    yield "Band of coverage, points", _in_band(result.coverage, case.truth.coverage[fitted], 100)
    yield "Band of cases, % of the cases", _in_band(result.incidence, cases, 100 / (cases + 1))
    # A parameter has a true value only in a fit of the true years and number of scares.
    alike = fit.problem.scenario.scares == count and not fitted[0]
    truth = estimates_in(fit.problem, case.truth.scenario.parameters) if alike else {}
    start = result.intervals["scare_start"] if alike else None
    yield "Start of the scare, years", _in_interval(start, truth.get("scare_start", 0))
    held = [result.intervals[n].low <= v <= result.intervals[n].high for n, v in truth.items()]
    yield "All parameters", (float(np.mean(held)), np.nan) if alike else None
    if more:
        profiles = vaxgui.profile(fit).profiles if alike else {}
        held = [
            (p.low is None or p.low <= truth[name]) and (p.high is None or truth[name] <= p.high)
            for name, p in profiles.items()
        ]
        yield "All parameters, by profile", (float(np.mean(held)), np.nan) if alike else None
        cutoff, later = int(case.data.years[-1]) - HORIZON, case.data.coverage[-HORIZON:]
        years = {"cutoff": cutoff, "until": cutoff + HORIZON}
        forecast = vaxgui.forecast(case.data, case.disease, samples=80, **years, **options)
        yield "Refitted forecast of coverage, points", _in_band(forecast.coverage, later, 100)


def _row(by_noise: dict[str, list[Result]]) -> list[str]:
    given = [[result for result in found if result] for found in by_noise.values()]
    every = np.reshape([result for found in given for result in found], (-1, 2))
    asked = sum(map(len, by_noise.values()))
    if not every.size:
        return [f"0 of {asked}", *[""] * (2 + len(given))]
    held, widths = every.T
    quartiles = "{1} ({0}–{2})".format(
        *(number(w, 2) for w in np.quantile(widths, [0.25, 0.5, 0.75]))
    )
    return [
        f"{held.size} of {asked}",
        f"{held.mean():.0%} ± {100 * held.std() / np.sqrt(held.size):.0f}",
        *(f"{np.mean([share for share, _ in found]):.0%}" if found else "" for found in given),
        "" if np.isnan(widths).any() else quartiles,
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sets", type=int, default=12)
    parser.add_argument("--objective", choices=OBJECTIVES, default="balanced")
    parser.add_argument("--samples", type=int, help="default: the quick bootstrap of Answers")
    parser.add_argument("--seed", type=int, default=0, help="of the synthetic data")
    parser.add_argument("--profiled", type=int, default=2, help="sets with profiles and forecasts")
    args = parser.parse_args()
    found: dict[str, dict[str, list[Result]]] = defaultdict(lambda: {n: [] for n in CORRELATIONS})
    for index in range(args.sets):
        noise = list(CORRELATIONS)[index % len(CORRELATIONS)]
        case = synthetic(np.random.default_rng([args.seed, index]), CORRELATIONS[noise])
        for name, result in results(case, args, index < args.profiled):
            found[name][noise].append(result)
        print(f"\r{index + 1} of {args.sets}", end="", file=sys.stderr)
    titles = ("Interval", "Given", "Holds the truth", *CORRELATIONS, "Width: median (quartiles)")
    print(f"\n| {' | '.join(titles)} |\n{'|---' * len(titles)}|")
    for name, by_noise in found.items():
        print(f"| {name} | {' | '.join(_row(by_noise))} |")


if __name__ == "__main__":
    main()
