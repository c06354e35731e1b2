"""Every place of a file, ranked by concern."""

from dataclasses import replace
from functools import partial
from textwrap import shorten

from PySide6.QtCore import QSignalBlocker, QTimer
from PySide6.QtWidgets import QSplitter

from vaxgui.core.common.progress import Progress
from vaxgui.core.data.places import Place, PlaceSet
from vaxgui.core.errors import InputError
from vaxgui.core.forecasting.project_forecast import forecast_settings
from vaxgui.core.places.rows import PlaceRow
from vaxgui.core.places.screening import (
    USUAL_TARGETS,
    Overlay,
    Screening,
    begin_screening,
    by_concern,
    screen_places,
    screening_differs,
)
from vaxgui.document.document import Document
from vaxgui.exhibits import places as exhibits
from vaxgui.exhibits.places_plots import OVERLAY_COLOURS, heat_map, overlay_plot
from vaxgui.exhibits.source import Source
from vaxgui.files.reading.opening import with_place
from vaxgui.files.reading.record import import_of
from vaxgui.widgets.common.controls import (
    ElidedLabel,
    button,
    card,
    column,
    holder,
    label,
    row,
    stack,
    tool_button,
)
from vaxgui.widgets.common.job_bar import JobBar
from vaxgui.widgets.common.number_field import NumberField
from vaxgui.widgets.common.tab import EmptyState, Tab
from vaxgui.widgets.export.actions import export_table
from vaxgui.widgets.places.columns import columns_of
from vaxgui.widgets.places.filters import Filters
from vaxgui.widgets.places.table import PlacesTable
from vaxgui.widgets.plotting.view import PlotView

# One colour is kept for the chosen row.
_MOST_TICKED = len(OVERLAY_COLOURS) - 1
_REDRAW_MS = 300
_LONGEST_NOTE = 260
_EDITED = "Its table has been edited; this row is of the file's values."
_HINT = "Double-click a place for its answers, and tick places to overlay them."


class PlacesTab(Tab):
    shows_parameters = False

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._places: PlaceSet | None = None
        # What the job has so far, and the question that was last started without being asked for.
        self._growing: Screening | None = None
        self._started: Screening | None = None
        self.progress, self.filters, self.table = JobBar(self.messages), Filters(), PlacesTable()
        self.headline, self.shared = ElidedLabel(role="title"), label(role="muted", wrap=True)
        self.target = NumberField("Target, in percent", width=48)
        self.note = label(_HINT, "muted", wrap=True)
        self.open_button = button("Open in Answers", self._open_chosen)
        self.export_button = tool_button("export", "Export the table as shown", self._export)
        self.overlay, self.heat = PlotView("Coverage and forecast"), PlotView("Drops by place")
        self.empty = EmptyState(
            "Where is coverage slipping?",
            "Import a file with many countries, states or districts, and this tab ranks them all: "
            "which have fallen, how far, and where each is heading.",
            "Import a file",
            lambda: self.wants_tab.emit("Data"),
        )
        self._redraw = QTimer(self, singleShot=True, interval=_REDRAW_MS)
        self._lay_out()

        job = self.progress.job
        job.progressed.connect(self._grow)
        job.finished.connect(self._keep)
        job.cancelled.connect(lambda: self._keep(self._growing))
        self._redraw.timeout.connect(self._refresh_if_shown)
        self.target.edited.connect(self._set_target)
        self.target.rejected.connect(self.messages.refuse)
        self.filters.changed.connect(self._refresh_if_shown)
        self.table.order_changed.connect(self._refresh_if_shown)
        self.table.choice_changed.connect(self._show_choice)
        self.table.tick_toggled.connect(self._toggle)
        self.table.opened.connect(self.open_place)
        self.heat.canvas.clicked.connect(self._choose_on_map)
        self.heat.canvas.double_clicked.connect(self._open_on_map)

    def _lay_out(self) -> None:
        target = row(label("Target"), self.target, label("%"), gap=4)
        top = card(column(row((self.headline, 1), target), self.shared, gap=2))
        foot = row((self.note, 1), self.open_button, self.export_button)
        panes = QSplitter(childrenCollapsible=False, handleWidth=6)
        panes.addWidget(card(column((self.table, 1), foot, gap=4)))
        panes.addWidget(holder(column((self.overlay, 1), (self.heat, 1), gap=6)))
        for view in (self.overlay, self.heat):
            policy = view.canvas.sizePolicy()
            policy.setRetainSizeWhenHidden(True)
            view.canvas.setSizePolicy(policy)
        panes.setSizes([6500, 3500])
        page = holder(column(top, self.progress, self.filters, (panes, 1), gap=6))
        self._pages = stack(self.empty, page)
        self.body.addWidget(self._pages, 1)

    @property
    def screening(self) -> Screening | None:
        """The one on screen."""
        return self._growing if self.progress.job.running else self.document.project.find(Screening)

    def forget(self) -> None:
        super().forget()
        self._places = self._started = self._growing = None

    def refresh(self) -> None:
        places = self.document.project.find(PlaceSet)
        self._pages.setCurrentIndex(int(bool(places)))
        if places is not self._places:
            self._take(places)
        if not places:
            self.name_source(None)
            return
        subject = shorten(places.subject or ", ".join(places.files), 60, placeholder="…")
        self.name_source(Source("data", f"the data: {subject}"))
        target = self._target
        self.target.set_value(100 * target)
        screening = self._current(places)
        self.headline.setText(
            exhibits.headline(screening.rows) if screening.rows else "No place is assessed yet"
        )
        rows = self.filters.narrowed(by_concern(screening.rows))
        self.table.set_rows(rows, columns_of(screening, target))
        self.table.set_ticked(self._ticked)
        self._show_choice()
        left = "" if self.progress.job.running else exhibits.unfinished_sentence(places, screening)
        self.messages.post("unfinished", left, "warning", ("Carry on", self.start))

    def start(self) -> None:
        if places := self._places:
            self._growing = self._kept() or self._fresh(places)
            self.progress.job.start(partial(screen_places, places, self._growing))
            self._redraw.start()

    def open_place(self, name: str) -> None:
        project, place = self.document.project, self._place(name)
        if not place.data:
            self.messages.post("input", f"{name} cannot be opened. {place.problem}")
            return
        self.messages.clear("input")
        if not self._is_open(name):
            opened = with_place(project, place, keep=(Screening, Overlay))
            settings = replace(forecast_settings(opened), target=self._target)
            self.document.edit(f"open {name}", opened.having(settings))
        self.wants_tab.emit("Answers")

    @property
    def _target(self) -> float:
        return forecast_settings(self.document.project).target

    @property
    def _ticked(self) -> tuple[str, ...]:
        return (self.document.project.find(Overlay) or Overlay()).names

    def _take(self, places: PlaceSet | None) -> None:
        self.forget()
        self._places = places
        if places:
            self.table.set_places(places)
            self.shared.setText(exhibits.shared_sentence(places))
            for view in (self.overlay, self.heat):
                view.canvas.forget_zoom()
            with QSignalBlocker(self.filters):
                self.filters.reset()

    def _fresh(self, places: PlaceSet) -> Screening:
        return begin_screening(places, (*USUAL_TARGETS, self._target))

    def _kept(self) -> Screening | None:
        project = self.document.project
        kept = project.find(Screening)
        return kept if kept and not screening_differs(project, kept) else None

    def _current(self, places: PlaceSet) -> Screening:
        """Starts the work if it is missing, but only once, or an undo would start it again."""
        if self.progress.job.running and self._growing and self._target in self._growing.targets:
            return self._growing
        if kept := self._kept():
            self.progress.job.drop()
            return kept
        fresh = self._fresh(places)
        if not self._started or self._started.targets != fresh.targets:
            self._started = fresh
            self.start()
        return fresh

    def _grow(self, progress: Progress) -> None:
        if isinstance(progress.partial, Screening):
            self._growing = progress.partial
            if not self._redraw.isActive():
                self._redraw.start()

    def _keep(self, screening: Screening | None) -> None:
        if screening:
            self.document.record("assess the places", screening)

    def _show_choice(self) -> None:
        chosen, places, screening = self.table.chosen, self._places, self.screening
        self.note.setText(self._note_on(chosen) if chosen else _HINT)
        self.open_button.setEnabled(bool(chosen and self._place(chosen.name).data))
        chosen = chosen if chosen and chosen.last_year else None
        if places:
            rows = exhibits.rows_named(screening, self._ticked) if screening else []
            rows += [chosen] if chosen and chosen not in rows else []
            first = self.table.rows[: exhibits.FIRST_FEW]
            self.overlay.set_plot(overlay_plot(places, rows or first, self._target, chosen))
            self.heat.set_plot(heat_map(places, self.table.rows, chosen))
            # Axes round nothing would show numbers that mean nothing.
            for view in (self.overlay, self.heat):
                view.canvas.setVisible(bool(view.plot and view.plot.layers))

    def _note_on(self, chosen: PlaceRow) -> str:
        name = chosen.name
        edited = self._is_open(name) and self.document.project.data != self._place(name).data
        note = f"{_EDITED if edited else ''} {chosen.note}".strip()
        return f"{name}: {shorten(note, _LONGEST_NOTE, placeholder='…')}" if note else _HINT

    def _is_open(self, name: str) -> bool:
        return import_of(self.document.project).place == name

    def _toggle(self, name: str) -> None:
        names = self._ticked
        with self.messages.catching():
            if name not in names and len(names) >= _MOST_TICKED:
                raise InputError(
                    f"At most {_MOST_TICKED} places can be overlaid; untick one first."
                )
            names = tuple(n for n in names if n != name) if name in names else (*names, name)
            self.document.record("overlay", Overlay(names))

    def _set_target(self, percent: float) -> None:
        with self.messages.catching():
            if not 1 < percent <= 100:
                raise InputError(f"The target is {percent:g}; give it in percent, such as 95.")
            settings = forecast_settings(self.document.project)
            self.document.record("target", replace(settings, target=round(percent / 100, 9)))

    def _place(self, name: str) -> Place:
        assert self._places
        return next(place for place in self._places.places if place.name == name)

    def _open_chosen(self) -> None:
        if chosen := self.table.chosen:
            self.open_place(chosen.name)

    def _choose_on_map(self, _year: float, height: float) -> None:
        names = self.heat.plot.y.categories if self.heat.plot else ()
        if 0 <= round(height) < len(names):
            self.table.choose(names[round(height)])

    def _open_on_map(self, year: float, height: float) -> None:
        self._choose_on_map(year, height)
        self._open_chosen()

    def _export(self) -> None:
        if screening := self.screening:
            export_table(self, exhibits.places_table(screening, self.table.rows, self._target))
