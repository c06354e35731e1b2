"""What other global optimisers reach on the UK table in a given time."""

import time
from collections.abc import Mapping
from itertools import count

import numpy as np
from scipy.optimize import differential_evolution

from benchmarks.peers import EXAMPLE, STARTS, Peer, sbml
from vaxgui.core.fitting.objective import Objective
from vaxgui.core.fitting.problem import FitProblem
from vaxgui.core.fitting.result import optimum_at
from vaxgui.core.fitting.scoring import shares
from vaxgui.core.fitting.search import coarse_accuracy

# This errs about as much across the bounds as the search's own steps do.
PEER_TOLERANCE = 1e-5


def _true_objective(problem: FitProblem, values: Mapping[str, float]) -> float:
    return optimum_at(problem, problem.scenario.with_values(**values)).objective


def scipy_evolution(problem: FitProblem, seconds: float, *, own_kernel: bool) -> float:
    """On libRoadRunner or on our batch kernel, on one core; restarted while there is time."""
    objective, end = Objective(problem), time.perf_counter() + seconds
    coverage, incidence = problem.observed("coverage"), shares(problem.observed("incidence"))
    peer = Peer(problem.scenario, logarithmic=True)

    def by_peer(point: np.ndarray) -> float:
        values = {
            name: float(v) for name, v in zip(problem.free, _values(objective, point), strict=True)
        }
        x, cases, _ = peer.run(values, PEER_TOLERANCE)
        misfit = np.sum((x - coverage) ** 2) + np.sum((shares(cases) - incidence) ** 2)
        return float(misfit) if np.isfinite(misfit) else np.inf

    def by_kernel(points: np.ndarray) -> np.ndarray:
        return objective.evaluate(points.T, coarse_accuracy(problem))[1]

    best = np.inf
    for seed in count():
        found = differential_evolution(
            by_kernel if own_kernel else by_peer,
            [(0, 1)] * objective.size,
            rng=seed,
            maxiter=10**6,
            polish=False,
            callback=lambda intermediate_result: time.perf_counter() > end,
            **({"vectorized": True, "updating": "deferred"} if own_kernel else {}),
        )
        best = min(best, optimum_at(problem, objective.scenario(found.x)).objective)
        if time.perf_counter() > end:
            break
    return best


def _values(objective: Objective, point: np.ndarray) -> list[float]:
    return [scale.value(unit) for scale, unit in zip(objective.scales.values(), point, strict=True)]


def copasi_swarm(problem: FitProblem, seconds: float) -> float:
    """COPASI's particle swarm. Its fitting task cannot divide a series by its own sum, so yearly
    events add up the objective's parts, and the optimisation task minimises their total."""
    import COPASI

    assert EXAMPLE.data
    coverage, incidence = EXAMPLE.data.coverage.tolist(), shares(EXAMPLE.data.incidence).tolist()
    events = {
        f"time >= {year}": {
            "misfit": f"misfit + (x - {x}) * (x - {x})",
            "total": "total + cases",
            "squares": "squares + cases * cases",
            "products": f"products + cases * {share}",
            "cases": "0",
        }
        for year, (x, share) in enumerate(zip(coverage, incidence, strict=True), start=1)
    }
    document = COPASI.CRootContainer.addDatamodel()
    document.importSBMLFromString(sbml(events))
    model = document.getModel()
    course = document.getTask("Time-Course").getProblem()
    course.setDuration(len(coverage) + 1e-3)
    course.setStepNumber(1)

    def named(name: str) -> str:
        return f"<{model.getModelValue(name).getValueReference().getCN().getString()}>"

    task = document.getTask("Optimization")
    task.setMethodType(COPASI.CTaskEnum.Method_ParticleSwarm)
    task.getMethod().getParameter("Iteration Limit").setValue(10**6)
    task.getMethod().getParameter("Seed").setValue(1)
    task.setUpdateModel(False)
    wanted = task.getProblem()
    wanted.setSubtaskType(COPASI.CTaskEnum.Task_timeCourse)
    wanted.setCalculateStatistics(False)
    total = named("total")
    wanted.setObjectiveFunction(
        f"{named('misfit')} + {named('squares')} / {total}^2 - 2 * {named('products')} / {total}"
    )
    middle = _values(Objective(problem), np.full(len(problem.free), 0.5))
    for (name, (low, high)), start in zip(problem.free.items(), middle, strict=True):
        quantity = model.getModelValue(STARTS.get(name, name))
        item = wanted.addOptItem(quantity.getInitialValueReference().getCN())
        item.setLowerBound(COPASI.CRegisteredCommonName(repr(low)))
        item.setUpperBound(COPASI.CRegisteredCommonName(repr(high)))
        item.setStartValue(float(start))
    clock = COPASI.CProcessReport(max(round(seconds), 1))
    task.setCallBack(clock)
    task.process(True)
    task.clearCallBack()
    solution = wanted.getSolutionVariables()
    return _true_objective(problem, {name: solution.get(i) for i, name in enumerate(problem.free)})
