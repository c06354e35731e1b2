"""`vaxgui forecast`, and what `vaxgui backtest` shares with it."""

import argparse
import sys
from dataclasses import replace

from vaxgui.cli.fit import add_fit_options, project_from, save_if_asked, settings_from
from vaxgui.cli.options import scenario_from
from vaxgui.cli.output import print_csv, print_warnings, progress_line
from vaxgui.cli.uncertainty import add_resampling_options, ranges_from
from vaxgui.core.errors import InputError
from vaxgui.core.forecasting.intervention import KINDS, Intervention, check_what_if
from vaxgui.core.forecasting.project_forecast import forecast_settings
from vaxgui.core.forecasting.running import run_forecast
from vaxgui.core.forecasting.settings import SOURCES, ForecastSettings, forecaster_of, pose_forecast
from vaxgui.core.forecasting.what_if import run_what_if
from vaxgui.core.models import FORECASTERS
from vaxgui.core.project import Project
from vaxgui.core.uncertainty.settings import UncertaintySettings
from vaxgui.exhibits import forecast_figures as exhibit
from vaxgui.exhibits.forecast import effects

_WHAT_IF_FORM = "KIND:START:YEARS:SIZE"


def add_forecast_options(parser: argparse.ArgumentParser) -> None:
    add_fit_options(parser)
    parser.epilog = (
        f"--model also takes {' and '.join(FORECASTERS)}, which learned from other countries and "
        "fit nothing. For a forecast to rely on, use --model auto."
    )
    add_resampling_options(parser, ForecastSettings.samples)
    parser.add_argument(
        "--source",
        choices=SOURCES,
        default=ForecastSettings.source,
        help="of the bands; sensitivity also draws the assumptions (default: bootstrap)",
    )


def project_with(args: argparse.Namespace, settings: ForecastSettings) -> Project:
    scenario, ranges = scenario_from(args), UncertaintySettings(ranges=ranges_from(args))
    project = project_from(args).having(ranges)
    if forecaster := forecaster_of(scenario, settings):
        # The sliders need a model that can be run.
        return project.having(replace(settings, forecaster=forecaster))
    return replace(project, scenario=scenario).having(settings)


def configure(parser: argparse.ArgumentParser) -> None:
    add_forecast_options(parser)
    add = parser.add_argument
    add("--cutoff", type=int, required=True, metavar="YEAR", help="the last year to fit")
    add("--until", type=int, required=True, metavar="YEAR", help="the last year to predict")
    add(
        "--target",
        type=float,
        default=ForecastSettings.target,
        metavar="SHARE",
        help="report the chance of this coverage or more (default: 0.9)",
    )
    add("--target-year", type=int, metavar="YEAR", help="in this year (default: the last)")
    add(
        "--what-if",
        metavar=_WHAT_IF_FORM,
        help=f"report the effect of a {' or a '.join(KINDS)}; SIZE is points of coverage (5pt), "
        "a multiple of the fitted scare (0.25), or as in scare:1985:last",
    )


def _intervention(text: str) -> Intervention:
    kind, *words = text.split(":")
    like_last, in_points = words[1:] == ["last"], text.endswith("pt")
    try:
        if like_last:
            words[1:] = [str(Intervention.duration), "0"]
        start, duration, size = map(float, ":".join(words).removesuffix("pt").split(":"))
    except ValueError:
        raise InputError(
            f"--what-if {text} is not of the form {_WHAT_IF_FORM}, such as campaign:1981:3:5pt, "
            "campaign:1981:3:0.25 or scare:1985:last."
        ) from None
    if in_points:
        return Intervention(kind, start, duration, points=size)
    return Intervention(kind, start, duration, size, like_last=like_last)


def run(args: argparse.Namespace) -> int:
    settings = ForecastSettings(
        args.cutoff, args.until, args.samples, args.source, args.block, args.target,
        args.target_year,
    )  # fmt: skip
    intervention = _intervention(args.what_if) if args.what_if else None
    project = project_with(args, settings)
    assert project.data
    settings = forecast_settings(project)
    request = pose_forecast(
        project.data, project.scenario, settings_from(args), settings, ranges_from(args)
    )
    if args.target_year is not None and not args.cutoff < args.target_year <= args.until:
        raise InputError(
            f"--target-year is {args.target_year}; the forecast covers "
            f"{args.cutoff + 1}–{args.until}."
        )
    if intervention:
        check_what_if(request, intervention)
    with progress_line() as monitor:
        forecast = run_forecast(request, project.population, monitor)
    project, figures = project.having(forecast), exhibit.key_figures(forecast, settings)
    about = [exhibit.summary(forecast), exhibit.record_sentence(forecast)]
    checks = forecast.fit.warnings if forecast.fit else ()
    print_warnings(dict.fromkeys((*forecast.warnings, *checks)))
    if intervention:
        what_if = run_what_if(forecast, intervention)
        print_warnings(what_if.warnings)
        project = project.having(what_if)
        about.append(exhibit.intervention_sentence(what_if))
        figures += effects(project, what_if)
    print(*filter(None, about), *(f.sentence for f in figures), sep="\n", file=sys.stderr)
    columns = exhibit.released_columns(forecast)
    print_csv(list(columns), zip(*columns.values(), strict=True))
    save_if_asked(args, project)
    return 0
