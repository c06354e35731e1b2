"""The ranges of the assumptions, and how much each moves the estimates."""

from functools import partial

from vaxgui.core.fitting.problem import Bounds, checked_bounds
from vaxgui.core.fitting.result import FitResult
from vaxgui.core.models.parameters import DERIVED_FROM, Parameter
from vaxgui.core.uncertainty.assumptions import (
    assumed_value,
    assumptions_of,
    default_ranges,
    suggested_range,
)
from vaxgui.core.uncertainty.sensitivity import SensitivityResult, run_sensitivity
from vaxgui.core.uncertainty.settings import SAMPLE_LIMITS, UncertaintySettings
from vaxgui.document.document import Document
from vaxgui.exhibits import uncertainty as exhibit
from vaxgui.widgets.common import controls
from vaxgui.widgets.common.controls import (
    WholeNumber,
    button,
    card,
    column,
    label,
    row,
    share_evenly,
)
from vaxgui.widgets.common.table_view import TableView
from vaxgui.widgets.fit.free_table import FreeRow
from vaxgui.widgets.plotting.view import PlotView
from vaxgui.widgets.uncertainty.page import AnalysisPage


class SensitivityPage(AnalysisPage):
    kind, noun, analyse = SensitivityResult, "sensitivity analysis", staticmethod(run_sensitivity)

    def __init__(self, document: Document) -> None:
        super().__init__(
            document,
            "See what rests on the assumptions",
            "The fit takes values such as R₀ and the vaccine's efficacy as given. This draws them "
            "from the ranges on the left, fits again for each draw, and shows which matters most.",
        )
        self.draws = WholeNumber("Draws", *SAMPLE_LIMITS)
        self.controls.addWidget(label("Draws"))
        self.controls.addWidget(self.draws)
        self.rows: dict[Parameter, FreeRow] = {}
        self._ranges: dict[str, Bounds | None] = {}
        self._list = column(gap=3)
        self.defaults_button = button("Published ranges", lambda: self.change(ranges={}))
        note = (
            "Each is drawn from a triangular distribution that peaks at the fit's value. The "
            "published ranges are those of Bauch and Bhattacharyya (2012)."
        )
        ranges = card(
            column(
                label("Assumptions to draw", "heading"),
                (controls.scrolling(column(self._list, None)), 1),
                label(note, "muted", wrap=True),
                row(self.defaults_button, None),
            )
        )
        ranges.setFixedWidth(48 * self.fontMetrics().horizontalAdvance("n"))
        self.body.insertWidget(0, ranges)
        self.table, self.plot = TableView("Sensitivity"), PlotView("Influence")
        share_evenly(self.table, self.plot)
        self.results.setLayout(column((self.table, 6), (self.plot, 5), gap=6))
        self.draws.edited.connect(lambda draws: self.change(draws=draws))
        self.table.row_chosen.connect(self._show_influence)

    def show_settings(self, fit: FitResult, settings: UncertaintySettings) -> None:
        self.draws.set_value(settings.draws)
        defaults = default_ranges(fit.problem)
        self._ranges = {**defaults, **settings.ranges}
        listed = [
            parameter
            for name, parameter in assumptions_of(fit.problem).items()
            if name not in DERIVED_FROM.values() or name in settings.ranges
        ]
        listed.sort(key=lambda parameter: parameter.name not in defaults)
        if listed != list(self.rows):
            self._arrange(listed)
        for parameter, line in self.rows.items():
            name = parameter.name
            line.show_state(self._ranges.get(name), assumed_value(fit.problem, name))

    def show_result(self) -> str:
        self.table.set_table(exhibit.sensitivity_table(self.result))
        index = list(self.result.samples).index(exhibit.main_estimate(self.result))
        self.table.choose_row(index)
        self._show_influence(index)
        return exhibit.sensitivity_summary(self.result)

    def _show_influence(self, index: int) -> None:
        self.plot.set_plot(exhibit.influence_plot(self.result, list(self.result.samples)[index]))

    def _arrange(self, listed: list[Parameter]) -> None:
        for line in self.rows.values():
            line.hide()
            line.deleteLater()
        self.rows = {parameter: FreeRow(parameter) for parameter in listed}
        for parameter, line in self.rows.items():
            line.fitted.setAccessibleName(f"Draw {parameter.title}")
            line.value.setEnabled(False)
            line.fitted.clicked.connect(partial(self._toggle, parameter))
            for end, field in enumerate((line.low, line.high)):
                field.edited.connect(partial(self._move_end, parameter, end))
                field.rejected.connect(self.messages.refuse)
            self._list.addWidget(line)
        controls.order_tabs(self)

    def _set_range(self, parameter: Parameter, ends: Bounds | None) -> None:
        self.change(ranges={**self.fit_and_settings()[1].ranges, parameter.name: ends})

    def _toggle(self, parameter: Parameter, *_checked: bool) -> None:
        usual = suggested_range(self.fit_and_settings()[0].problem, parameter)
        self._set_range(parameter, None if self._ranges.get(parameter.name) else usual)

    def _move_end(self, parameter: Parameter, end: int, value: float) -> None:
        ends = self._ranges[parameter.name]
        assert ends
        with self.messages.catching():
            moved = (ends[0], value) if end else (value, ends[1])
            self._set_range(parameter, checked_bounds(parameter, moved))
