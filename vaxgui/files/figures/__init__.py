"""Plots as PNG, SVG and PDF files. matplotlib is imported when the first one is drawn."""

from collections.abc import Sequence
from pathlib import Path

from vaxgui.core.common.progress import Monitor
from vaxgui.core.errors import InputError
from vaxgui.exhibits.plot import Plot
from vaxgui.files.atomic import write_atomically
from vaxgui.files.figures.options import FORMATS, FigureOptions

_DEFAULT = FigureOptions()


def figure_files(
    plots: Sequence[Plot], kinds: Sequence[str], options: FigureOptions, monitor: Monitor
) -> dict[str, bytes]:
    """One figure, with a lettered panel for each plot, in each of some FORMATS."""
    from vaxgui.files.figures.drawing import render

    if not plots:
        raise InputError("A figure needs at least one plot.")
    return render(plots, kinds, options, monitor)


def figure_bytes(
    plots: Sequence[Plot],
    kind: str,
    options: FigureOptions = _DEFAULT,
    monitor: Monitor | None = None,
) -> bytes:
    return figure_files(plots, [kind], options, monitor or Monitor())[kind]


def save_figure(plots: Sequence[Plot], path: Path, options: FigureOptions = _DEFAULT) -> None:
    kind = path.suffix.lower().removeprefix(".")
    if kind not in FORMATS:
        raise InputError(
            f"The name of a figure ends in .png, .svg or .pdf; “{path.name}” does not."
        )
    write_atomically(path, figure_bytes(plots, kind, options))
