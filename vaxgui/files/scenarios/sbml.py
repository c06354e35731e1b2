"""The scenario as SBML Level 3 Version 1: global quantities, their rules, and events."""

from pathlib import Path
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from vaxgui.core.models.formulas import Formulas
from vaxgui.core.project import Project
from vaxgui.core.scenarios.scenario import model_of
from vaxgui.files.atomic import write_atomically
from vaxgui.files.scenarios.equations import equations_of
from vaxgui.files.scenarios.mathml import mathml
from vaxgui.files.text import printable
from vaxgui.version import __version__

_SECONDS_PER_YEAR = 365 * 86400
_COUNTER = "corners_passed"
_UNUSED_UNITS = ("substanceUnits", "extentUnits", "volumeUnits", "areaUnits", "lengthUnits")
_NAMES = {
    "year": "Calendar year",
    "S": "Susceptible share S",
    "I": "Infectious share I",
    "x": "Coverage x",
    "omega": "Perceived risk ω",
    "L": "Observed cases over their mean L",
    "beta_t": "Seasonal transmission rate",
    "infections": "Infections since the start, as a share of the population",
}


def save_sbml(project: Project, path: Path) -> None:
    equations = equations_of(project.scenario, project.data)
    # COPASI restarts its integrator at an event only if a state changes.
    equations.states[_COUNTER] = ("0", "0")
    root = Element(
        "sbml", xmlns="http://www.sbml.org/sbml/level3/version1/core", level="3", version="1"
    )
    model = SubElement(root, "model", id="scenario", name=printable(project.name), timeUnits="yr")
    model.attrib |= dict.fromkeys(_UNUSED_UNITS, "dimensionless")
    _add_notes(model, project, equations)
    year = SubElement(SubElement(model, "listOfUnitDefinitions"), "unitDefinition", id="yr")
    unit = {"kind": "second", "exponent": "1", "scale": "0", "multiplier": str(_SECONDS_PER_YEAR)}
    SubElement(SubElement(year, "listOfUnits"), "unit", unit)
    names = _NAMES | {
        p.name: f"{p.title} ({p.name})" for p in model_of(project.scenario).parameters
    }
    _add_quantities(model, equations, names)
    _add_rules(model, equations)
    _add_events(model, equations)
    indent(root)
    write_atomically(path, tostring(root, "UTF-8", xml_declaration=True))


def _add_notes(model: Element, project: Project, equations: Formulas) -> None:
    source = model_of(project.scenario)
    duration = project.scenario.years[1] + 1 - equations.origin
    body = SubElement(SubElement(model, "notes"), "body", xmlns="http://www.w3.org/1999/xhtml")
    for paragraph in (
        project.description,
        f"{source.label}: {source.summary} Source: {source.source}.",
        f"Time is in years since the start of {equations.origin}. Run it for {duration} years "
        "with a relative tolerance of 1e-10, and plot x, I and S against year.",
        f"Written by vaxgui {__version__}.",
    ):
        if paragraph:
            SubElement(body, "p").text = printable(paragraph)


def _add_quantities(model: Element, equations: Formulas, names: dict[str, str]) -> None:
    quantities = SubElement(model, "listOfParameters")
    values = equations.constants
    for name in (*equations.assignments, *equations.states, *values):
        constant = "true" if name in values else "false"
        quantity = SubElement(
            quantities, "parameter", id=name, name=names.get(name, name), constant=constant
        )
        if name in values:
            quantity.set("value", repr(float(values[name])))


def _add_rules(model: Element, equations: Formulas) -> None:
    firsts = SubElement(model, "listOfInitialAssignments")
    for name, (first, _) in equations.states.items():
        SubElement(firsts, "initialAssignment", symbol=name).append(mathml(first))
    rules = SubElement(model, "listOfRules")
    for name, formula in equations.assignments.items():
        SubElement(rules, "assignmentRule", variable=name).append(mathml(formula))
    for name, (_, rate) in equations.states.items():
        SubElement(rules, "rateRule", variable=name).append(mathml(rate))


def _add_events(model: Element, equations: Formulas) -> None:
    """An event makes the integrator stop at each corner, so that it cannot step over a scare."""
    events = SubElement(model, "listOfEvents")
    for number, year in enumerate(equations.corners, 1):
        event = SubElement(events, "event", id=f"corner_{number}", useValuesFromTriggerTime="false")
        trigger = SubElement(event, "trigger", initialValue="true", persistent="true")
        trigger.append(mathml(f"time >= {year} - {equations.origin}"))
        assignments = SubElement(event, "listOfEventAssignments")
        count = SubElement(assignments, "eventAssignment", variable=_COUNTER)
        count.append(mathml(f"{_COUNTER} + 1"))
