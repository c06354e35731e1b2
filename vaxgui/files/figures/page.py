"""A page to draw on, in points from its lower left corner.

It holds matplotlib's plain artists and no `Axes`, which would lay out its ticks and legend again
for each format, and take several times as long.
"""

from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.collections import QuadMesh
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.text import Text
from matplotlib.transforms import Affine2D, Bbox, TransformedBbox
from numpy.typing import ArrayLike

# The keywords of a line, or of a shape if "facecolor" is among them.
Style = dict[str, Any]


class Page:
    """What is drawn later lies on top. `clip` is the box that it is cut to."""

    def __init__(self, width: float, height: float) -> None:
        self.figure = Figure((width / 72, height / 72))
        self._points = Affine2D().scale(1 / 72) + self.figure.dpi_scale_trans

    def line(self, x: ArrayLike, y: ArrayLike, clip: Bbox | None = None, **style: Any) -> None:
        self._add(Line2D(x, y, **style), clip)

    def shape(self, outline: Path, clip: Bbox | None = None, **style: Any) -> None:
        # Some PDF viewers lose a hatching that is one with a translucent fill.
        self._add(PathPatch(outline, linewidth=0, **style | {"hatch": ""}), clip)
        if style.get("hatch"):
            self._add(PathPatch(outline, linewidth=0, **style | {"facecolor": "none"}), clip)

    def mesh(
        self, x: ArrayLike, y: ArrayLike, colours: ArrayLike, clip: Bbox | None = None
    ) -> None:
        """From the cells' edges, and their colours by [row, column, RGBA]."""
        corners, faces = np.stack(np.meshgrid(x, y), axis=-1), np.reshape(colours, (-1, 4))
        self._add(QuadMesh(corners, antialiased=False, facecolors=faces, rasterized=True), clip)

    def text(self, x: float, y: float, words: str, size: float, **style: Any) -> None:
        if words:
            self._add(Text(x, y, words, fontsize=size, rotation_mode="anchor", **style), None)

    def _add(self, artist: Artist, clip: Bbox | None) -> None:
        artist.set_transform(self._points)
        artist.set_zorder(1)
        if clip:
            artist.set_clip_box(TransformedBbox(clip, self._points))
        self.figure.add_artist(artist)


def rectangles(left: ArrayLike, bottom: ArrayLike, right: ArrayLike, top: ArrayLike) -> Path:
    """One outline round them all, without those that have a NaN."""
    sides = np.column_stack(np.broadcast_arrays(*np.atleast_1d(left, bottom, right, top)))
    corners = sides[~np.isnan(sides).any(axis=1)][:, [[0, 1], [2, 1], [2, 3], [0, 3]]]
    return Path.make_compound_path_from_polys(corners)
