"""The time of an `auto` forecast. With a table of countries, how well its whole paths hold.

    python -m benchmarks.forecasts [TABLE FOLDS [EVERY]]

FOLDS is the folder that `python -m resources.forecaster TABLE --folds FOLDS` wrote. A forecast is
made from every EVERY-th year (default: 3), by the constants that never saw its country.
"""

import sys
from collections import defaultdict
from pathlib import Path
from unittest.mock import patch

import numpy as np

import vaxgui
from benchmarks.peers import peer_run_seconds, timings
from resources.forecaster.folds import FOLDS
from resources.forecaster.table import read_countries, windows
from vaxgui.core.data.observations import within
from vaxgui.core.forecasting import learned
from vaxgui.core.forecasting.constants import from_json
from vaxgui.files.examples import load_example

MOST_PEER_RUNS = 100


def speed() -> None:
    data = load_example("uk-pertussis").data
    assert data
    data, seeds = within(data, (1967, 1986)), iter(range(1, 1000))

    def forecast(seed: int = 0) -> object:
        return vaxgui.forecast(data, "auto", cutoff=1986, until=1996, seed=seed)

    ahead = forecast()
    works = {
        "A forecast from 20 years, 10 ahead, with a new seed": lambda: forecast(next(seeds)),
        "With a seed whose random draws are at hand": forecast,
        "A campaign worth 5 points": lambda: vaxgui.what_if(ahead, "campaign", points=5),  # type: ignore[arg-type]
    }
    peer = peer_run_seconds()
    for name, work in works.items():
        seconds = float(np.median(timings(work, 30)))
        print(f"{name}: {1e3 * seconds:.1f} ms, {seconds / peer:.0f} peer runs")
    print(f"Target for a forecast: at most {MOST_PEER_RUNS} peer runs of {1e6 * peer:.0f} µs")


def whole_paths(table: Path, folds: Path, every: int) -> None:
    countries, found = read_countries(table), defaultdict(list)
    constants = [from_json((folds / f"fold-{i}.json").read_text("utf-8")) for i in range(FOLDS)]
    past, future = windows(countries.coverage)
    known = ~np.isnan(past[..., -10:].sum(-1) + future[..., :5].sum(-1))
    for row, year in np.argwhere(known & (past[..., -9:-1].max(-1) >= 0.75))[::every]:
        own, later = constants[countries.country[row] % FOLDS], future[row, year]
        with patch.object(learned, "learned_constants", lambda own=own: own):
            data = vaxgui.Observations(range(1981, 2001), past[row, year])
            forecast = learned.learned_forecast(data)
        paths, fan = forecast.coverage_paths[:, :5], forecast.coverage
        low, high = np.quantile(paths.min(axis=1), [0.025, 0.975])
        found["The lowest of five years is in its 95% interval"].append(
            low - 1e-9 <= later[:5].min() <= high + 1e-9
        )
        if not np.isnan(later[9]):
            held = fan.low[9] - 1e-9 <= later[9] <= fan.high[9] + 1e-9
            found["The tenth year is in its 95% band"].append(held)
        if forecast.fall and forecast.fall.back is None:
            level = forecast.fall.back_level - 1e-9
            for name, values in {
                "forecast": paths,
                "forecast, with paths in whole percent": paths.round(2),
                "observed": later[None, :5],
            }.items():
                found[f"Recovery in five years, {name}"].append((values >= level).any(1).mean())
    for name, values in found.items():
        print(f"{name}: {np.mean(values):.1%} of {len(values):,}")


def main() -> None:
    if len(sys.argv) == 1:
        speed()
    elif len(sys.argv) in (3, 4):
        table, folds, *every = sys.argv[1:]
        whole_paths(Path(table), Path(folds), int(every[0]) if every else 3)
    else:
        sys.exit(__doc__)


if __name__ == "__main__":
    main()
