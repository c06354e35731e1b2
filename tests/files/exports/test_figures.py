import io
from dataclasses import replace
from typing import get_args
from xml.etree import ElementTree

import matplotlib
import numpy as np
import pytest
from PIL import Image
from pypdf import PdfReader

from vaxgui import InputError
from vaxgui.core.common.progress import Monitor
from vaxgui.exhibits import plot as p
from vaxgui.files.figures import figure_bytes, files_of_figures, save_figure
from vaxgui.files.figures.options import SIZES, FigureOptions
from vaxgui.files.tables import table_of

NAMES = ("=1+1", "<b>x</b>", "$a_b$", "_δ and σ")
X, Y = np.array([1970.0, 1971, 1972]), np.array([0.1 + 0.2, np.nan, 0.7])
EVERY_LAYER = p.Plot(
    "every-layer",
    "Title $a_b$",
    p.YEAR_AXIS,
    p.Axis("Coverage", "percent"),
    (
        p.Cells("Map", (1970, 1972), (0, 1), np.array([[0, np.nan]]), (("Calm", "sky"),)),
        p.Spans("Scare", X[:1], X[1:2]),
        p.Band(NAMES[0], X, Y / 2, Y, "blue"),
        p.Line(NAMES[1], X, Y, "blue", arrows=2),
        p.Dots(NAMES[2], X, Y, "ink", tags=("E1", "", "E5")),
        p.Bars(NAMES[3], X, Y, "red"),
        p.Guide("Threshold", "y", 0.94),
    ),
)
SHADED = p.Plot(
    "shaded",
    "Shaded",
    p.Axis("δ", log=True),
    p.Axis("", categories=("first", "second")),
    (p.Cells("Lowest", (1e-6, 1e-2), (-0.5, 1.5), np.eye(2), percent=True),),
)
SMALL = FigureOptions(SIZES["one-column"], dpi=100)


def image_of(plot):
    return Image.open(io.BytesIO(figure_bytes([plot], "png", SMALL)))


def test_the_example_has_every_kind_of_layer():
    assert {type(layer) for layer in EVERY_LAYER.layers} == set(get_args(p.Layer))


def test_svg_holds_names_as_real_text(tmp_path):
    save_figure([EVERY_LAYER, SHADED], tmp_path / "figure.SVG")
    texts = {
        node.text for node in ElementTree.parse(tmp_path / "figure.SVG").iterfind(".//{*}text")
    }
    assert {
        *NAMES,
        "(a) Title $a_b$",
        "(b) Shaded",
        "E5",
        "Calm",
        "1971",
        "10⁻⁴",
        "second",
    } <= texts


def test_pdf_has_the_physical_size_and_real_text(tmp_path):
    save_figure([EVERY_LAYER], tmp_path / "figure.pdf", FigureOptions(SIZES["slide"]))
    (page,) = PdfReader(tmp_path / "figure.pdf").pages
    assert (page.mediabox.width, page.mediabox.height) == pytest.approx((720, 405))
    assert all(name in page.extract_text() for name in NAMES)


def test_pdfs_drawn_together_each_hold_what_they_draw_and_no_more():
    plain = replace(EVERY_LAYER, layers=EVERY_LAYER.layers[2:])
    files = files_of_figures([([plain], SMALL), ([SHADED], SMALL)], ["pdf"], Monitor())
    (first,), (second,) = (PdfReader(io.BytesIO(file["pdf"])).pages for file in files)
    assert "Threshold" in first.extract_text()
    assert "Shaded" in second.extract_text()
    assert not first.images
    assert second.images


def test_png_has_its_resolution_and_is_white_whatever_the_users_settings():
    with matplotlib.rc_context({"savefig.facecolor": "black", "text.usetex": True}):
        image = image_of(EVERY_LAYER)
    assert image.size == SMALL.pixels(1) == (334, 283)
    assert image.info["dpi"] == pytest.approx((100, 100), abs=0.01)
    assert image.getpixel((0, 0)) == (255, 255, 255, 255)


def test_a_scale_has_its_own_colours_and_ends_and_crowded_names_are_left_out():
    names = tuple(f"Place {number}" for number in range(200))
    values = np.repeat([[-5.0, 0, 5]], 200, axis=0)
    cells = p.Cells("", (0, 3), (-0.5, 199.5), values, ramp="red", opposite="blue", limits=(-1, 1))
    plot = p.Plot("map", "Map", p.Axis(""), p.Axis("", categories=names), (cells,))
    image = image_of(plot)
    across = [image.getpixel((x, 140))[:3] for x in (40, 140, 240)]
    np.testing.assert_allclose(across, [(0, 114, 178), (232, 237, 243), (213, 94, 0)], atol=2)
    assert b"Place" not in figure_bytes([plot], "svg", SMALL)


def test_years_in_a_narrow_panel_do_not_overlap():
    line = p.Line("", np.array([1997.0, 2026]), np.zeros(2), "blue")
    names = p.Axis("", categories=("Buckinghamshire and Oxfordshire",))
    years = replace(SHADED, x=p.YEAR_AXIS, y=names, layers=(line,))
    svg = ElementTree.fromstring(figure_bytes([years, SHADED], "svg", SMALL))
    lefts = [float(n.get("x")) for n in svg.iterfind(".//{*}text") if n.text.startswith("20")]
    assert len(lefts) > 1
    assert np.diff(lefts).min() > 18


def test_lines_that_differ_only_in_colour_get_marks():
    x = np.linspace(1970, 1980, 50)
    first = p.Line("One", x, x * 0, "blue")

    def marks(colour):
        lines = (first, replace(first, label="Two", y=x, colour=colour))
        svg = figure_bytes([replace(EVERY_LAYER, layers=lines)], "svg", SMALL)
        return svg.count(b"<use ")

    assert marks("green") >= marks("blue") + 8


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("values", [[], [0.0, 0.0], [np.nan, np.inf], [1e-300, 1.0]])
def test_a_log_plot_of_awkward_values_is_drawn(values):
    line = p.Line("A very long name " * 30, np.array(values), np.array(values), "red", arrows=1)
    log = p.Axis("I", log=True)
    assert image_of(p.Plot("log", "Log", log, log, (line,))).size == SMALL.pixels(1)


def test_what_cannot_be_a_figure_is_refused(tmp_path):
    with pytest.raises(InputError, match=r"ends in \.png"):
        save_figure([SHADED], tmp_path / "figure.bmp")
    with pytest.raises(InputError, match="too large"):
        huge = FigureOptions(replace(SIZES["slide"], width=1000), dpi=1200)
        save_figure([SHADED], tmp_path / "figure.png", huge)
    assert not list(tmp_path.iterdir())


def test_a_plots_numbers_are_exact():
    table = table_of(EVERY_LAYER)
    assert [c.title for c in table.columns] == ["Series", "Year", "Coverage (fraction)", "Value"]
    assert {
        ("Map", 1970.5, 0.5, "Calm"),
        ("Scare, to", 1971, None, None),
        ("=1+1, low", 1972, 0.35, None),
        ("<b>x</b>", 1970, 0.1 + 0.2, None),
        ("<b>x</b>", 1971, None, None),
        ("$a_b$", 1972, 0.7, "E5"),
        ("Threshold", None, 0.94, None),
    } <= set(table.rows)
    assert table_of(SHADED).rows[-1] == ("Lowest", pytest.approx(1e-3), "second", 1)
