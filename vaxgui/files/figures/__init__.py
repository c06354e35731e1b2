"""Plots as PNG, SVG and PDF files. matplotlib is imported when the first one is drawn."""

from collections.abc import Sequence
from pathlib import Path

from vaxgui.core.common.progress import Monitor
from vaxgui.core.errors import InputError
from vaxgui.exhibits.plot import Plot
from vaxgui.files.atomic import write_atomically
from vaxgui.files.figures.options import FORMATS, FigureOptions

_DEFAULT = FigureOptions()


def files_of_figures(
    figures: Sequence[tuple[Sequence[Plot], FigureOptions]], kinds: Sequence[str], monitor: Monitor
) -> list[dict[str, bytes]]:
    """Each figure, with a lettered panel for each of its plots, in each of some FORMATS."""
    from vaxgui.files.figures.formats import render

    if not all(plots for plots, _ in figures):
        raise InputError("A figure needs at least one plot.")
    return render(figures, kinds, monitor)


def figure_bytes(
    plots: Sequence[Plot],
    kind: str,
    options: FigureOptions = _DEFAULT,
    monitor: Monitor | None = None,
) -> bytes:
    return files_of_figures([(plots, options)], [kind], monitor or Monitor())[0][kind]


def save_figure(plots: Sequence[Plot], path: Path, options: FigureOptions = _DEFAULT) -> None:
    kind = path.suffix.lower().removeprefix(".")
    if kind not in FORMATS:
        raise InputError(
            f"The name of a figure ends in .png, .svg or .pdf; “{path.name}” does not."
        )
    write_atomically(path, figure_bytes(plots, kind, options))
