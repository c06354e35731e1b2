"""The scenario as a Python script that uses only the public interface."""

import math
import textwrap
from pathlib import Path

from vaxgui.core.data.observations import usable
from vaxgui.core.project import Project
from vaxgui.core.scenarios.scenario import Scenario, model_of
from vaxgui.files.atomic import write_atomically
from vaxgui.version import __version__

_OPTIONS = ("shape", "scares", "risk_points", "reading", "vaccine_year")
_PRINTING = """\
print("year,coverage,incidence")
for row in zip(run.years, run.coverage, run.incidence):
    print(*row, sep=",")
"""


def save_script(project: Project, path: Path) -> None:
    scenario, model = project.scenario, model_of(project.scenario)
    plain = Scenario(scenario.model)
    lines = [
        f"# Written by vaxgui {__version__}. Prints yearly coverage and incidence as CSV.",
        "import vaxgui",
        "",
        # As a literal, so that no name can become code.
        f"name = {project.name!r}",
        "scenario = vaxgui.Scenario(",
        f'    "{scenario.model}",',
        "    {",
        *(
            f'        "{p.name}": {scenario.parameters[p.name]!r},  # {p.title} {p.unit}'.rstrip()
            for p in model.parameters
        ),
        "    },",
        f"    years={scenario.years},",
        *(
            f"    {option}={getattr(scenario, option)!r},"
            for option in _OPTIONS
            if getattr(scenario, option) != getattr(plain, option)
        ),
        ")",
        *_running(project),
        "",
        _PRINTING,
    ]
    write_atomically(path, "\n".join(lines).encode())


def _running(project: Project) -> list[str]:
    if model_of(project.scenario).sees != "data" or project.data is None:
        return ["run = vaxgui.simulate(scenario)"]
    first, last = project.scenario.years
    cases = usable(project.data, "incidence", (first, last)).tolist()
    listed = ", ".join("None" if math.isnan(value) else repr(value) for value in cases)
    return [
        "cases = [",
        textwrap.indent(textwrap.fill(listed, 84, break_on_hyphens=False), "    "),
        "]",
        f"data = vaxgui.Observations(range({first}, {last + 1}), incidence=cases)",
        "run = vaxgui.simulate(scenario, data)",
    ]
