"""`vaxgui simulate`."""

import argparse
from dataclasses import replace

from vaxgui.cli.options import add_scenario_options, scenario_from, set_values
from vaxgui.cli.output import print_csv, print_warnings
from vaxgui.cli.read import add_read_options, load
from vaxgui.core.errors import InputError
from vaxgui.core.fitting.problem import default_years
from vaxgui.core.runs.simulation import simulate
from vaxgui.core.scenarios.edits import active_parameters
from vaxgui.core.scenarios.scenario import model_of


def configure(parser: argparse.ArgumentParser) -> None:
    add_scenario_options(parser)
    # Only the models that the observed cases drive need files.
    add_read_options(parser, required=False)


def run(args: argparse.Namespace) -> int:
    scenario = scenario_from(args, fitting=False)
    data = load(args)[0] if args.files else None
    if data and not args.years:
        scenario = replace(scenario, years=default_years(data, scenario))
    model = model_of(scenario)
    if model.sees == "data" and not data:
        raise InputError(f"The model “{model.name}” is driven by observed cases; name a data file.")
    active = {parameter.name for parameter in active_parameters(scenario)} | set(model.constants)
    print_warnings(
        f"{name} has no effect on this scare" for name in set_values(args).keys() - active
    )
    result = simulate(scenario, data)
    rows = zip(result.years, result.coverage, result.incidence, strict=True)
    print_csv(("year", "coverage", "incidence"), rows)
    return 0
