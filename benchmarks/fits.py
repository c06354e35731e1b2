"""Balanced fits with no choice from the user: on real falls, and on series that have none.

The table has country, vaccine (DTP3 or MCV1), year, coverage (percent), cases, population and
births. Without one, only the made-up series are fitted.
"""

import argparse
import time
from collections import Counter
from collections.abc import Iterator

import numpy as np
import pandas as pd

from benchmarks import made_up_falls as made
from benchmarks.peers import peer_run_seconds
from vaxgui import FitResult, Observations, Scenario, fit, read
from vaxgui.core.data.falls import falls_of
from vaxgui.core.data.observations import within
from vaxgui.core.fitting.default_fit import default_fit, default_settings
from vaxgui.core.fitting.problem import pose
from vaxgui.core.scenarios.edits import with_preset
from vaxgui.core.scenarios.scenario import model_of

SEED = 1998
DISEASES = {
    vaccine: with_preset(Scenario(), disease)
    for vaccine, disease in (("DTP3", "pertussis"), ("MCV1", "measles"))
}


def lasting_falls(path: str) -> Iterator[tuple[str, Observations, Scenario]]:
    """Falls of 8 points from 75% or more, with three years 5 points down, and eight of cases.

    Each comes with the five years before it, and the seven after its lowest.
    """
    for (country, vaccine), rows in pd.read_csv(path).groupby(["country", "vaccine"]):
        people = {name: rows[name] for name in ("population", "births")}
        data = Observations(rows.year, rows.coverage / 100, rows.cases, **people)
        for fall in falls_of(data):
            during = (data.years >= fall.start) & (data.years < (fall.back or np.inf))
            low_years = np.sum(during & (data.coverage < fall.before - 0.0499))
            window = within(data, (fall.start - 5, fall.lowest_year + 7))
            reported = np.isfinite(window.incidence).sum() >= 8 and np.nansum(window.incidence) > 0
            if fall.depth > 0.0799 and fall.before >= 0.75 and low_years >= 3 and reported:
                yield f"{country} {vaccine} {fall.start}", window, DISEASES[str(vaccine)]


def coverage_error(result: FitResult) -> float:
    """The root mean square, as a share."""
    return float(
        np.sqrt(np.nanmean((result.problem.observed("coverage") - result.best.coverage) ** 2))
    )


def real_falls(path: str, count: int, first: int = 0) -> pd.DataFrame:
    falls, rows = list(lasting_falls(path)), []
    for index in np.random.default_rng(SEED).permutation(len(falls))[first : first + count]:
        name, data, disease = falls[index]
        began = time.perf_counter()
        result = default_fit(data, disease, (int(data.years[0]), int(data.years[-1])))
        rows.append(
            {
                "fall": name,
                "seconds": time.perf_counter() - began,
                "ratio": coverage_error(result) / np.nanstd(data.coverage),
                "scares": result.best.scenario.scares,
                "at_rest": bool(result.problem.tied),
                "passes": result.passes("coverage"),
                "cases_pass": result.passes("incidence"),
                "failures": [check.name for check in result.checks if check.fails],
            }
        )
    found = pd.DataFrame(rows)
    print(f"{len(found)} of {len(falls)} lasting falls; the error against a flat line's:")
    print(f"  sum of squares at most 0.3: {np.mean(found.ratio**2 <= 0.3):.0%} (target 80%)")
    print(f"  root mean square at most 0.3: {np.mean(found.ratio <= 0.3):.0%}", end="; ")
    print(f"median {found.ratio.median():.2f}")
    print(f"  scares: {sorted(Counter(found.scares).items())}; at rest {found.at_rest.mean():.0%}")
    print(f"  pass for coverage {found.passes.mean():.0%}, for cases {found.cases_pass.mean():.0%}")
    print(f"  failed checks: {dict(Counter(found.failures.sum()).most_common())}")
    runs = found.seconds / peer_run_seconds()
    print(f"  peer runs: median {runs.median():,.0f}, 95th percentile {runs.quantile(0.95):,.0f}")
    return found


def calm_series(count: int) -> None:
    """Constant, steady or rising coverage; every second series has an outbreak."""
    random, passed = np.random.default_rng(SEED), 0
    for trial in range(count):
        noise = float(random.choice(made.NOISES)) if trial % 5 else 0.0
        recipe = made.Recipe(
            int(random.choice(made.LENGTHS)),
            noise,
            float(random.choice(made.CORRELATIONS)),
            course=str(random.choice(made.COURSES)),
        )
        data = made.made_up(recipe, random)[0]
        cases = random.poisson(200 * random.lognormal(0, 0.5, data.years.size))
        cases[random.integers(cases.size)] *= 50 if trial % 2 else 1
        disease = DISEASES[str(random.choice(list(DISEASES)))]
        table = Observations(data.years, data.coverage, cases)
        # Without a fall in the fitted years, the first check fails any fit.
        if falls_of(pose(table, disease, default_settings()).coverage_table):
            passed += default_fit(table, disease).passes("coverage")
    print(f"Series with no fall that pass as a scare: {passed} of {count} (target 0)")


def named_case(name: str, data: Observations, years: tuple[int, int] | None) -> None:
    result = fit(data, DISEASES["MCV1"], years=years, objective="balanced")
    best, calm = result.best, result.no_scare
    starts = ", ".join(f"{best.scenario.value(n):.1f}" for n in model_of(best.scenario).onsets)
    print(f"{name}: error {100 * coverage_error(result):.2f} points, scares from {starts}")
    if calm and calm.aicc is not None and best.aicc is not None:
        print(
            f"  weight of no scare beside it: {1 / (1 + np.exp((calm.aicc - best.aicc) / 2)):.1g}"
        )
    for fall in falls_of(result.problem.coverage_table):
        fitted = best.coverage[best.years == fall.lowest_year][0]
        print(f"  {fall.lowest_year}: {fall.lowest:.0%} in the data, {fitted:.0%} fitted")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("table", nargs="?")
    parser.add_argument("--falls", type=int, default=25, help="how many to draw from the table")
    parser.add_argument("--calm", type=int, default=1000, help="how many series without a fall")
    parser.add_argument("--mmr", help="measles in England and Wales")
    parser.add_argument("--ukraine", nargs=2, help="the WHO portal's MCV1 and measles files")
    args = parser.parse_args()
    if args.mmr:
        named_case("MMR, 1993–2008", read(args.mmr), (1993, 2008))
    if args.ukraine:
        named_case("Ukraine", read(*args.ukraine, select=["Ukraine", "WUENIC"]), None)
    if args.table:
        real_falls(args.table, args.falls)
    calm_series(args.calm)


if __name__ == "__main__":
    main()
