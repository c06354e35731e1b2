"""A verdict on each estimate, and the profile behind it."""

from vaxgui.core.uncertainty.profile import ProfileResult, run_profiles
from vaxgui.document.document import Document
from vaxgui.exhibits import uncertainty as exhibit
from vaxgui.widgets.common.controls import row, share_evenly
from vaxgui.widgets.common.table_view import TableView
from vaxgui.widgets.plotting.view import PlotView
from vaxgui.widgets.uncertainty.page import AnalysisPage


class ProfilePage(AnalysisPage):
    kind, noun = ProfileResult, "profile likelihood"
    analyse = staticmethod(lambda fit, _settings, monitor: run_profiles(fit, monitor))

    def __init__(self, document: Document) -> None:
        super().__init__(
            document,
            "Find out what the data determine",
            "Each parameter is held at many values while the others are fitted again. If the fit "
            "stays good all the way to a bound, these data cannot tell that parameter.",
        )
        self.table, self.plot = TableView("What the data determine"), PlotView("Profile")
        share_evenly(self.table, self.plot)
        self.results.setLayout(row((self.table, 1), (self.plot, 1), gap=6))
        self.table.row_chosen.connect(self._show_profile)

    def show_result(self) -> str:
        self.table.set_table(exhibit.profile_table(self.result))
        self.table.choose_row(0)
        self._show_profile(0)
        return exhibit.profile_summary(self.result)

    def _show_profile(self, index: int) -> None:
        self.plot.set_plot(exhibit.profile_plot(self.result, list(self.result.profiles)[index]))
