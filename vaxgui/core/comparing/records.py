"""What to compare, and what came of it."""

from dataclasses import dataclass

from vaxgui.core.errors import InputError
from vaxgui.core.fitting.problem import FitProblem
from vaxgui.core.fitting.result import FitResult
from vaxgui.core.models import model_named
from vaxgui.core.models.risk import NO_SCARE, SHAPES

STUDIES = ("chosen", "oraby", "parsimony", "noise", "subsets-coverage", "subsets-incidence")
USUAL_MODELS = ("norms", "no-norms", "feedback", "switch", "switch-feedback")


@dataclass(frozen=True)
class CompareSettings:
    """`models` and `shapes` are those of the study "chosen"; the others bring their own."""

    study: str = "chosen"
    models: tuple[str, ...] = USUAL_MODELS
    shapes: tuple[int, ...] = (1,)

    def __post_init__(self) -> None:
        if self.study not in STUDIES:
            raise InputError(f"There is no study “{self.study}”. There are: {', '.join(STUDIES)}.")
        for name in self.models:
            if not model_named(name).dynamics:
                raise InputError(f"The model “{name}” only forecasts; it has no fit to compare.")
        for shape in set(self.shapes) - SHAPES.keys():
            raise InputError(f"There is no scare shape {shape}; the shapes are 1 to 6.")


@dataclass(frozen=True)
class Candidate:
    """One fit to make. If it cannot be posed, `obstacle` says why."""

    model: str
    shape: int
    problem: FitProblem | None
    obstacle: str = ""
    # Names the values that are fitted, where a study has several sets of them.
    group: str = ""
    # In subset selection, the parameters that are fitted besides the usual ones.
    extras: tuple[str, ...] | None = None

    @property
    def is_no_scare(self) -> bool:
        return self.shape == NO_SCARE


@dataclass(frozen=True, eq=False)
class Attempt:
    candidate: Candidate
    fit: FitResult | None
    failure: str = ""


@dataclass(frozen=True, eq=False)
class Comparison:
    """The attempts in the order made; fewer than `planned` if it was stopped."""

    study: str
    attempts: tuple[Attempt, ...]
    planned: int
    # Whether “No scare” was added to the study, as the window does.
    with_no_scare: bool = False
