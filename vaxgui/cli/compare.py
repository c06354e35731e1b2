"""`vaxgui compare`."""

import argparse
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from vaxgui.cli.fit import add_fit_options, describe, project_from, save_if_asked, settings_from
from vaxgui.cli.options import scenario_from, set_values
from vaxgui.cli.output import print_json, print_warnings, progress_line
from vaxgui.core.comparing.ranking import Standing, standings
from vaxgui.core.comparing.records import STUDIES, USUAL_MODELS, CompareSettings, Comparison
from vaxgui.core.comparing.running import run_study
from vaxgui.core.comparing.studies import Basis, models_of
from vaxgui.core.errors import InputError
from vaxgui.core.models import MODELS
from vaxgui.core.models.model import with_scares
from vaxgui.core.models.risk import SHAPES
from vaxgui.core.models.values import parameter_named, settable
from vaxgui.exhibits.compare import name_of

_NOTABLE_WEIGHT = 0.05


def configure(parser: argparse.ArgumentParser) -> None:
    add_fit_options(parser, with_model=False)
    add, usual = parser.add_argument, ", ".join(USUAL_MODELS)
    add("--model", action="append", metavar="M", help=f"repeatable (default: {usual})")
    add("--shape", action="append", type=int, choices=SHAPES, help="repeatable (default: 1)")
    add("--study", choices=STUDIES, default=STUDIES[0], help="a ready-made set of fits")


def _describe(standing: Standing) -> dict[str, Any]:
    attempt, candidate = standing.attempt, standing.attempt.candidate
    failed = {"model": candidate.model, "shape": candidate.shape, "aicc": None}
    return (describe(attempt.fit) if attempt.fit else failed) | {
        "group": candidate.group,
        "delta_aicc": standing.delta,
        "akaike_weight": standing.weight,
        "error": attempt.failure or None,
    }


def _cautions(ranked: list[Standing], comparison: Comparison) -> Iterator[str]:
    """All checks of each group's best fit, and what fails the fits that come close to it."""
    for standing in ranked:
        attempt, texts = standing.attempt, [standing.attempt.failure]
        if attempt.fit:
            close = (standing.weight or 0) >= _NOTABLE_WEIGHT
            texts = [
                c.text for c in attempt.fit.checks if standing.rank == 1 or (close and c.fails)
            ]
        yield from (f"{name_of(attempt.candidate, comparison)}: {text}" for text in texts)


def run(args: argparse.Namespace) -> int:
    if args.study != STUDIES[0] and (args.model or args.shape):
        raise InputError(f"The study “{args.study}” chooses its own models and shapes.")
    if args.risk_point:
        raise InputError("A comparison fits the shapes 1 to 6, so it cannot use --risk-point.")
    choice = CompareSettings(
        args.study, tuple(args.model or USUAL_MODELS), tuple(args.shape or [1])
    )
    # A model with disease equations comes first, so that it can carry the preset to the others.
    models = sorted(
        (MODELS[name] for name in models_of(choice)), key=lambda m: (not m.has_cases, not m.risk)
    )
    models = [with_scares(m, args.scares or 1) if m.risk else m for m in models]
    values, settings = set_values(args), settings_from(args)
    for name in (*values, *settings.free):
        owner = next((m for m in models if name in (p.name for p in settable(m))), models[0])
        parameter = parameter_named(owner, name)
        for value in [values[name]] if name in values else settings.free[name] or ():
            parameter.checked(value)
    own = {p.name: values[p.name] for p in settable(models[0]) if p.name in values}
    scenario, project = scenario_from(args, models[0].name, 1, own), project_from(args)
    assert project.data
    basis = Basis(
        project.data, scenario, settings, {n: v for n, v in values.items() if n not in own}
    )
    with progress_line() as monitor:
        comparison = run_study(basis, choice, project.population, monitor)
    failed = [attempt for attempt in comparison.attempts if not attempt.fit]
    if len(failed) == len(comparison.attempts):
        raise InputError(failed[0].failure)
    ranked = standings(comparison)
    print_warnings(_cautions(ranked, comparison))
    print_json([_describe(standing) for standing in ranked])
    save_if_asked(args, replace(project, scenario=scenario).having(choice).having(comparison))
    return 0
