"""A workbench for vaccine scares.

The names in `__all__` are the public interface. Every submodule is internal and may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from vaxgui.version import __version__

if TYPE_CHECKING:
    from vaxgui.public import *  # noqa: F403

# ruff: noqa: F405
__all__ = [
    "Equilibrium",
    "FitResult",
    "InputError",
    "Observations",
    "Optimum",
    "Scenario",
    "Trajectory",
    "__version__",
    "assess",
    "backtest",
    "bootstrap",
    "equilibria",
    "fit",
    "forecast",
    "profile",
    "read",
    "screen",
    "sensitivity",
    "simulate",
    "what_if",
]


def __getattr__(name: str) -> Any:
    """Loaded on first use, so that the command line is ready for Ctrl-C before NumPy loads."""
    if name not in __all__:
        raise AttributeError(f"module 'vaxgui' has no attribute '{name}'")
    return getattr(import_module("vaxgui.public"), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
