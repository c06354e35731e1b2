"""The options that describe a scenario, which several commands share."""

import argparse
from dataclasses import replace

from vaxgui.core.errors import InputError
from vaxgui.core.models import MODELS
from vaxgui.core.models.model import MOST_SCARES
from vaxgui.core.models.parameters import PRESETS
from vaxgui.core.models.risk import SHAPES
from vaxgui.core.scenarios import edits
from vaxgui.core.scenarios.scenario import READINGS, Scenario, checked_years


def add_scenario_options(parser: argparse.ArgumentParser, *, with_model: bool = True) -> None:
    add = parser.add_argument
    if with_model:
        models = ", ".join(MODELS)
        add("--model", default="norms", metavar="M", help=f"{models} (default: norms)")
        add("--shape", type=int, choices=SHAPES, default=1, help="the scare's shape (default: 1)")
    add(
        "--scares",
        type=int,
        choices=range(1, MOST_SCARES + 1),
        help="how many (default: 1; a balanced fit goes by the evidence)",
    )
    add("--set", action="append", default=[], metavar="NAME=VALUE", help="fix a parameter")
    add("--years", type=year_range, metavar="A:B", help="the first and the last year")
    add("--preset", choices=PRESETS, help="a disease's values, before any --set")
    add("--reading", choices=READINGS, default="end", help="when in a year coverage is taken")
    add(
        "--risk-point",
        action="append",
        default=[],
        metavar="YEAR:RISK",
        help="a point of a free-form risk curve, which replaces the scare",
    )
    add(
        "--historical-start",
        type=int,
        metavar="YEAR",
        help="begin in 1850, with the vaccine arriving in YEAR",
    )


def number_pair(text: str, form: str) -> tuple[float, float]:
    try:
        first, second = map(float, text.split(":"))
    except ValueError:
        raise InputError(f"“{text}” is not two numbers of the form {form}.") from None
    return first, second


def year_range(text: str) -> tuple[int, int]:
    try:
        return checked_years(number_pair(text, "1967:2010"))  # type: ignore[arg-type]
    except InputError as error:
        raise argparse.ArgumentTypeError(str(error).removesuffix(".")) from None


def set_values(args: argparse.Namespace) -> dict[str, float]:
    values = {}
    for assignment in args.set:
        name, _, text = assignment.partition("=")
        try:
            values[name.strip()] = float(text)
        except ValueError:
            raise InputError(
                f"--set {assignment} is not of the form NAME=NUMBER, such as kappa=1.69."
            ) from None
    return values


def scenario_from(
    args: argparse.Namespace,
    model: str | None = None,
    shape: int | None = None,
    values: dict[str, float] | None = None,
    *,
    fitting: bool = True,
) -> Scenario:
    """`model`, `shape` and `values` stand in for --model, --shape and --set."""
    scenario = Scenario(model or args.model, reading=args.reading)
    if args.years:
        scenario = replace(scenario, years=args.years)
    if args.preset:
        scenario = edits.with_preset(scenario, args.preset)
    if args.historical_start is not None:
        scenario = edits.with_historical_start(scenario, args.historical_start)
    if args.scares:
        scenario = edits.with_scare_count(scenario, args.scares)
    scenario = edits.with_shape(scenario, shape or args.shape)
    if args.risk_point:
        points = tuple(number_pair(point, "YEAR:RISK") for point in args.risk_point)
        scenario = replace(scenario, risk_points=points)
    given = set_values(args) if values is None else values
    return edits.with_fixed_values(scenario, given) if fitting else scenario.with_values(**given)
