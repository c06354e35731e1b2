"""What the Regimes tab shows."""

from dataclasses import dataclass

from vaxgui.core.errors import InputError

SHADINGS = ("regimes", "oscillation", "drift")
DIAGRAM_PARAMETERS = ("m", "delta", "kappa")


@dataclass(frozen=True)
class RegimeSettings:
    # The map shows the regimes, or the real part of E5's complex pair, or its third eigenvalue.
    shading: str = "regimes"
    # What the bifurcation diagram varies.
    parameter: str = "m"

    def __post_init__(self) -> None:
        if self.shading not in SHADINGS:
            raise InputError(f"The map shows {', '.join(SHADINGS)}; not “{self.shading}”.")
        if self.parameter not in DIAGRAM_PARAMETERS:
            names = ", ".join(DIAGRAM_PARAMETERS)
            raise InputError(f"The diagram varies {names}; not “{self.parameter}”.")
