"""AICc differences and Akaike weights."""

import math
from dataclasses import dataclass

from vaxgui.core.comparing.records import Attempt, Comparison


@dataclass(frozen=True)
class Standing:
    """An attempt's place in its group. One without an AICc has none of the three numbers."""

    attempt: Attempt
    rank: int | None = None
    delta: float | None = None
    weight: float | None = None


def standings(comparison: Comparison) -> list[Standing]:
    """Group by group, best first."""
    groups: dict[str, list[Attempt]] = {}
    for attempt in comparison.attempts:
        groups.setdefault(attempt.candidate.group, []).append(attempt)
    return [standing for attempts in groups.values() for standing in _ranked(attempts)]


def _ranked(attempts: list[Attempt]) -> list[Standing]:
    scores = {a: a.fit.best.aicc for a in attempts if a.fit and a.fit.best.aicc is not None}
    order = sorted(scores, key=scores.__getitem__)
    deltas = [scores[attempt] - scores[order[0]] for attempt in order]
    total = sum(math.exp(-delta / 2) for delta in deltas)
    ranked = [
        Standing(attempt, rank, delta, math.exp(-delta / 2) / total)
        for rank, (attempt, delta) in enumerate(zip(order, deltas, strict=True), start=1)
    ]
    unranked = sorted((a for a in attempts if a not in scores), key=lambda a: a.fit is None)
    return ranked + [Standing(attempt) for attempt in unranked]
