"""Setting a model's parameter values, for one run or for many at once."""

import difflib
from typing import Any

import numpy as np

from vaxgui.core.errors import InputError
from vaxgui.core.models.model import Model
from vaxgui.core.models.parameters import (
    DAYS_PER_YEAR,
    DERIVE,
    DERIVED,
    DERIVED_FROM,
    Parameter,
    Values,
)

# Lets x0 = 0.93 pass beside q = 0.07, although 1 − 0.07 rounds below it.
_ROUNDING = 1e-12


def settable(model: Model) -> tuple[Parameter, ...]:
    """The model's parameters, with the analysts' names for β, γ and μ."""
    return (*(DERIVED if model.disease else ()), *model.parameters)


def parameter_named(model: Model, name: str) -> Parameter:
    records = {parameter.name: parameter for parameter in settable(model)}
    if name in records:
        return records[name]
    if name in model.constants:
        raise InputError(f"The model “{model.name}” holds {name} at {model.constants[name]:g}.")
    close = difflib.get_close_matches(str(name), records, n=1)
    hint = f"Did you mean {close[0]}? " if close else ""
    raise InputError(
        f"The model “{model.name}” has no parameter “{name}”. {hint}It has: {', '.join(records)}."
    )


def changed(values: Values, changes: Values) -> dict[str, Any]:
    """`values` after `changes`, in which R0, infectious_days and life_expectancy may stand."""
    result = {**values, **{name: value for name, value in changes.items() if name not in DERIVE}}
    if DERIVE.keys().isdisjoint(changes):
        return result
    for derived, stored in DERIVED_FROM.items():
        if derived in changes and stored in changes:
            raise InputError(f"{derived} and {stored} say the same thing; give only one of them.")
    r0 = changes["R0"] if "R0" in changes else DERIVE["R0"](result)
    if "infectious_days" in changes:
        result["gamma"] = DAYS_PER_YEAR / changes["infectious_days"]
    if "life_expectancy" in changes:
        result["mu"] = 1 / changes["life_expectancy"]
    if "beta" not in changes:
        result["beta"] = r0 * (result["mu"] + result["gamma"])
    return result


def constrained(model: Model, values: Values) -> dict[str, Any]:
    """`values`, each moved to the nearest that the others allow."""
    result = dict(values)
    for constraint in model.constraints:
        low, high = constraint.limits(result)
        result[constraint.name] = np.minimum(np.maximum(result[constraint.name], low), high)
    if model.disease:
        result["I0"] = np.minimum(result["I0"], 1 - result["S0"])
    return result


def checked(model: Model, given: Values) -> dict[str, float]:
    """Every value of the model: those given, and defaults for the rest."""
    changes = {
        name: parameter_named(model, name).checked(value)
        for name, value in given.items()
        if name not in model.constants or value != model.constants[name]
    }
    defaults = {parameter.name: parameter.default for parameter in model.parameters}
    values = changed({**defaults, **model.constants}, changes)
    for parameter in model.parameters:
        parameter.checked(values[parameter.name])
    for constraint in model.constraints:
        value, (low, high) = values[constraint.name], constraint.limits(values)
        if not low - _ROUNDING <= value <= high + _ROUNDING:
            limit = f"at least {low:g}" if value < low else f"at most {high:g}"
            raise InputError(
                f"{parameter_named(model, constraint.name).title} ({constraint.name}) is "
                f"{value:g}; it must be {limit}, because {constraint.reason}."
            )
    if model.disease and values["S0"] + values["I0"] > 1 + _ROUNDING:
        raise InputError(
            f"S0 = {values['S0']:g} and I0 = {values['I0']:g} add up to more than the whole "
            "population; together they must be at most 1."
        )
    return values
