"""Figures as the bytes of PNG, SVG and PDF files."""

import io
import re
import threading
import warnings
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import matplotlib
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.figure import Figure
from matplotlib.image import imsave

from vaxgui.core.common.progress import Monitor
from vaxgui.exhibits.palette import LIGHT
from vaxgui.exhibits.plot import Plot
from vaxgui.files.figures.drawing import draw_figure
from vaxgui.files.figures.lettering import font_families
from vaxgui.files.figures.options import FigureOptions
from vaxgui.files.fonts import FAMILY
from vaxgui.version import __version__

# matplotlib's settings and fonts are shared by all threads.
_ONE_AT_A_TIME = threading.Lock()
# In a vector file, only the cells of a map are pixels.
_MAP_DPI = 300
_CREATOR = f"vaxgui {__version__}"
_SVG_FAMILIES = re.compile(rf"""(<text [^>]*?'{FAMILY}')(?:, '[^']*')*""".encode())


def render(
    figures: Sequence[tuple[Sequence[Plot], FigureOptions]], kinds: Sequence[str], monitor: Monitor
) -> list[dict[str, bytes]]:
    """The files hold no date, so that the same figures give the same bytes."""
    made: dict[str, list[bytes]] = {"svg": []}
    # Embedding a font takes longer than drawing a figure, so all PDFs start as one document.
    document, images = io.BytesIO(), []
    pages = PdfPages(document)
    with ThreadPoolExecutor(1) as beside:
        for done, (plots, options) in enumerate(figures):
            with _settings(plots, options.size.text):
                monitor.report(done / len(figures), f"Drawing figure {done + 1} of {len(figures)}")
                figure = draw_figure(plots, options)
                if "png" in kinds:
                    options.pixels(len(plots))
                    images.append(beside.submit(_png, _pixels(figure, options.dpi), options.dpi))
                if "svg" in kinds:
                    made["svg"].append(_svg(figure))
                if "pdf" in kinds:
                    pages.savefig(figure, dpi=_MAP_DPI)
        if figures and "pdf" in kinds:
            monitor.check()
            with _settings((), FigureOptions.size.text):
                pages.close()
            made["pdf"] = list(_single_pages(document))
        made["png"] = [image.result() for image in images]
    return [{kind: made[kind][number] for kind in kinds} for number in range(len(figures))]


def _pixels(figure: Figure, dpi: float) -> memoryview:
    figure.set_dpi(dpi)
    canvas = FigureCanvasAgg(figure)
    canvas.draw()
    return canvas.buffer_rgba()


def _png(pixels: memoryview, dpi: float) -> bytes:
    """This leaves the interpreter free, so the next figure is drawn meanwhile."""
    content, details = io.BytesIO(), {"Software": _CREATOR}
    quick = {"compress_level": 3}
    imsave(
        content, pixels, format="png", origin="upper", dpi=dpi, metadata=details, pil_kwargs=quick
    )
    return content.getvalue()


def _svg(figure: Figure) -> bytes:
    content = io.BytesIO()
    figure.savefig(
        content, format="svg", dpi=_MAP_DPI, metadata={"Creator": _CREATOR, "Date": None}
    )
    # The reader's system has other fonts than ours, and finds one for a rare letter by itself.
    return _SVG_FAMILIES.sub(rb"\1, Arial, Helvetica, sans-serif", content.getvalue())


def _single_pages(document: io.BytesIO) -> Iterator[bytes]:
    from pypdf import PdfReader, PdfWriter
    from pypdf.generic import DictionaryObject, NameObject

    for page in PdfReader(document).pages:
        # The pages share one list of images, patterns and fonts; each keeps those that it names.
        drawing = page.get_contents()
        assert drawing is not None
        named = set(re.findall(r"/\w+", drawing.get_data().decode("latin-1")))
        page[NameObject("/Resources")] = DictionaryObject(
            (kind, DictionaryObject(pair for pair in listed.items() if pair[0] in named))
            for kind, entry in page["/Resources"].items()  # type: ignore[attr-defined]
            if isinstance(listed := entry.get_object(), DictionaryObject)
        )
        writer, content = PdfWriter(), io.BytesIO()
        writer.pdf_header = "%PDF-1.4"
        writer.add_page(page)
        writer.add_metadata({"/Creator": _CREATOR})
        writer.write(content)
        yield content.getvalue()


@contextmanager
def _settings(plots: Sequence[Plot], text: float) -> Iterator[None]:
    with _ONE_AT_A_TIME, matplotlib.rc_context(), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        matplotlib.rcdefaults()
        matplotlib.rcParams.update(
            {
                "font.family": font_families(list(plots)),
                "text.color": LIGHT["ink"],
                "text.parse_math": False,
                # Unhinted text takes the same room at every resolution.
                "text.hinting": "no_hinting",
                "hatch.linewidth": text / 24,
                "svg.fonttype": "none",
                "svg.hashsalt": "vaxgui",
                "pdf.fonttype": 42,
            }
        )
        yield
