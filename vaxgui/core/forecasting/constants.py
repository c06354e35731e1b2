"""What the learned forecasts know from other countries, and its form as plain JSON."""

import json
from collections.abc import Mapping
from dataclasses import asdict, dataclass
from functools import cache
from typing import Any

import numpy as np

from vaxgui.core.chance.kernel import ChanceConstants
from vaxgui.core.pooled.network import Network
from vaxgui.locations import DATA

CONSTANTS_FILE = DATA / "forecaster.json"


@dataclass(frozen=True)
class Skill:
    """Five-year forecasts for countries left out of the learning. "No change" scores 1."""

    forecasts: int
    score: float
    within_50: float
    within_95: float


@dataclass(frozen=True, eq=False)
class LearnedConstants:
    chance: ChanceConstants
    coverage: Network
    cases: Network
    # The chance model's share in each quantile of coverage.
    blend: float
    # The correlation between two years of how far their cases are from the forecast.
    cases_correlation: float
    countries: int
    credit: str
    # By model, and then for "falls", "calm" and "cases".
    skill: Mapping[str, Mapping[str, Skill]]


def _plain(value: Any) -> Any:
    if isinstance(value, ChanceConstants):
        value = value._asdict()
    if isinstance(value, dict):
        return {name: _plain(part) for name, part in value.items()}
    if isinstance(value, np.ndarray):
        return [_plain(part) for part in value]
    return round(float(value), 4) + 0.0 if isinstance(value, float) else value


def as_json(constants: LearnedConstants) -> str:
    parts = sorted(_plain(asdict(constants)).items(), key=lambda part: len(str(part)))
    lines = (f'"{name}": {json.dumps(part, separators=(",", ":"))}' for name, part in parts)
    return "{\n" + ",\n".join(lines).replace("],", "],\n") + "\n}\n"


def from_json(text: str) -> LearnedConstants:
    parts = json.loads(text)
    parts["chance"] = ChanceConstants(**parts["chance"])
    for series in ("coverage", "cases"):
        parts[series] = Network(**{name: np.array(rows) for name, rows in parts[series].items()})
    for groups in parts["skill"].values():
        groups.update({group: Skill(**figures) for group, figures in groups.items()})
    return LearnedConstants(**parts)


@cache
def learned_constants() -> LearnedConstants:
    return from_json(CONSTANTS_FILE.read_text(encoding="utf-8"))
