"""The loops of least squares, over many starts at once. `compiler.compiled` compiles them."""

import math

from vaxgui.core.common.arrays import Floats, Ints

_REPORTING_STEPS = 6


def fill_residuals(
    coverage: Floats,
    incidence: Floats,
    targets: Floats,
    scales: Floats,
    variant: Ints,
    residuals: Floats,
    costs: Floats,
) -> None:
    """Model minus target, times a scale that is 0 in a gap. Coverage comes first, then incidence.

    Incidence is first divided by its own sum over the years that have a value.
    """
    runs, years = coverage.shape
    for run in range(runs):
        target, scale, out = targets[variant[run]], scales[variant[run]], residuals[run]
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


def linearise(probes: Floats, nudges: Floats, normals: Floats) -> None:
    """Turn residuals at [start, (itself, each parameter nudged)] into the Jacobian, in place.

    `normals` gets the lower triangle of each start's JᵀJ.
    """
    starts, size = nudges.shape
    for start in range(starts):
        rows = probes[start]
        for i in range(size):
            inverse = 1 / nudges[start, i]
            for k in range(probes.shape[2]):
                rows[i + 1, k] = (rows[i + 1, k] - rows[0, k]) * inverse
            for j in range(i + 1):
                product = 0.0
                for k in range(probes.shape[2]):
                    product += rows[i + 1, k] * rows[j + 1, k]
                normals[start, i, j] = product


def move_trials(
    probes: Floats,
    normals: Floats,
    units: Floats,
    dampings: Floats,
    residuals: Floats,
    trials: Floats,
    correcting: bool,
    work: Floats,
) -> None:
    """One Levenberg–Marquardt step inside the unit box for each [start, damping], in place.

    At first the trials stand at their start. When `correcting`, `residuals` are those where the
    trials landed, and the same Jacobian brings them back to the floor of a curved valley.
    """
    starts, tries, size = trials.shape
    factor, step, loose = work[:size], work[size], work[size + 1]
    for start in range(starts):
        for trial in range(tries):
            point, damping = trials[start, trial], dampings[start, trial]
            misfit = residuals[start, trial if correcting else 0]
            # Cholesky's factorisation, with the forward substitution in the same pass.
            for i in range(size):
                slope = damping * (point[i] - units[start, i])
                for k in range(probes.shape[2]):
                    slope += probes[start, i + 1, k] * misfit[k]
                pressed = (point[i] <= 0 and slope > 0) or (point[i] >= 1 and slope < 0)
                held = not 0 < point[i] < 1 if correcting else pressed
                loose[i] = 0.0 if held else 1.0
                ahead, pivot = -slope * loose[i], normals[start, i, i] + damping
                for j in range(i):
                    entry = normals[start, i, j] * loose[i] * loose[j]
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
                moved = point[i] + (step[i] if abs(step[i]) < math.inf else 0.0)
                point[i] = 0.0 if moved < 0 else 1.0 if moved > 1 else moved


def fit_reporting(
    incidence: Floats,
    targets: Floats,
    present: Floats,
    offset: float,
    variant: Ints,
    reporting: Floats,
    residuals: Floats,
) -> None:
    """Fit ln(scale · incidence + background + offset) to the targets, where `present` is 1.

    `reporting` gets each run's scale and background, and `residuals` model minus target. The
    number of steps is fixed, so that the result is smooth in the incidence.
    """
    runs, years = incidence.shape
    for run in range(runs):
        model, out = incidence[run], residuals[run]
        target, known = targets[variant[run]], present[variant[run]]
        count, total, level = 1e-300, 1e-200, 0.0
        for year in range(years):
            count += known[year]
            total += known[year] * abs(model[year])
            level += known[year] * target[year]
        typical = max(math.exp(level / count) - offset, 1e-3 * offset)
        scale, background = 0.8 * typical * count / total, 0.2 * typical
        for _ in range(_REPORTING_STEPS):
            uu, uv, vv, ur, vr = 1e-4, 0.0, 1e-4, 0.0, 0.0
            for year in range(years):
                explained = scale * abs(model[year])
                expected = explained + background + offset
                share = known[year] / expected
                u, v, miss = (
                    explained * share,
                    background * share,
                    target[year] - math.log(expected),
                )
                uu, uv, vv = uu + u * u, uv + u * v, vv + v * v
                ur, vr = ur + u * miss, vr + v * miss
            determinant = uu * vv - uv * uv
            first, second = (vv * ur - uv * vr) / determinant, (uu * vr - uv * ur) / determinant
            # A step that would take one of them below a tenth stops there, and the other adjusts.
            if second < -0.9:
                first, second = (ur + 0.9 * uv) / uu, -0.9
            elif first < -0.9:
                first, second = -0.9, (vr + 0.9 * uv) / vv
            scale *= 1 + min(max(first, -0.9), 9.0)
            background *= 1 + min(max(second, -0.9), 9.0)
        reporting[run, 0], reporting[run, 1] = scale, background
        for year in range(years):
            expected = scale * abs(model[year]) + background + offset
            out[year] = known[year] * (math.log(expected) - target[year])
