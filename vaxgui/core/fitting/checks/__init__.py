"""Checks of a fit against its data. The window, the commands and the report all show these."""

from vaxgui.core.fitting.checks import cases, coverage, estimates
from vaxgui.core.fitting.checks.subject import Subject
from vaxgui.core.fitting.result import Check

# Among checks that fail the same series, the order is this one.
_CHECKS = (
    coverage.no_fall,
    estimates.too_few_values,
    coverage.no_better_than_no_scare,
    coverage.missed_troughs,
    coverage.unobserved_scare,
    cases.swamping,
    cases.unreported_epidemics,
    cases.missed_outbreaks,
    cases.unexplained,
    estimates.knife_edge,
    coverage.tipping_start,
    estimates.rivals,
    estimates.on_bounds,
    estimates.entangled,
    estimates.correlated_residuals,
    cases.below_one_person,
    estimates.departures,
)


def checks_of(subject: Subject) -> tuple[Check, ...]:
    """Gravest first: those that fail the fit for coverage, then for cases, then the cautions."""
    found = [check for test in _CHECKS for check in test(subject)]
    found.sort(key=lambda check: ("coverage" not in check.fails, not check.fails))
    if found and found[0].name == "no-fall":
        # With no scare to describe, how its parameters are tangled is beside the point.
        found = [check for check in found if check.fails]
    return tuple(found)
