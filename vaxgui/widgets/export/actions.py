"""What the export buttons and the Export menu do."""

from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path

from PySide6.QtCore import QLocale, QPoint, QSettings
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QMenu, QWidget

from vaxgui.core.common.progress import Monitor
from vaxgui.core.project import Project
from vaxgui.document.document import Document
from vaxgui.document.jobs import Job
from vaxgui.exhibits.plot import Plot
from vaxgui.exhibits.table import Table
from vaxgui.files import exports
from vaxgui.files.figures import figure_bytes
from vaxgui.files.scenarios.sbml import save_sbml
from vaxgui.files.scenarios.script import save_script
from vaxgui.files.tables import save_csv, table_of
from vaxgui.files.workbook import save_workbook
from vaxgui.widgets.common.exhibit_view import ExhibitView
from vaxgui.widgets.export.figure_dialog import FigureDialog, put_on_clipboard
from vaxgui.widgets.export.running import main_window, run_export
from vaxgui.widgets.project.asking import folder_to_fill, may_replace, path_to_save

_COMMAS, _SEMICOLONS = "CSV", "CSV with semicolons and decimal commas"
_DECIMAL_COMMA = "decimal-comma"
REPORT_KINDS = {"PDF": ".pdf", "Web page": ".html"}
_Writer = Callable[[Project, Path, Monitor], object]


def export_plot(parent: QWidget, plot: Plot) -> None:
    window = main_window(parent)
    document = window.findChild(Document)
    assert document
    FigureDialog(window, document.project, [plot]).open()


def copy_plot(parent: QWidget, plot: Plot) -> None:
    job = Job(QGuiApplication.instance())  # type: ignore[arg-type]
    job.finished.connect(put_on_clipboard)
    job.finished.connect(job.deleteLater)
    job.start(lambda _: figure_bytes([plot], "png"))


def export_table(parent: QWidget, table: Table) -> None:
    _export_table(parent, table.key, lambda: table)


def export_plot_numbers(parent: QWidget, plot: Plot) -> None:
    _export_table(parent, plot.key, lambda: table_of(plot))


def _wants_decimal_comma() -> bool:
    return bool(QSettings().value(_DECIMAL_COMMA, QLocale().decimalPoint() == ",", bool))


def _export_table(parent: QWidget, stem: str, table: Callable[[], Table]) -> None:
    dialects = (_SEMICOLONS, _COMMAS) if _wants_decimal_comma() else (_COMMAS, _SEMICOLONS)
    kinds = dict.fromkeys(dialects, ".csv") | {"Excel workbook": ".xlsx"}
    if not (chosen := path_to_save(parent, "Export the table", stem, kinds)):
        return
    path, kind = chosen
    if kind in dialects:
        comma = kind == _SEMICOLONS
        QSettings().setValue(_DECIMAL_COMMA, comma)
        run_export(parent, path, lambda _: save_csv(table(), path, decimal_comma=comma))
    else:
        run_export(parent, path, lambda _: save_workbook([table()], path))


def fill_export_menu(menu: QMenu, window: QWidget, document: Document) -> None:
    def add(text: str, kinds: Mapping[str, str], write: _Writer, shortcut: str = "") -> None:
        def export() -> None:
            project, title = document.project, text.replace("&", "")
            if chosen := path_to_save(window, title, project.name, kinds):
                run_export(window, chosen[0], lambda monitor: write(project, chosen[0], monitor))

        menu.addAction(f"{text}…", shortcut, export)

    add("&Brief", REPORT_KINDS, exports.save_report, "Ctrl+R")
    add("Full &report", REPORT_KINDS, partial(exports.save_report, full=True), "Ctrl+Shift+R")
    menu.addSeparator()
    menu.addAction("&Figure…", "Ctrl+E", lambda: _export_figure(window, document.project))
    add("All &tables as a workbook", {"Excel workbook": ".xlsx"}, exports.save_tables)
    menu.addAction("&Everything to a folder…", lambda: _export_everything(window, document.project))
    menu.addSeparator()
    add("Scenario as &SBML", {"SBML": ".xml"}, lambda project, path, _: save_sbml(project, path))
    add(
        "Scenario as a &Python script",
        {"Python script": ".py"},
        lambda project, path, _: save_script(project, path),
    )
    menu.addSeparator()
    commas = menu.addAction("Semicolons and &decimal commas in CSV")
    commas.setCheckable(True)
    commas.triggered.connect(lambda on: QSettings().setValue(_DECIMAL_COMMA, on))
    menu.aboutToShow.connect(lambda: commas.setChecked(_wants_decimal_comma()))


def _export_figure(window: QWidget, project: Project) -> None:
    """Starts from the first plot on the screen, in reading order."""
    views = [view for view in window.findChildren(ExhibitView) if view.isVisible()]
    views.sort(key=lambda view: view.mapTo(window, QPoint()).toTuple()[::-1])
    shown = [plot for view in views if isinstance(plot := view.shown, Plot) and plot.layers]
    dialog = FigureDialog(window, project, shown[:1])
    dialog.list_all()
    dialog.open()


def _export_everything(window: QWidget, project: Project) -> None:
    if not (folder := folder_to_fill(window, "Export everything to a folder")):
        return
    if exports.holds_an_export(folder) and not may_replace(
        window, f"“{folder.name}” holds an earlier export."
    ):
        return
    comma = _wants_decimal_comma()
    run_export(
        window,
        folder,
        lambda monitor: exports.save_everything(project, folder, monitor, decimal_comma=comma)[1],
    )
