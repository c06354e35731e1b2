"""Whether an import starts a new project, replaces the open one's data, or adds to them."""

from PySide6.QtWidgets import QCheckBox, QSizePolicy, QWidget

from vaxgui.core.data.places import PlaceSet
from vaxgui.core.project import Project
from vaxgui.files.reading.choices import quoted
from vaxgui.files.reading.opening import name_for
from vaxgui.files.reading.preview import Preview
from vaxgui.files.reading.record import ImportedFile, ImportRecord, import_of
from vaxgui.files.reading.text.matching import spelling
from vaxgui.widgets.common.controls import column, label
from vaxgui.widgets.data.edits import series_in


class Destination(QWidget):
    """Another place's data always get a project of their own."""

    def __init__(self) -> None:
        super().__init__()
        self.keep, self.fresh = self.boxes = QCheckBox(), QCheckBox()
        self.notice = label(role="muted", wrap=True)
        self._state: tuple[object, ...] = ()
        self._must = False
        for box in self.boxes:
            box.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.setLayout(column(self.keep, self.fresh, self.notice, gap=4))
        self.keep.toggled.connect(self._arrange)

    @property
    def is_new(self) -> bool:
        return not self.keep.isChecked() and (self._must or self.fresh.isChecked())

    def show_for(self, project: Project, preview: Preview) -> None:
        self.setVisible(bool(preview.imported or preview.places))
        old, imported = import_of(project), preview.imported
        files = tuple(ImportedFile(file.draft.name) for file in preview.files)
        new = imported.record if imported else ImportRecord(files)
        loaded, coming = series_in(project.data), series_in(imported.data if imported else None)
        elsewhere = _differ(old.place, new.place)
        lacking = loaded - coming if coming and not elsewhere else set()
        self._must = elsewhere or not imported or project.find(PlaceSet) is not None
        same_files = [file.name for file in old.files] == [file.name for file in files]
        same = (same_files or bool(old.place and new.place)) and not _differ(
            old.disease, new.disease
        )
        # What the user has ticked stays while the question is the same.
        if (state := (lacking, same, bool(loaded), files)) != self._state:
            self._state = state
            # Data that fill a gap are a second half; data that replace a series are a new start.
            self.keep.setChecked(bool(lacking) and not coming & loaded)
            self.fresh.setChecked(bool(loaded) and not same)
        self.keep.setText(f"Keep the {min(lacking, default='')} that is loaded")
        self.keep.setVisible(bool(lacking))
        self.fresh.setText(f"Start a new project, {quoted(name_for(new))}".replace("&", "&&"))
        self.notice.setText(f"This starts a new project, {quoted(name_for(new))}.")
        self._arrange()

    def _arrange(self) -> None:
        self.fresh.setVisible(not (self._must or self.keep.isChecked()))
        self.notice.setVisible(self._must and not self.keep.isChecked())


def _differ(one: str, other: str) -> bool:
    return bool(one and other) and spelling(one) != spelling(other)
