"""`vaxgui backtest`."""

import argparse
import sys
from dataclasses import astuple, fields

from vaxgui.cli.fit import save_if_asked, settings_from
from vaxgui.cli.forecast import add_forecast_options, project_with
from vaxgui.cli.options import year_range
from vaxgui.cli.output import print_csv, print_warnings, progress_line
from vaxgui.cli.uncertainty import ranges_from
from vaxgui.core.forecasting.backtest import Score, pose_backtest, run_backtest
from vaxgui.core.forecasting.project_forecast import forecast_settings
from vaxgui.core.forecasting.settings import ForecastSettings
from vaxgui.exhibits.backtest import scored_series, scores_by_horizon, verdict


def configure(parser: argparse.ArgumentParser) -> None:
    add_forecast_options(parser)
    add, horizon = parser.add_argument, ForecastSettings.horizon
    add("--cutoffs", type=year_range, metavar="A:B", help="the first and the last cut-off")
    add("--horizon", type=int, default=horizon, metavar="YEARS", help=f"(default: {horizon})")


def run(args: argparse.Namespace) -> int:
    settings = ForecastSettings(
        samples=args.samples,
        source=args.source,
        block=args.block,
        cutoffs=args.cutoffs,
        horizon=args.horizon,
    )
    project = project_with(args, settings)
    assert project.data
    settings = forecast_settings(project)
    request = pose_backtest(
        project.data, project.scenario, settings_from(args), settings, ranges_from(args)
    )
    with progress_line() as monitor:
        result = run_backtest(request, monitor, project.population)
    print_warnings(result.warnings)
    rows = []
    for series in scored_series(result):
        print(verdict(result, series), file=sys.stderr)
        rows += [(series, h, *astuple(s)) for h, s in scores_by_horizon(result, series).items()]
    print_csv(("series", "horizon", *(field.name for field in fields(Score))), rows)
    save_if_asked(args, project.having(result))
    return 0
