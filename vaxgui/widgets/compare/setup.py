"""Which study to run, or which models and shapes."""

from dataclasses import replace

from PySide6.QtWidgets import QCheckBox, QFrame

from vaxgui.core.comparing.running import compare_settings
from vaxgui.core.fitting.problem import EFFORTS
from vaxgui.core.fitting.project_fit import fit_settings
from vaxgui.core.models import MODELS
from vaxgui.core.models.risk import NO_SCARE, SHAPES
from vaxgui.document.document import Document
from vaxgui.exhibits.compare import STUDY_TEXTS
from vaxgui.widgets.common.controls import Choice, column, form, holder, label, row, scrolling, tip
from vaxgui.widgets.parameters.choices import PresetChoice


class CompareSetup(QFrame):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self.setObjectName("card")
        self._document = document
        self.study = Choice("Study", ((key, name) for key, (name, _) in STUDY_TEXTS.items()))
        self.preset = PresetChoice(document)
        self.effort = Choice("Effort", ((name, name.title()) for name in EFFORTS))
        self._about = label(role="muted", wrap=True)
        self.models = {name: QCheckBox(model.label) for name, model in MODELS.items()}
        self.shapes = {n: QCheckBox(s.label) for n, s in SHAPES.items() if n != NO_SCARE}
        for name, box in self.models.items():
            box.setToolTip(tip(MODELS[name].summary))
        self._ticks = holder(
            column(
                *(label("Models", "heading"), *self.models.values()),
                *(label("Shapes of the scare", "heading"), *self.shapes.values()),
                gap=5,
            )
        )
        # The tab puts its Compare button in here.
        self.buttons = row()
        shared = label(
            "The objective, years and fixed values are those of the Fit page.", "muted", wrap=True
        )
        layout = column(
            form(("Study", self.study), ("Disease", self.preset), ("Effort", self.effort)),
            (scrolling(column(self._about, self._ticks, None)), 1),
            shared,
            self.buttons,
        )
        layout.setContentsMargins(10, 10, 8, 8)
        self.setLayout(layout)
        self.setFixedWidth(max(box.sizeHint().width() for box in self.models.values()) + 44)
        self.study.chosen.connect(self._store)
        for box in (*self.models.values(), *self.shapes.values()):
            box.clicked.connect(self._store)
        self.effort.chosen.connect(self._set_effort)

    def refresh(self) -> None:
        choice = compare_settings(self._document.project)
        self.study.set_value(choice.study)
        self._about.setText(STUDY_TEXTS[choice.study][1])
        self._ticks.setVisible(choice.study == "chosen")
        for name, box in self.models.items():
            box.setChecked(name in choice.models)
        for shape, box in self.shapes.items():
            box.setChecked(shape in choice.shapes)
        self.preset.refresh()
        self.effort.set_value(fit_settings(self._document.project).effort)

    def _store(self) -> None:
        choice = replace(
            compare_settings(self._document.project),
            study=self.study.value(),
            models=tuple(name for name, box in self.models.items() if box.isChecked()),
            shapes=tuple(shape for shape, box in self.shapes.items() if box.isChecked()),
        )
        self._document.record("choice of models", choice)

    def _set_effort(self, effort: str) -> None:
        settings = replace(fit_settings(self._document.project), effort=effort)
        self._document.record("fit settings", settings)
