"""One plot or several as a figure, with a preview of the file."""

from collections.abc import Sequence
from dataclasses import replace

from PySide6.QtCore import QRectF, QSize, Qt, QTimer
from PySide6.QtGui import QGuiApplication, QImage, QPainter, QPaintEvent
from PySide6.QtWidgets import QCheckBox, QDialog, QListWidget, QListWidgetItem, QWidget

from vaxgui.core.project import Project
from vaxgui.document.jobs import Job
from vaxgui.exhibits.plot import Plot
from vaxgui.files import exports
from vaxgui.files.figures import figure_bytes, save_figure
from vaxgui.files.figures.options import DPI_LIMITS, FORMATS, MM_PER_INCH
from vaxgui.widgets.common.controls import button, card, column, holder, label, row, tip
from vaxgui.widgets.common.job_bar import JobBar
from vaxgui.widgets.common.messages import MessageBar
from vaxgui.widgets.export.figure_controls import FigureControls
from vaxgui.widgets.export.running import run_export
from vaxgui.widgets.project.asking import path_to_save

_PLACE = Qt.ItemDataRole.UserRole
_SETTLE_MS = 60


class _Preview(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Preview")
        self.setMinimumSize(320, 240)
        self.image, self._grey = QImage(), False

    def show_image(self, content: bytes) -> None:
        self.image = QImage.fromData(content)
        self.update()

    def set_grey(self, grey: bool) -> None:
        self._grey = grey
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        if self.image.isNull():
            return
        image = self.image.scaled(
            self.size() * self.devicePixelRatio(),
            Qt.AspectRatioMode.KeepAspectRatio,
            Qt.TransformationMode.SmoothTransformation,
        )
        if self._grey:
            image = image.convertToFormat(QImage.Format.Format_Grayscale8)
        image.setDevicePixelRatio(self.devicePixelRatio())
        spare = (QRectF(self.rect()).size() - image.deviceIndependentSize()) / 2
        with QPainter(self) as painter:
            painter.drawImage(int(spare.width()), int(spare.height()), image)


class FigureDialog(QDialog):
    """Starts with `plots` as its panels. `list_all` offers the project's others."""

    def __init__(self, parent: QWidget, project: Project, plots: Sequence[Plot]) -> None:
        super().__init__(parent)
        self.setWindowTitle("Export a figure")
        self._project, self._plots = project, list[Plot]()
        self.messages, self.preview, self.controls = MessageBar(), _Preview(), FigureControls()
        self._drawing, self._copying, self._listing = Job(self), Job(self), JobBar(self.messages)
        self._settling = QTimer(self, interval=_SETTLE_MS, singleShot=True)
        self.panels = QListWidget()
        self.panels.setAccessibleName("Panels")
        self.panels.setSpacing(2)
        self.panels.setDragDropMode(QListWidget.DragDropMode.InternalMove)
        self.panels.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.more_button = button("Add other plots", self.list_all)
        self.copy_button = button("Copy", self._copy)
        self.save_button = button("Save…", self._save, primary=True)
        self.status, self.grey = label(role="muted"), QCheckBox("Preview in grey")
        self._lay_out()
        self.resize(QSize(1080, 640).boundedTo(parent.screen().availableSize() * 0.92))

        self._settling.timeout.connect(self._draw)
        self._drawing.finished.connect(self._show)
        self._copying.finished.connect(self._copied)
        for job in (self._drawing, self._copying):
            job.failed.connect(self.messages.refuse)
        self._listing.job.finished.connect(self._add)
        self._listing.job.cancelled.connect(self.more_button.show)
        self.controls.changed.connect(self._redraw)
        self.grey.toggled.connect(self.preview.set_grey)
        self.panels.itemChanged.connect(self._count_panels)
        self.panels.model().rowsMoved.connect(self._count_panels)
        self._add([(plot.title, plot) for plot in plots])

    def _lay_out(self) -> None:
        hint = label("Tick the panels, and drag them into order.", "muted", wrap=True)
        panels = card(column(label("Panels", "heading"), (self.panels, 1), hint, self.more_button))
        side = holder(column((panels, 1), card(column(self.controls))))
        side.setFixedWidth(max(320, 38 * self.fontMetrics().horizontalAdvance("n")))
        close = button("Close", self.reject)
        # Enter confirms a typed length, and must not save.
        for other in (self.more_button, self.copy_button, self.save_button, close):
            other.setAutoDefault(False)
        self._listing.cancel_button.setAutoDefault(False)
        foot = row(self.grey, (self.status, 1), close, self.copy_button, self.save_button, gap=12)
        layout = row(
            side, (column(self.messages, self._listing, (self.preview, 1), foot), 1), gap=12
        )
        layout.setContentsMargins(12, 12, 12, 12)
        self.setLayout(layout)

    @property
    def chosen(self) -> list[Plot]:
        items = map(self.panels.item, range(self.panels.count()))
        return [
            self._plots[i.data(_PLACE)] for i in items if i.checkState() == Qt.CheckState.Checked
        ]

    def done(self, result: int) -> None:
        self._settling.stop()
        for job in self.findChildren(Job):
            job.drop()
        super().done(result)
        self.deleteLater()

    def list_all(self) -> None:
        project = self._project
        self.more_button.hide()
        self._listing.job.start(lambda monitor: exports.all_plots(project, monitor))

    def _add(self, named: Sequence[tuple[str, Plot]]) -> None:
        listed = {plot.key for plot in self._plots}
        for name, plot in named:
            if plot.key in listed:
                continue
            item = QListWidgetItem(name)
            item.setToolTip(tip(f"{name}\n{plot.caption}".strip()))
            item.setData(_PLACE, len(self._plots))
            item.setCheckState(Qt.CheckState.Unchecked if self._plots else Qt.CheckState.Checked)
            self._plots.append(plot)
            self.panels.addItem(item)
        self._count_panels()

    def _count_panels(self) -> None:
        self.controls.set_panels(len(self.chosen))

    def _redraw(self) -> None:
        self._drawing.drop()
        self.messages.clear("input")
        for action in (self.save_button, self.copy_button):
            action.setEnabled(bool(self.chosen))
        if self.chosen:
            self.status.setText("Drawing…")
            self._settling.start()
        else:
            self._settling.stop()
            self.status.setText("No panel is ticked." if self._plots else "")
            self.preview.show_image(b"")

    def _draw(self) -> None:
        plots, options = self.chosen, self.controls.options
        width, height = options.millimetres(len(plots))
        per_mm = min(self.preview.width() / width, self.preview.height() / height)
        dpi = 2 * per_mm * MM_PER_INCH
        shown = replace(options, dpi=min(max(dpi, DPI_LIMITS[0]), DPI_LIMITS[1]))
        self._drawing.start(lambda monitor: figure_bytes(plots, "png", shown, monitor))

    def _show(self, content: bytes) -> None:
        self.preview.show_image(content)
        self.status.setText("Lines and text stay sharp at any size.")
        if self.controls.kind.value() == "png":
            self.status.clear()
            with self.messages.catching():
                pixels = self.controls.options.pixels(len(self.chosen))
                self.status.setText("{:,} × {:,} pixels".format(*pixels))

    def _copy(self) -> None:
        plots, options = self.chosen, self.controls.options
        self._copying.start(lambda monitor: figure_bytes(plots, "png", options, monitor))

    def _copied(self, content: bytes) -> None:
        put_on_clipboard(content)
        self.status.setText("Copied to the clipboard.")

    def _save(self) -> None:
        plots, options, kind = self.chosen, self.controls.options, self.controls.kind.value()
        stem = plots[0].key if len(plots) == 1 else "figure"
        kinds = {other.upper(): f".{other}" for other in (kind, *FORMATS)}
        if chosen := path_to_save(self, "Save the figure", stem, kinds):
            self.controls.remember()
            run_export(self, chosen[0], lambda _: save_figure(plots, chosen[0], options))
            self.accept()


def put_on_clipboard(png: bytes) -> None:
    QGuiApplication.clipboard().setImage(QImage.fromData(png))
