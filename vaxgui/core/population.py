"""The population that counts rest on, which is never one that nobody gave."""

import math
from dataclasses import replace

import numpy as np

from vaxgui.core.models.parameters import DEFAULT_POPULATION, POPULATION
from vaxgui.core.project import Project


def known_population(project: Project) -> float | None:
    """As entered, or else the latest in the data."""
    if project.population != DEFAULT_POPULATION:
        return project.population
    given = project.data.population if project.data else np.array([])
    given = given[given > 0]
    return float(given[-1]) if given.size else None


def with_population(project: Project, people: float) -> Project:
    people = POPULATION.checked(people)
    # The default stands for “not entered”, so that very number is stored a hair's breadth up.
    entered = math.nextafter(people, math.inf) if people == DEFAULT_POPULATION else people
    return replace(project, population=entered)
