"""The lists that choose a scenario's model, scare shape, disease and years."""

from dataclasses import replace

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from vaxgui.core.errors import InputError
from vaxgui.core.models import MODELS
from vaxgui.core.models.model import MOST_SCARES
from vaxgui.core.models.parameters import PRESETS, YEAR_LIMITS
from vaxgui.core.models.risk import SHAPES
from vaxgui.core.scenarios import edits
from vaxgui.core.scenarios.scenario import LONGEST_RUN, Scenario, model_of
from vaxgui.document.document import Document
from vaxgui.exhibits.scare_handles import as_free_form
from vaxgui.widgets.common.controls import Choice, WholeNumber, label, row, set_tip

_FREE_FORM = "free-form"


class ScenarioChoice(Choice):
    """A list whose picks edit the document's scenario."""

    rejected = Signal(str)

    def __init__(self, document: Document, name: str, options: list[tuple[object, str]]) -> None:
        super().__init__(name, options)
        self.document = document
        self.chosen.connect(self._apply)

    def edited(self, scenario: Scenario, value: object) -> Scenario:
        raise NotImplementedError

    def _apply(self, value: object) -> None:
        try:
            scenario = self.edited(self.document.scenario, value)
        except InputError as error:
            self.rejected.emit(str(error))
        else:
            self.document.edit_scenario(self.accessibleName().lower(), scenario)


class ModelChoice(ScenarioChoice):
    def __init__(self, document: Document) -> None:
        super().__init__(document, "Model", [(m.name, m.label) for m in MODELS.values()])

    def refresh(self) -> None:
        self.set_value(self.document.scenario.model)
        set_tip(self, model_of(self.document.scenario).summary)

    def edited(self, scenario: Scenario, value: object) -> Scenario:
        """Parameters that the present model lacks get back the values that they last had."""
        switched = edits.with_model(scenario, str(value))
        missing = set(model_of(switched).parameters) - set(model_of(scenario).parameters)
        values: dict[str, float] = {}
        for earlier in self.document.earlier_scenarios():
            found = missing & set(model_of(earlier).parameters)
            values |= {p.name: earlier.value(p.name) for p in found if p.scale != "year"}
            missing -= found
        return edits.with_nearest_values(switched, values)


class ShapeChoice(ScenarioChoice):
    def __init__(self, document: Document) -> None:
        shapes: list[tuple[object, str]] = [(n, s.label) for n, s in SHAPES.items()]
        super().__init__(document, "Shape of the scare", [*shapes, (_FREE_FORM, "Free-form")])

    def refresh(self) -> None:
        scenario = self.document.scenario
        self.set_value(scenario.shape if scenario.risk_points is None else _FREE_FORM)
        self.setVisible(model_of(scenario).risk is not None)
        set_tip(self, f"In scripts this is shape {scenario.shape}." * (not scenario.risk_points))

    def edited(self, scenario: Scenario, value: object) -> Scenario:
        return (
            edits.with_shape(scenario, value) if isinstance(value, int) else as_free_form(scenario)
        )


class ScareCountChoice(ScenarioChoice):
    def __init__(self, document: Document) -> None:
        counts: list[tuple[object, str]] = [(n, f"{n} ×") for n in range(1, MOST_SCARES + 1)]
        super().__init__(document, "Number of scares", counts)
        set_tip(self, "The number of scares. Each has its own start, size and length.")

    def refresh(self) -> None:
        self.set_value(self.document.scenario.scares)
        self.setVisible(edits.has_shaped_scare(self.document.scenario))

    def edited(self, scenario: Scenario, value: object) -> Scenario:
        assert isinstance(value, int)
        return edits.with_scare_count(scenario, value)


class PresetChoice(ScenarioChoice):
    def __init__(self, document: Document) -> None:
        super().__init__(document, "Disease", [(name, name.title()) for name in PRESETS])
        self.setPlaceholderText("Own values")

    def refresh(self) -> None:
        self.set_value(edits.preset_of(self.document.scenario))
        self.setEnabled(model_of(self.document.scenario).disease)

    def edited(self, scenario: Scenario, value: object) -> Scenario:
        return edits.with_preset(scenario, str(value))


class ReadingChoice(ScenarioChoice):
    def __init__(self, document: Document) -> None:
        options: list[tuple[object, str]] = [
            ("end", "The year's end"),
            ("mean", "The year's mean"),
            ("start", "The year's start"),
        ]
        super().__init__(document, "Coverage of a year", options)

    def refresh(self) -> None:
        self.set_value(self.document.scenario.reading)

    def edited(self, scenario: Scenario, value: object) -> Scenario:
        return replace(scenario, reading=str(value))


class YearRange(QWidget):
    """A first and a last year; each pushes the other along when it must."""

    edited = Signal(object)

    def __init__(self, name: str) -> None:
        super().__init__()
        self.first = WholeNumber(f"First year {name}", *YEAR_LIMITS)
        self.last = WholeNumber(f"Last year {name}", *YEAR_LIMITS)
        self.setLayout(row((self.first, 1), label("to"), (self.last, 1), gap=5))
        self.first.edited.connect(self._set_first)
        self.last.edited.connect(self._set_last)

    def set_value(self, years: tuple[int, int]) -> None:
        self.first.set_value(years[0])
        self.last.set_value(years[1])

    def _set_first(self, first: int) -> None:
        self.edited.emit((first, min(max(first, self.last.value()), first + LONGEST_RUN - 1)))

    def _set_last(self, last: int) -> None:
        self.edited.emit((max(min(last, self.first.value()), last - LONGEST_RUN + 1), last))
