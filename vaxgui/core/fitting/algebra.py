"""The loops of least squares, over many starts at once. `compiler.compiled` compiles them."""

import math

from vaxgui.core.arrays import Floats, Ints


def fill_residuals(
    coverage: Floats,
    incidence: Floats,
    targets: Floats,
    scales: Floats,
    case: Ints,
    residuals: Floats,
    costs: Floats,
) -> None:
    """Model minus target, times a scale that is 0 in a gap. Coverage comes first, then incidence.

    Incidence is first divided by its own sum over the years that have a value.
    """
    runs, years = coverage.shape
    for run in range(runs):
        target, scale, out = targets[case[run]], scales[case[run]], residuals[run]
        total = 1e-300
        for year in range(years):
            total += incidence[run, year] * (scale[years + year] > 0)
        share, cost = 1 / total, 0.0
        for year in range(years):
            out[year] = (coverage[run, year] - target[year]) * scale[year]
        for year in range(years):
            later = years + year
            out[later] = (incidence[run, year] * share - target[later]) * scale[later]
        for index in range(2 * years):
            cost += out[index] * out[index]
        costs[run] = cost if cost < math.inf else math.inf


def propose_steps(
    probes: Floats, nudges: Floats, units: Floats, dampings: Floats, work: Floats, trials: Floats
) -> None:
    """Levenberg–Marquardt steps inside the unit box: one for each start and damping.

    `probes` holds the residuals at [start, (itself, each parameter moved by its nudge)].
    """
    starts, size = units.shape
    length = probes.shape[2]
    normal, factor, gradient, step, loose = work[0], work[1], work[2, 0], work[3, 0], work[4, 0]
    for start in range(starts):
        rows = probes[start]
        for i in range(size):
            inverse, slope = 1 / nudges[start, i], 0.0
            for k in range(length):
                rows[i + 1, k] = (rows[i + 1, k] - rows[0, k]) * inverse
                slope += rows[i + 1, k] * rows[0, k]
            gradient[i] = slope
            for j in range(i + 1):
                product = 0.0
                for k in range(length):
                    product += rows[i + 1, k] * rows[j + 1, k]
                normal[i, j] = product
            # A parameter stays on a bound that the gradient presses it against.
            held = (units[start, i] <= 0 and slope > 0) or (units[start, i] >= 1 and slope < 0)
            loose[i] = 0.0 if held else 1.0

        for trial in range(dampings.shape[1]):
            # Cholesky's factorisation, with the forward substitution in the same pass.
            for i in range(size):
                ahead, pivot = -gradient[i] * loose[i], normal[i, i] + dampings[start, trial]
                for j in range(i):
                    entry = normal[i, j] * loose[i] * loose[j]
                    for k in range(j):
                        entry -= factor[i, k] * factor[j, k]
                    entry *= factor[j, j]
                    factor[i, j] = entry
                    pivot -= entry * entry
                    ahead -= entry * step[j]
                factor[i, i] = 1 / math.sqrt(pivot) if pivot > 0 else 0.0
                step[i] = ahead * factor[i, i]
            for i in range(size - 1, -1, -1):
                for j in range(i + 1, size):
                    step[i] -= factor[j, i] * step[j]
                step[i] *= factor[i, i]
                moved = units[start, i] + (step[i] if abs(step[i]) < math.inf else 0.0)
                trials[start, trial, i] = 0.0 if moved < 0 else 1.0 if moved > 1 else moved
