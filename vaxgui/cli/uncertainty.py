"""`vaxgui uncertainty`, and the resampling options that forecasts share with it."""

import argparse
from collections.abc import Callable
from dataclasses import asdict
from typing import Any

from vaxgui.cli.fit import add_fit_options, describe, project_from, save_if_asked, settings_from
from vaxgui.cli.options import number_pair, scenario_from
from vaxgui.cli.output import print_json, print_warnings, progress_line
from vaxgui.core.common.progress import Monitor
from vaxgui.core.errors import InputError
from vaxgui.core.fitting.problem import Bounds, pose
from vaxgui.core.fitting.project_fit import with_fit
from vaxgui.core.fitting.result import FitResult
from vaxgui.core.fitting.solve import Solver
from vaxgui.core.uncertainty.assumptions import chosen_ranges
from vaxgui.core.uncertainty.bootstrap import (
    BootstrapResult,
    optima_covered,
    optimum_shares,
    run_bootstrap,
)
from vaxgui.core.uncertainty.profile import ProfileResult, run_profiles
from vaxgui.core.uncertainty.project_analyses import Analysis
from vaxgui.core.uncertainty.sensitivity import run_sensitivity
from vaxgui.core.uncertainty.settings import UncertaintySettings

_METHODS: dict[str, Callable[[FitResult, UncertaintySettings, Monitor], Analysis]] = {
    "bootstrap": run_bootstrap,
    "profile": lambda fit, _settings, monitor: run_profiles(fit, monitor),
    "sensitivity": run_sensitivity,
}


def add_resampling_options(parser: argparse.ArgumentParser, samples: int) -> None:
    add = parser.add_argument
    add("--samples", type=int, default=samples, metavar="N", help=f"refits (default: {samples})")
    add(
        "--block",
        type=int,
        metavar="YEARS",
        help="resample blocks of this length (default: follow the residuals' correlation)",
    )
    add(
        "--range",
        action="append",
        default=[],
        metavar="NAME=LOW:HIGH",
        help="draw this assumption from this range; NAME=none holds it still",
    )


def ranges_from(args: argparse.Namespace) -> dict[str, Bounds | None]:
    ranges = {}
    for request in args.range:
        name, has_ends, ends = request.partition("=")
        if not has_ends:
            raise InputError(f"--range {request} is not of the form NAME=LOW:HIGH or NAME=none.")
        ranges[name.strip()] = None if ends == "none" else number_pair(ends, "LOW:HIGH")
    return ranges


def configure(parser: argparse.ArgumentParser) -> None:
    add_fit_options(parser)
    add, draws = parser.add_argument, UncertaintySettings.draws
    add("--method", action="append", choices=_METHODS, help="may be repeated (default: bootstrap)")
    add_resampling_options(parser, UncertaintySettings.samples)
    add("--draws", type=int, default=draws, metavar="N", help=f"of assumptions (default: {draws})")


def _describe(result: Analysis) -> dict[str, Any]:
    if isinstance(result, ProfileResult):
        ends = {
            name: {"low": profile.low, "high": profile.high, "verdict": profile.verdict}
            for name, profile in result.profiles.items()
        }
        return {"intervals": ends, "warnings": result.warnings}
    intervals = {name: asdict(interval) for name, interval in result.intervals.items()}
    common = {"intervals": intervals, "failed": result.failed, "warnings": result.warnings}
    if isinstance(result, BootstrapResult):
        for name, interval in intervals.items():
            interval["optima"] = optima_covered(result, name)
        return common | {
            "block": result.block,
            "optimum_shares": optimum_shares(result).tolist(),
            "figures": {name: asdict(figure) for name, figure in result.figures.items()},
        }
    influence = {name: dict(causes) for name, causes in result.influence.items()}
    return common | {"ranges": dict(result.ranges), "influence": influence}


def run(args: argparse.Namespace) -> int:
    settings = UncertaintySettings(args.samples, args.block, args.draws, ranges_from(args))
    methods = list(dict.fromkeys(args.method or ["bootstrap"]))
    scenario, project = scenario_from(args), project_from(args)
    assert project.data
    problem = pose(project.data, scenario, settings_from(args))
    if "sensitivity" in methods:
        chosen_ranges(problem, settings.ranges)  # Refuse a bad range before the long work.
    elif settings.ranges:
        raise InputError("--range needs --method sensitivity.")
    with progress_line() as monitor:
        steps = len(methods) + 1
        parts = [monitor.part(step / steps, (step + 1) / steps) for step in range(steps)]
        fit = Solver(args.effort, args.seed, project.population).solve(problem, parts.pop(0))
        results = {
            method: _METHODS[method](fit, settings, part)
            for method, part in zip(methods, parts, strict=True)
        }
    project = with_fit(project.having(settings), fit)
    print_warnings(fit.warnings)
    for record in results.values():
        print_warnings(record.warnings)
        project = project.having(record)
    print_json({"fit": describe(fit)} | {m: _describe(result) for m, result in results.items()})
    save_if_asked(args, project)
    return 0
