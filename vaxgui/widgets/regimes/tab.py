"""Where coverage can end: the δ–m map, the bifurcation diagram and the equilibria."""

from dataclasses import replace

from vaxgui.core.models.balance import can_move
from vaxgui.core.models.parameters import M
from vaxgui.core.models.values import parameter_named
from vaxgui.core.regimes.bifurcation import Diagram, bifurcation_diagram
from vaxgui.core.regimes.equilibria import has_regimes
from vaxgui.core.regimes.settings import DIAGRAM_PARAMETERS, RegimeSettings
from vaxgui.core.scenarios.edits import with_model
from vaxgui.core.scenarios.scenario import model_of
from vaxgui.core.tipping.settings import MapAxis
from vaxgui.document.document import Document
from vaxgui.document.follower import Follower, apart_from
from vaxgui.document.jobs import Job
from vaxgui.exhibits import regimes
from vaxgui.exhibits.bifurcation import bifurcation_plot, usual_span
from vaxgui.exhibits.regime_map import models_with_regimes, why_no_regimes
from vaxgui.widgets.common.controls import Choice, column, holder, label, row
from vaxgui.widgets.common.following_tab import FollowingTab
from vaxgui.widgets.common.tab import EmptyState
from vaxgui.widgets.common.table_view import TableView
from vaxgui.widgets.explore.regime_view import RegimeView
from vaxgui.widgets.plotting.view import PlotView

_MOST_EQUILIBRIA = 5


class RegimesTab(FollowingTab):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._diagram: Diagram | None = None
        self.sentence = label(role="heading", wrap=True)
        self.shading = Choice("What the map shows", regimes.SHADING_TITLES.items())
        self.parameter = Choice("What the diagram varies")
        self.map, self.rates = RegimeView(document), PlotView("Eigenvalue map")
        self.diagram, self.table = PlotView("Bifurcation diagram"), TableView("Equilibria")
        self.parameter.setSizeAdjustPolicy(Choice.SizeAdjustPolicy.AdjustToContents)
        self.diagram.tools.addWidget(self.parameter)
        rows = self.table.view.verticalHeader().defaultSectionSize() * (_MOST_EQUILIBRIA + 1)
        self.table.view.setFixedHeight(rows + 16)
        heading = row((self.sentence, 1), label("Map", "muted"), self.shading)
        plots = row((self.map, 1), (self.rates, 1), (self.diagram, 1), gap=6)
        self._content = holder(column(heading, (plots, 1), self.table, gap=6))
        able = models_with_regimes()[0]
        self.empty = EmptyState(
            "Where can coverage end?",
            "",
            f"Switch to “{able.label}”",
            lambda: document.edit_scenario("model", with_model(document.scenario, able.name)),
        )
        self.body.addWidget(self._content, 1)
        self.body.addWidget(self.empty, 1)

        self._branches, self._shades = Follower(Job(self)), Follower(Job(self))
        self._branches.job.finished.connect(self._receive)
        self._shades.job.finished.connect(self.rates.set_plot)
        self.shading.chosen.connect(lambda shading: self._choose(shading=shading))
        self.parameter.chosen.connect(lambda name: self._choose(parameter=name))
        self.diagram.canvas.view_changed.connect(self.refresh)
        self.rates.canvas.view_changed.connect(self.refresh)

    def refresh(self) -> None:
        super().refresh()
        scenario = self.document.scenario
        applies = has_regimes(scenario)
        self._content.setVisible(applies)
        self.empty.setVisible(not applies)
        if not applies:
            self._branches.reset()
            self._diagram = None
            self.empty.text.setText(
                f"{why_no_regimes(model_of(scenario))} In them, parents' choices and the disease "
                "hold each other in balance, in more than one way."
            )
            return
        settings = self._settings()
        self.sentence.setText(regimes.regime_sentence(scenario))
        self.table.set_table(regimes.equilibria_table(scenario))
        self._show_map(settings.shading)
        self._show_diagram(settings.parameter)

    def forget(self) -> None:
        super().forget()
        self._diagram = None
        for view in (self.map, self.rates, self.diagram):
            view.canvas.forget_zoom()

    def _settings(self) -> RegimeSettings:
        return self.document.project.find(RegimeSettings) or RegimeSettings()

    def _choose(self, **changes: str) -> None:
        self.document.record("regime view", replace(self._settings(), **changes))

    def _show_map(self, shading: str) -> None:
        self.shading.set_value(shading)
        self.map.setVisible(shading == "regimes")
        self.rates.setVisible(shading != "regimes")
        if shading == "regimes":
            self.map.refresh()
            return
        fitted = regimes.fitted_scenario(self.document.project)
        asked = self.document.scenario, fitted, shading, self.rates.canvas.zoomed_range()
        self._shades.ask(asked, lambda _: regimes.shaded_map(*asked), dragging=True)

    def _show_diagram(self, name: str) -> None:
        scenario = self.document.scenario
        model = model_of(scenario)
        names = [name for name in DIAGRAM_PARAMETERS if name not in model.constants]
        name = name if name in names else names[0]
        self.parameter.set_options((n, parameter_named(model, n).title) for n in names)
        self.parameter.set_value(name)
        self.diagram.setVisible(bool(can_move(scenario.parameters)))
        axis = self._span(name)
        # The scare and the start have no part in it.
        unused = [p.name for p in model.parameters if p.group in ("Scare", "Start") and p != M]
        self._branches.ask(
            (apart_from(scenario, name, *unused), axis),
            lambda monitor: bifurcation_diagram(scenario, axis, monitor),
            dragging=self._diagram is not None,
        )
        self._draw_diagram()

    def _span(self, name: str) -> MapAxis:
        """A zoomed diagram is worked out anew for the range in view."""
        scenario = self.document.scenario
        usual, zoomed = usual_span(scenario, name), self.diagram.canvas.zoomed_range()
        if not (zoomed and self._diagram and self._diagram.axis.parameter == name):
            return usual
        least, most = parameter_named(model_of(scenario), name).limits
        low, high = max(zoomed[0][0], least), min(zoomed[0][1], most)
        return replace(usual, low=low, high=high) if low < high else usual

    def _receive(self, diagram: Diagram) -> None:
        self._diagram = diagram
        self._draw_diagram()

    def _draw_diagram(self) -> None:
        if self._diagram and has_regimes(self.document.scenario):
            plot = bifurcation_plot(self._diagram, self.document.scenario)
            title = f"{plot.title} (updating…)" if self._branches.busy else plot.title
            self.diagram.set_plot(replace(plot, title=title), hold=self.document.dragging)
