"""The card that shows a plot or a table, and the one way to say that a result is stale."""

from collections.abc import Callable

from PySide6.QtWidgets import QFrame, QWidget

from vaxgui.exhibits.plot import Plot
from vaxgui.exhibits.stale import Marked, marked_stale
from vaxgui.exhibits.table import Table
from vaxgui.widgets.common.controls import ElidedLabel
from vaxgui.widgets.common.messages import MessageBar


class ExhibitView(QFrame):
    def __init__(self, name: str) -> None:
        super().__init__()
        self.setObjectName("card")
        self.title = ElidedLabel(name, "heading")
        self._exhibit: Plot | Table | None = None
        # A page and the tab round it may each say so.
        self._stale_by: set[int] = set()

    @property
    def shown(self) -> Plot | Table | None:
        """What it shows, as an export should have it."""
        return self._exhibit and self.marked(self._exhibit)  # type: ignore[type-var]

    def marked(self, exhibit: Marked) -> Marked:
        return marked_stale(exhibit) if self._stale_by else exhibit

    def set_stale(self, by: object, stale: bool) -> None:
        (self._stale_by.add if stale else self._stale_by.discard)(id(by))
        self._entitle(self._exhibit)

    def _entitle(self, exhibit: Plot | Table | None) -> None:
        self._exhibit = exhibit
        if shown := self.shown:
            self.title.setText(shown.title)


def say_stale(
    messages: MessageBar,
    within: QWidget,
    text: str,
    action: tuple[str, Callable[[], object]] | None = None,
) -> None:
    """Warn, and mark the views in `within` and their exports. Empty text takes both away."""
    messages.post("stale", text, "warning", action)
    for view in (within, *within.findChildren(ExhibitView)):
        if isinstance(view, ExhibitView):
            view.set_stale(messages, bool(text))
