"""Made-up coverage series, with and without a fall, for measuring how falls are found."""

from typing import NamedTuple

import numpy as np

from vaxgui.core.common.arrays import Floats
from vaxgui.core.data.observations import Observations

LENGTHS = (5, 7, 10, 15, 20, 30, 45)
NOISES = (0.3, 0.6, 1.0, 1.5, 2.0, 3.0)
CORRELATIONS = (0.0, 0.3, 0.5, 0.7)
COURSES = ("steady", "rising", "levelling off")
SHAPES = ("one-year dip", "step", "scare", "slow slide")


class Recipe(NamedTuple):
    """Noise and depth are in points; noise is the standard deviation round the course."""

    length: int
    noise: float
    correlation: float = 0.0
    course: str = "steady"
    shape: str = ""
    depth: float = 0.0


def made_up(recipe: Recipe, random: np.random.Generator) -> tuple[Observations, range]:
    """A series, and the years of its fall. Half are rounded, and a quarter have gaps."""
    length = recipe.length
    loss = recipe.depth * _shape(recipe.shape, length, random) if recipe.shape else np.zeros(length)
    points = _course(recipe.course, length, random) - loss + _noise(recipe, random)
    if random.random() < 0.5:
        points = points.round()
    if length > 7 and random.random() < 0.25:
        points[(random.random(length) < 0.15) & (loss < max(recipe.depth, 1))] = np.nan
    low = np.flatnonzero(loss) + 1980
    data = Observations(1980 + np.arange(length), np.clip(points, 0, 100) / 100)
    return data, range(low[0], low[-1] + 1) if low.size else range(0)


def _course(name: str, length: int, random: np.random.Generator) -> Floats:
    top, gain = random.uniform(80, 95), random.uniform(3, 40)
    share = np.linspace(0, 1, length)
    to_come = {"steady": 0 * share, "rising": 1 - share, "levelling off": np.exp(-6 * share)}
    return np.asarray(top - gain * to_come[name])


def _noise(recipe: Recipe, random: np.random.Generator) -> Floats:
    noise, kept = random.normal(0, recipe.noise, recipe.length), recipe.correlation
    for year in range(1, recipe.length):
        noise[year] = kept * noise[year - 1] + np.sqrt(1 - kept**2) * noise[year]
    return noise


def _shape(name: str, length: int, random: np.random.Generator) -> Floats:
    """From 0 to 1. It starts after three years or more, and reaches its bottom in the series."""
    longest = {"scare": 4, "slow slide": 10}.get(name, 1)
    down = min(int(random.integers((longest + 1) // 2, longest + 1)), length - 3)
    before = int(random.integers(2, length - down))
    up = {"one-year dip": 1, "scare": random.integers(3, 10)}.get(name, 10**9)
    return np.interp(np.arange(length), [before, before + down, before + down + up], [0, 1, 0])
