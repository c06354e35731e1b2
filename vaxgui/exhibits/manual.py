"""The parts of the manual that come from the declarations, as Markdown."""

from vaxgui.core.common.wording import number
from vaxgui.core.models.model import Model
from vaxgui.core.models.parameters import DISEASE_EQUATIONS, Parameter
from vaxgui.core.models.values import settable


def equations(model: Model) -> tuple[str, ...]:
    return (*(DISEASE_EQUATIONS if model.disease else ()), *model.equations)


def parameter_table(parameters: list[Parameter]) -> str:
    rows = (
        f"| `{p.name}` | {p.title} | {p.unit} | {number(p.default, 6)} "
        f"| {number(p.limits[0])} to {number(p.limits[1])} | {p.help} |"
        for p in parameters
    )
    heading = "| Name | Parameter | Unit | Default | Limits | Meaning |\n|---|---|---|---|---|---|"
    return "\n".join([heading, *rows])


def introduction(model: Model, lines: tuple[str, ...]) -> str:
    block = "\n".join(f"    {line}" for line in lines)
    return f"{model.summary}\n\n{block}\n\nSource: {model.source}."


def model_page(model: Model) -> str:
    table = parameter_table(list(settable(model)))
    return f"# {model.label}\n\n{introduction(model, equations(model))}\n\n{table}\n"
