"""The public way to ask how sure a fit is. Each analysis takes its seed from the fit."""

from collections.abc import Mapping

from vaxgui.core.fitting.problem import Bounds
from vaxgui.core.fitting.result import FitResult
from vaxgui.core.uncertainty.bootstrap import BootstrapResult, run_bootstrap
from vaxgui.core.uncertainty.profile import ProfileResult, run_profiles
from vaxgui.core.uncertainty.sensitivity import SensitivityResult, run_sensitivity
from vaxgui.core.uncertainty.settings import UncertaintySettings


def bootstrap(
    fit: FitResult, *, samples: int = UncertaintySettings.samples, block: int | None = None
) -> BootstrapResult:
    """Refit to resampled residuals, for 95% intervals and bands.

    `block` is the number of years that are resampled together; 1 takes the years as independent.
    By default, single years are drawn and given the correlation that the residuals point to.
    """
    return run_bootstrap(fit, UncertaintySettings(samples=samples, block=block))


def profile(fit: FitResult) -> ProfileResult:
    """The profile likelihood of each estimate, and whether the data determine it."""
    return run_profiles(fit)


def sensitivity(
    fit: FitResult,
    *,
    draws: int = UncertaintySettings.draws,
    ranges: Mapping[str, Bounds | None] | None = None,
) -> SensitivityResult:
    """Refit under assumptions drawn from triangular distributions.

    `ranges` changes the published ones: (low, high) for a fixed parameter or for "weight", or None
    to hold it still.
    """
    return run_sensitivity(fit, UncertaintySettings(draws=draws, ranges=ranges or {}))
