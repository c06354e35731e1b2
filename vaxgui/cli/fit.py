"""`vaxgui fit`, and the options that the other fitting commands share with it."""

import argparse
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

from vaxgui.cli.options import add_scenario_options, number_pair, scenario_from, set_values
from vaxgui.cli.output import print_json, print_warnings, progress_line
from vaxgui.cli.read import add_read_options, load
from vaxgui.core.data.observations import SERIES
from vaxgui.core.fitting.problem import (
    EFFORTS,
    OBJECTIVES,
    SERIES_CHOICES,
    STARTS,
    Bounds,
    FitSettings,
    pose,
)
from vaxgui.core.fitting.project_fit import with_fit
from vaxgui.core.fitting.result import FitResult, Optimum
from vaxgui.core.fitting.solve import Solver
from vaxgui.core.models.parameters import DEFAULT_POPULATION, POPULATION
from vaxgui.core.project import Project
from vaxgui.exhibits.fit import check_text
from vaxgui.files.reading.diseases import better_preset


def add_fit_options(parser: argparse.ArgumentParser, *, with_model: bool = True) -> None:
    add_read_options(parser)
    add_scenario_options(parser, with_model=with_model)
    add = parser.add_argument
    add(
        "--free",
        action="append",
        default=[],
        metavar="NAME[=LOW:HIGH]",
        help="fit this parameter too, or within these bounds",
    )
    add(
        "--objective",
        choices=OBJECTIVES,
        default="papers",
        help="balanced weighs each series by its own noise (default: papers)",
    )
    add("--start", choices=STARTS, help="at rest, or free (default: the objective's)")
    add("--weight", type=float, default=1.0, metavar="W", help="of incidence (default: 1)")
    add("--series", choices=SERIES_CHOICES, default="both", help="what to fit (default: both)")
    add("--effort", choices=EFFORTS, default="standard", help="of the search (default: standard)")
    add("--seed", type=int, default=0, metavar="N", help="of the search (default: 0)")
    add("--population", type=float, default=DEFAULT_POPULATION, metavar="N", help="in people")
    add("--save", type=Path, metavar="PROJECT", help="also write a .vaxproj file")


def settings_from(args: argparse.Namespace) -> FitSettings:
    free: dict[str, Bounds | None] = {}
    for request in args.free:
        name, has_bounds, bounds = request.partition("=")
        free[name.strip()] = number_pair(bounds, "LOW:HIGH") if has_bounds else None
    fixed = frozenset(set_values(args))
    search = args.weight, args.series, args.effort, args.seed
    return FitSettings(args.years, fixed, free, *search, args.objective, args.scares, args.start)


def project_from(args: argparse.Namespace) -> Project:
    """The data, how it was read, and the fit's settings."""
    settings, population = settings_from(args), POPULATION.checked(args.population)
    data, record = load(args)
    name = Path(args.files[0]).stem
    return Project(name, data=data, population=population, records=(record, settings))


def save_if_asked(args: argparse.Namespace, project: Project) -> None:
    if args.save:
        from vaxgui.files.projects import save_project

        save_project(project, args.save)


def _describe_optimum(optimum: Optimum) -> dict[str, Any]:
    scores = ("objective", "rss_coverage", "rss_incidence", "aicc", "aicc_coverage")
    more = ("reporting_rate", "case_scale", "background", "knife_edge")
    return {"parameters": dict(optimum.scenario.parameters)} | {
        name: getattr(optimum, name) for name in (*scores, *more)
    }


def describe(result: FitResult) -> dict[str, Any]:
    scenario = result.best.scenario
    return {
        "model": scenario.model,
        "shape": scenario.shape,
        "scares": scenario.scares,
        "years": scenario.years,
        "objective_name": result.problem.objective,
        **_describe_optimum(result.best),
        "free": list(result.free),
        "at_rest": list(result.problem.tied),
        "bounds": dict(result.free),
        "effort": result.effort,
        "seed": result.seed,
        "optima": [_describe_optimum(optimum) for optimum in result.optima],
        "warnings": result.warnings,
        "checks": [asdict(check) for check in result.checks],
        "passes": {series: result.passes(series) for series in SERIES},
    }


def configure(parser: argparse.ArgumentParser) -> None:
    add_fit_options(parser)


def run(args: argparse.Namespace) -> int:
    scenario, project = scenario_from(args), project_from(args)
    assert project.data
    if disease := better_preset(replace(project, scenario=scenario)):
        print_warnings([f"These data look like {disease}; --preset {disease} sets its values."])
    problem = pose(project.data, scenario, settings_from(args))
    with progress_line() as monitor:
        result = Solver(args.effort, args.seed, project.population).solve(problem, monitor)
    print_warnings([check_text(check) for check in result.checks])
    print_json(describe(result))
    save_if_asked(args, with_fit(project, result))
    return 0
