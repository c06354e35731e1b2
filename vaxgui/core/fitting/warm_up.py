"""Gets the compiled kernels ready before they are needed."""

import numpy as np

from vaxgui.core.common.progress import Monitor
from vaxgui.core.data.observations import Observations
from vaxgui.core.fitting.descent import Descent, descend
from vaxgui.core.fitting.objective import Objective
from vaxgui.core.fitting.problem import OBJECTIVES, FitSettings, pose
from vaxgui.core.runs.batch import FULL
from vaxgui.core.scenarios.scenario import Scenario


def warm_up(model: str) -> None:
    """One step of a tiny fit, which compiles or loads every kernel that the model uses."""
    data = Observations([2000, 2001, 2002], [0.8, 0.7, 0.8], [1, 2, 1])
    for name in OBJECTIVES:
        objective = Objective(pose(data, Scenario(model), FitSettings(objective=name)))
        descend(objective, np.full((1, objective.size), 0.5), Descent(1, FULL), Monitor())
