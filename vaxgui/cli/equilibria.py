"""`vaxgui equilibria`."""

import argparse
from dataclasses import asdict

from vaxgui.cli.options import add_scenario_options, scenario_from
from vaxgui.cli.output import print_json, print_warnings
from vaxgui.core.regimes.equilibria import equilibria


def configure(parser: argparse.ArgumentParser) -> None:
    add_scenario_options(parser)


def run(args: argparse.Namespace) -> int:
    scenario = scenario_from(args)
    points = equilibria(scenario)
    print_warnings(
        f"the equilibria and their stability leave out the {name}"
        for name in ("seasonality", "lag")
        if scenario.value(name)
    )
    print_json(
        [
            asdict(point) | {"eigenvalues": [[z.real, z.imag] for z in point.eigenvalues]}
            for point in points
        ]
    )
    return 0
