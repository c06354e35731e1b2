"""A tab whose slow results follow the sliders."""

from vaxgui.document.document import Document
from vaxgui.document.follower import Follower
from vaxgui.exhibits.source import scenario_source
from vaxgui.widgets.common.tab import Tab


class FollowingTab(Tab):
    """Its followers work on behind another tab, until the scenario or the data change."""

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._followed: object = None
        document.changed.connect(self._give_up_what_is_moot)

    @property
    def busy(self) -> bool:
        return any(follower.busy for follower in self.findChildren(Follower))

    def refresh(self) -> None:
        self._followed = self.document.scenario, self.document.project.data
        self.name_source(scenario_source(self.document.project))

    def forget(self) -> None:
        super().forget()
        for follower in self.findChildren(Follower):
            follower.reset()

    def _give_up_what_is_moot(self) -> None:
        if self._followed not in (None, (self.document.scenario, self.document.project.data)):
            self._followed = None
            for follower in self.findChildren(Follower):
                follower.suspend()
