"""What the export buttons and the Export menu do."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtGui import QGuiApplication, QImage
from PySide6.QtWidgets import QFileDialog, QMenu, QWidget

from vaxgui.document.document import Document
from vaxgui.exhibits.plot import Plot
from vaxgui.exhibits.table import Table
from vaxgui.files.figures import figure_bytes, save_figure
from vaxgui.files.tables import save_csv, table_of
from vaxgui.widgets.common.messages import MessageBar


def _save(parent: QWidget, name: str, filters: str, write: Callable[[Path], None]) -> None:
    path, _ = QFileDialog.getSaveFileName(parent, "Export", name, filters)
    messages = parent.window().findChild(MessageBar, "window-messages")
    if path and messages:
        with messages.catching("export"):
            write(Path(path))


def export_plot(parent: QWidget, plot: Plot) -> None:
    _save(
        parent, f"{plot.key}.png", "Figures (*.png *.svg *.pdf)", lambda p: save_figure([plot], p)
    )


def export_table(parent: QWidget, table: Table) -> None:
    _save(parent, f"{table.key}.csv", "CSV (*.csv)", lambda path: save_csv(table, path))


def export_plot_numbers(parent: QWidget, plot: Plot) -> None:
    export_table(parent, table_of(plot))


def copy_plot(plot: Plot) -> None:
    QGuiApplication.clipboard().setImage(QImage.fromData(figure_bytes([plot], "png")))


def fill_export_menu(menu: QMenu, window: QWidget, document: Document) -> None:
    from vaxgui.core.simulation import simulate
    from vaxgui.exhibits.explore import yearly_table

    menu.addAction(
        "The scenario's yearly numbers…",
        lambda: export_table(
            window, yearly_table(simulate(document.scenario, document.project.data))
        ),
    )
