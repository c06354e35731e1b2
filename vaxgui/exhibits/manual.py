"""The parts of the manual that come from the declarations, as Markdown."""

from vaxgui.core.models import MODELS
from vaxgui.core.models.model import DISEASE_EQUATIONS, Model
from vaxgui.core.parameters import Parameter
from vaxgui.core.values import settable
from vaxgui.exhibits.wording import number


def equations(model: Model) -> tuple[str, ...]:
    return (*(DISEASE_EQUATIONS if model.has_disease else ()), *model.equations)


def _parameter_table(parameters: list[Parameter]) -> str:
    rows = (
        f"| `{p.name}` | {p.title} | {p.unit} | {number(p.default, 6)} "
        f"| {number(p.limits[0])} to {number(p.limits[1])} | {p.help} |"
        for p in parameters
    )
    heading = "| Name | Parameter | Unit | Default | Limits | Meaning |\n|---|---|---|---|---|---|"
    return "\n".join([heading, *rows])


def _introduction(model: Model, lines: tuple[str, ...]) -> str:
    block = "\n".join(f"    {line}" for line in lines)
    return f"{model.summary}\n\n{block}\n\nSource: {model.source}."


def model_page(model: Model) -> str:
    table = _parameter_table(list(settable(model)))
    return f"# {model.label}\n\n{_introduction(model, equations(model))}\n\n{table}\n"


def all_models() -> str:
    """Every model in turn; a parameter is listed with the first model that has it."""
    listed: set[Parameter] = set()
    sections = []
    for model in MODELS.values():
        new = [parameter for parameter in settable(model) if parameter not in listed]
        listed.update(new)
        names = ", ".join(f"`{p.name}`" for p in model.parameters if p not in new)
        sections += [
            f"### `{model.name}`: {model.label}",
            _introduction(model, model.equations),
            *([f"As above: {names}."] if names else []),
            *([_parameter_table(new)] if new else []),
        ]
    return "\n\n".join(sections) + "\n"
