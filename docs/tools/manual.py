"""Rewrites the end of docs/models.md from the declarations: `python -m docs.tools.manual`."""

from vaxgui.core.models import MODELS
from vaxgui.core.models.parameters import Parameter
from vaxgui.core.models.values import settable
from vaxgui.exhibits.manual import introduction, parameter_table
from vaxgui.locations import DOCS

PAGE = DOCS / "models.md"
_MARK = "<!-- What follows is written by docs/tools/manual.py. -->"


def current_page() -> str:
    """Every model in turn; a parameter is listed with the first model that has it."""
    sections = [PAGE.read_text(encoding="utf-8").partition(_MARK)[0] + _MARK]
    listed: set[Parameter] = set()
    for model in MODELS.values():
        new = [parameter for parameter in settable(model) if parameter not in listed]
        listed.update(new)
        sections += [f"### {model.label} (`{model.name}`)", introduction(model, model.equations)]
        if old := ", ".join(f"`{p.name}`" for p in model.parameters if p not in new):
            sections.append(f"As above: {old}.")
        if new:
            sections.append(parameter_table(new))
    return "\n\n".join(sections) + "\n"


if __name__ == "__main__":
    PAGE.write_text(current_page(), encoding="utf-8", newline="\n")
