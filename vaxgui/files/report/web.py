"""The report as one HTML file that needs no other."""

import base64
from collections.abc import Mapping

from jinja2 import Environment, StrictUndefined

from vaxgui.exhibits.plot import Plot
from vaxgui.files.report.blocks import Report
from vaxgui.files.text import printable
from vaxgui.locations import RESOURCES


def typeset(report: Report, drawings: Mapping[Plot, bytes]) -> bytes:
    templates = Environment(
        autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    template = templates.from_string((RESOURCES / "report.html").read_text(encoding="utf-8"))
    images = {plot: base64.b64encode(svg).decode() for plot, svg in drawings.items()}
    return printable(template.render(report=report, images=images)).encode()
