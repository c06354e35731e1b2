"""What the answers take from the user beyond the data."""

from dataclasses import dataclass

import numpy as np

from vaxgui.core.models.parameters import Parameter
from vaxgui.core.project import Project

# fmt: off
BIRTHS = Parameter(
    "births", "", "Births", "Disease", "Children born in a year.",
    1000.0, (1, 1e9), (1, 1e9), "a year")
# fmt: on


@dataclass(frozen=True)
class AnswerSettings:
    """The years and the seed are the fit's, and the target is the forecast's."""

    # A year; it stands in for those of the data.
    births: float | None = None

    def __post_init__(self) -> None:
        if self.births is not None:
            object.__setattr__(self, "births", BIRTHS.checked(self.births))


def entered_births(project: Project) -> float | None:
    return (project.find(AnswerSettings) or AnswerSettings()).births


def known_births(project: Project) -> float | None:
    """As entered, or else the latest in the data."""
    given = project.data.births if project.data else np.array([])
    given = given[given > 0]
    return entered_births(project) or (float(given[-1]) if given.size else None)
