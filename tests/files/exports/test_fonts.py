import io
import re

import pytest
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen
from matplotlib.font_manager import fontManager
from pypdf import PdfReader
from reportlab.platypus import SimpleDocTemplate

from vaxgui.exhibits.plot import Axis, Plot
from vaxgui.files import fonts
from vaxgui.files.figures import figure_bytes
from vaxgui.files.report import pdf_text

PLOT = Plot("key", "北京 and δ", Axis("x"), Axis("y"), ())


def forget_fonts():
    fonts._system_fonts.cache_clear()
    fontManager._findfont_cached.cache_clear()


@pytest.fixture
def no_system_fonts(monkeypatch):
    own = [font for font in fontManager.ttflist if "mpl-data" in font.fname]
    monkeypatch.setattr(fontManager, "ttflist", own)
    forget_fonts()
    yield
    forget_fonts()


@pytest.fixture
def chinese_font(no_system_fonts, tmp_path):
    pen = TTGlyphPen(None)
    pen.moveTo((0, 0))
    pen.lineTo((500, 900))
    pen.lineTo((900, 0))
    pen.closePath()
    names = [".notdef", "north", "capital"]
    font = FontBuilder(1000)
    font.setupGlyphOrder(names)
    font.setupCharacterMap({ord("北"): "north", ord("京"): "capital"})
    font.setupGlyf(dict.fromkeys(names, pen.glyph()))
    font.setupHorizontalMetrics(dict.fromkeys(names, (1000, 0)))
    font.setupHorizontalHeader(ascent=900, descent=-100)
    font.setupNameTable({"familyName": "Microsoft YaHei", "styleName": "Regular", "psName": "Han"})
    font.setupOS2(fsType=0)
    font.setupPost()
    font.save(tmp_path / "han.ttf")
    fontManager.addfont(tmp_path / "han.ttf")


def fonts_and_text(pdf):
    (page,) = PdfReader(io.BytesIO(pdf)).pages
    names = {font["/BaseFont"].split("+")[-1] for font in page["/Resources"]["/Font"].values()}
    return names, page.extract_text()


def test_svg_leaves_rare_letters_to_the_readers_system(chinese_font):
    svg = figure_bytes([PLOT], "svg").decode()
    assert "北京 and δ" in svg
    families = set(re.findall(r"font-family: ([^;\"]*)", svg))
    assert families == {"'DejaVu Sans', Arial, Helvetica, sans-serif"}


def test_a_pdf_figure_takes_rare_letters_from_a_system_font(chinese_font):
    names, text = fonts_and_text(figure_bytes([PLOT], "pdf"))
    assert "Han" in names
    assert "北京" in text


def test_the_report_takes_rare_letters_from_a_system_font(chinese_font):
    pdf_text.load_fonts()
    content = io.BytesIO()
    SimpleDocTemplate(content).build([pdf_text.paragraph("北京 <i> δ", "title", "京")])
    names, text = fonts_and_text(content.getvalue())
    assert {"Han", "DejaVuSans-Bold"} <= names
    assert "北京 <i> δ" in text
    assert pdf_text.letter_warnings(PLOT) == []


def test_letters_that_the_pdf_cannot_show_are_named(no_system_fonts):
    (warning,) = pdf_text.letter_warnings(PLOT)
    assert "show as boxes: 京 北." in warning
    (warning,) = pdf_text.letter_warnings(("Ísland", "مصر"))
    assert "right to left" in warning
    assert pdf_text.letter_warnings(("Україна, Ελλάδα, Việt Nam\n", "S₀ ≥ 10⁻⁴")) == []
