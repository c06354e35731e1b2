"""A map of where runs end over two parameters, and the scenario's own thresholds."""

from vaxgui.core.common.progress import Progress
from vaxgui.core.errors import InputError
from vaxgui.core.models.parameters import DERIVED_FROM
from vaxgui.core.population import known_population
from vaxgui.core.tipping.settings import MapSettings
from vaxgui.core.tipping.survey import Survey, cell_at, settings_for, survey
from vaxgui.document.document import Document
from vaxgui.document.follower import Follower, apart_from
from vaxgui.exhibits.tipping import NO_MAP, tipping_map
from vaxgui.widgets.common.controls import card, column, holder, label, row, scrolling, share_evenly
from vaxgui.widgets.common.following_tab import FollowingTab
from vaxgui.widgets.common.job_bar import JobBar
from vaxgui.widgets.plotting.view import PlotView
from vaxgui.widgets.tipping.setup import MapSetup
from vaxgui.widgets.tipping.thresholds import Thresholds

_SETUP_WIDTH = 270


class TippingTab(FollowingTab):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.survey: Survey | None = None
        self._stale = False
        self.map = PlotView("Tipping map")
        self.setup = MapSetup(document, self.messages, self.map.canvas)
        self.thresholds = Thresholds(document, self.messages)
        self.progress, self.caption = JobBar(self.messages), label(role="heading", wrap=True)
        share_evenly(self.caption)
        strip = holder(row((self.caption, 1), (self.progress, 1)))
        strip.setFixedHeight(2 * self.fontMetrics().lineSpacing() + 2)
        side = scrolling(column(card(column(self.setup))))
        side.setFixedWidth(_SETUP_WIDTH)
        self.body.setSpacing(6)
        self.body.addWidget(self.thresholds)
        self.body.addLayout(row((column(strip, (self.map, 1), gap=2), 1), side, gap=6), 1)

        job = self.progress.job
        self._mapping = Follower(job)
        job.progressed.connect(self._advance)
        job.finished.connect(self._receive)
        job.cancelled.connect(self._offer_restart)
        job.failed.connect(self._withdraw)
        job.running_changed.connect(self._toggle)
        self.map.canvas.clicked.connect(self._load)

    def refresh(self) -> None:
        super().refresh()
        self.thresholds.refresh()
        scenario, data = self.document.scenario, self.document.project.data
        try:
            settings = settings_for(scenario, self.document.project.find(MapSettings))
        except InputError as error:
            self._mapping.reset()
            self.setup.setEnabled(False)
            self._withdraw()
            self.messages.post("job", str(error), "warning")
            return
        self.setup.setEnabled(True)
        self.setup.show_settings(settings)
        # A click changes only the two mapped values, which leaves the map as it is.
        mapped = (DERIVED_FROM.get(a.parameter, a.parameter) for a in (settings.x, settings.y))
        self._stale |= self._mapping.ask(
            (apart_from(scenario, *mapped), settings, data),
            lambda monitor: survey(scenario, settings, data, monitor),
            dragging=self.document.dragging,
        )
        self._draw()

    def forget(self) -> None:
        super().forget()
        self._withdraw()

    def _toggle(self, running: bool) -> None:
        self.caption.setVisible(not running)
        if running:
            self.messages.clear("stopped")

    def _advance(self, progress: Progress) -> None:
        if isinstance(progress.partial, Survey) and progress.partial is not self.survey:
            self._receive(progress.partial)

    def _receive(self, result: Survey) -> None:
        old = self.survey
        if not old or (old.settings.x, old.settings.y) != (result.settings.x, result.settings.y):
            self.map.canvas.reset_view()
        self.survey, self._stale = result, False
        self._draw()

    def _withdraw(self) -> None:
        self.survey = None
        self.caption.clear()
        self.map.set_stale(self, False)
        self.map.set_plot(NO_MAP)

    def _offer_restart(self) -> None:
        state = "belongs to earlier values" if self._stale else "is still coarse"
        words = f"The map was stopped, and {state}." if self.survey else "The map was stopped."
        self.messages.post("stopped", words, "warning", ("Draw again", self._mapping.restart))

    def _draw(self) -> None:
        if self.survey:
            plot = tipping_map(
                self.survey, self.document.scenario, known_population(self.document.project)
            )
            self.map.set_plot(plot)
            self.map.set_stale(self, self._stale)
            self.caption.setText(f"{plot.caption} Click a cell to load its scenario.".strip())

    def _load(self, x: float, y: float) -> None:
        if not self.survey or self._stale:
            return
        with self.messages.catching():
            if values := cell_at(self.survey.settings, x, y):
                scenario = self.document.scenario.with_values(**values)
                self.document.edit_scenario("point on the map", scenario)
