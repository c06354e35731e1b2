"""A fit's years, parameters and bounds, unless the user says otherwise."""

import numpy as np

from vaxgui.core.common.arrays import Floats
from vaxgui.core.data.falls import FEWEST_VALUES, Fall, falls_of, noise_of
from vaxgui.core.data.observations import Observations, SeriesName, usable
from vaxgui.core.models import parameters as known
from vaxgui.core.models.bounds import Evidence
from vaxgui.core.models.model import MOST_SCARES
from vaxgui.core.models.parameters import Parameter
from vaxgui.core.scenarios.edits import active_parameters, usual_range
from vaxgui.core.scenarios.scenario import Scenario, model_of

# Coverage that starts this far below its later level is still being introduced.
_INTRODUCTION = 0.1
_EARLY_YEARS = 8
_LEAD_YEARS = 10
_FEWEST_YEARS = 8
_ONE_LEVEL = 0.0301


def scored_values(data: Observations, series: SeriesName, years: tuple[int, int]) -> Floats:
    """One value a year, NaN where there is none to fit. No model explains a marked disruption."""
    values = usable(data, series, years)
    values[[year - years[0] for year, _ in data.disruptions if years[0] <= year <= years[1]]] = (
        np.nan
    )
    return values


def coverage_table(data: Observations, years: tuple[int, int]) -> Observations:
    """The coverage that a model has to explain, with a row for every year."""
    return Observations(range(years[0], years[1] + 1), scored_values(data, "coverage", years))


def _level_band(table: Observations) -> float:
    """Coverage that differs by no more than this is at one level."""
    return min(max(_ONE_LEVEL, 3 * noise_of(table)), 2 * _ONE_LEVEL)


def first_year_in_earnest(table: Observations) -> int:
    """After the vaccine's introduction, and late enough for three scares to cover the falls."""
    present = ~np.isnan(table.coverage)
    years, values = table.years[present], table.coverage[present]
    if years.size < FEWEST_VALUES:
        return int(table.years[0])
    level = float(np.quantile(values, 0.8))
    # A dip on the way up belongs to the introduction.
    falls = [f for f in falls_of(table) if not values[0] + _INTRODUCTION < f.before < 0.8 * level]
    falls = [fall for fall in falls if fall.depth >= max(other.depth for other in falls) / 3]
    first, latest = years[0], years[-min(_FEWEST_YEARS, years.size)]
    if falls:
        skipped, fall = falls[:-MOST_SCARES], falls[-MOST_SCARES:][0]
        level, latest = fall.before, fall.before_year
        first = skipped[-1].lowest_year if skipped else first
        # Long before the fall, coverage at other levels is history that no scare explains.
        early = values[years < fall.start - _LEAD_YEARS]
        if early.size >= FEWEST_VALUES and np.abs(early - level).max() > _ONE_LEVEL:
            first = max(first, fall.start - _LEAD_YEARS)
    if values[0] < level - _INTRODUCTION or first > years[0]:
        first = years[(years >= first) & (values >= level - _level_band(table))][0]
    return int(min(first, latest))


def starts_steady(table: Observations) -> bool:
    """Whether coverage kept to one level in the first years before any fall."""
    falls = falls_of(table)
    early = table.coverage[table.years < falls[0].start] if falls else table.coverage
    early = early[~np.isnan(early)][:_EARLY_YEARS]
    return bool(early.size and abs(np.median(early[-3:]) - early[0]) <= 2 * _level_band(table))


def can_affect(scenario: Scenario, parameter: Parameter, series: tuple[str, ...]) -> bool:
    """False for the disease's parameters when only a coverage that ignores it is fitted."""
    of_disease = parameter in (*known.DISEASE, *known.DERIVED)
    return not of_disease or "incidence" in series or model_of(scenario).sees == "model"


def default_free(scenario: Scenario, series: tuple[str, ...]) -> tuple[str, ...]:
    model = model_of(scenario)
    names = {*model.free, *model.onsets}
    for scare in model.scares:
        names |= {scare.size, *scare.durations_of(scenario.shape)}
    return tuple(
        parameter.name
        for parameter in active_parameters(scenario)
        if parameter.name in names and can_affect(scenario, parameter, series)
    )


def default_bounds(
    scenario: Scenario, parameter: Parameter, coverage: Floats, balanced: bool = False
) -> tuple[float, float]:
    """The usual range, moved to suit this disease and the coverage of the fitted years."""
    low, high = usual_range(scenario, parameter)
    model = model_of(scenario)
    if rule := model.bounds.get(parameter.name):
        historical = scenario.vaccine_year is not None
        given = Evidence(scenario.parameters, coverage[~np.isnan(coverage)], historical, balanced)
        low, high = rule(low, high, given)
    own = _own_falls(scenario, coverage) if balanced else []
    for index, scare in enumerate(model.scares):
        if parameter.name == scare.start and own:
            earliest = max(own[index].before_year - 1, own[index - 1].lowest_year) if index else low
            low, high = earliest, own[index].lowest_year + 1
        elif parameter.name == scare.decline:
            low, high = (0.2, max(2.0 * coverage.size, 10)) if balanced else (low, high)
            if own[index + 1 :]:
                high = own[index + 1].start - own[index].before_year
            # These shapes contain the ones that end in a drop.
            low = 0.0 if scare.plateau in scare.durations_of(scenario.shape) else low
    top = parameter.limits[1]
    if low >= top or not (balanced or parameter.scale == "year"):
        low = min(low, top / 2)
    return float(f"{low:.4g}"), float(f"{min(high, top):.4g}")


def _own_falls(scenario: Scenario, coverage: Floats) -> list[Fall]:
    """A fall for each of several scares, which begins for it and fades before the next; or none."""
    if scenario.scares == 1:
        return []
    table = Observations(scenario.years[0] + np.arange(coverage.size), coverage)
    falls = _deepest_falls(table, scenario.scares)
    return falls if len(falls) == scenario.scares else []


def _deepest_falls(table: Observations, count: int) -> list[Fall]:
    """Earliest first; there may be fewer."""
    deepest = sorted(falls_of(table), key=lambda fall: -fall.depth)[:count]
    return sorted(deepest, key=lambda fall: fall.start)


def proposed_onsets(table: Observations, count: int = 1) -> list[float]:
    """The years in which the deepest falls gather pace."""
    onsets = []
    for fall in _deepest_falls(table, count):
        calm = (table.years < fall.lowest_year) & (
            table.coverage >= fall.before - 0.15 * fall.depth
        )
        onsets.append(float(table.years[calm][-1] + 1))
    return onsets
