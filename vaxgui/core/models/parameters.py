"""Each parameter, declared once. Panels, validation, `--set` and the manual read these records."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, Literal

from vaxgui.core.errors import InputError

# Parameter values by name: each a number, or an array with one number a run.
Values = Mapping[str, Any]
Group = Literal["Scare", "Behaviour", "Disease", "Start"]
GROUPS: tuple[Group, ...] = ("Scare", "Behaviour", "Disease", "Start")
DAYS_PER_YEAR = 365.0
YEAR_LIMITS = (0, 4000)
DEFAULT_POPULATION = 50e6


@dataclass(frozen=True)
class Parameter:
    name: str
    symbol: str
    label: str
    group: Group
    help: str
    default: float
    # What is possible at all; both ends are allowed.
    limits: tuple[float, float]
    # What is usual: the slider's range, and the fit's bounds unless the data suggest better.
    bounds: tuple[float, float]
    unit: str = ""
    # A "year" is a date, so its usual range is the scenario's own years.
    scale: Literal["linear", "log", "year"] = "linear"
    rare: bool = False

    @property
    def title(self) -> str:
        return f"{self.label} {self.symbol}".strip()

    def checked(self, value: object) -> float:
        try:
            number = float(value)  # type: ignore[arg-type]
        except (TypeError, ValueError):
            number = math.nan
        if math.isnan(number):
            raise InputError(f"{self.title} ({self.name}) must be a number, not “{value}”.")
        low, high = self.limits
        if not low <= number <= high:
            raise InputError(
                f"{self.title} ({self.name}) is {number:.10g}; "
                f"it must be between {low:g} and {high:g}."
            )
        return number


# fmt: off
BETA = Parameter(
    "beta", "β", "Transmission rate", "Disease",
    "People that one case would infect in a year if everyone were susceptible.",
    280.0, (0, 20000), (10, 1000), "/year", "log", rare=True)
GAMMA = Parameter(
    "gamma", "γ", "Recovery rate", "Disease",
    "365 divided by the days that a case is infectious.",
    365 / 22, (0.1, 365), (5, 100), "/year", "log", rare=True)
MU = Parameter(
    "mu", "μ", "Birth and death rate", "Disease",
    "Share of the population replaced each year: 1 divided by life expectancy.",
    0.02, (0.001, 1), (0.01, 0.05), "/year", rare=True)
EFFICACY = Parameter(
    "efficacy", "ε", "Vaccine efficacy", "Disease",
    "Share of vaccinated children who become immune.",
    1.0, (0, 1), (0.5, 1))
IMPORTATION = Parameter(
    "importation", "τ", "Imported cases", "Disease",
    "Yearly chance that a susceptible person is infected from outside. "
    "Above 0, the disease never dies out.",
    0.0, (0, 1), (0, 1e-4), "/year", "log", rare=True)
SEASONALITY = Parameter(
    "seasonality", "b₁", "Seasonality", "Disease",
    "How far transmission swings above and below its mean within a year.",
    0.0, (0, 1), (0, 0.5), rare=True)
S0 = Parameter(
    "S0", "S₀", "Susceptible", "Start",
    "Share of the population that can be infected when the run starts.",
    0.05, (0, 1), (0.03, 0.09))
I0 = Parameter(
    "I0", "I₀", "Infectious", "Start",
    "Share of the population that is infectious when the run starts.",
    1e-4, (0, 1), (1e-8, 5e-3), scale="log")
X0 = Parameter(
    "x0", "x₀", "Coverage", "Start",
    "Share of parents who vaccinate when the run starts.",
    0.78, (0, 1), (0.5, 0.95))
SCARE_START = Parameter(
    "scare_start", "", "Scare starts", "Scare",
    "When parents begin to think the vaccine riskier. 1974.5 is the middle of 1974.",
    1974.0, YEAR_LIMITS, (1967, 2010), "year", "year")
RISE = Parameter(
    "rise", "", "Rise", "Scare",
    "Years that the perceived risk takes to reach its peak; 0 is a jump.",
    0.0, (0, 1000), (0, 10), "years")
PLATEAU = Parameter(
    "plateau", "", "Plateau", "Scare",
    "Years that the perceived risk stays at its peak.",
    0.0, (0, 1000), (0, 15), "years")
DECLINE = Parameter(
    "decline", "D", "Decline", "Scare",
    "Years that the perceived risk takes to fade back to its baseline; 0 is a jump.",
    5.89, (0, 1000), (0.5, 20), "years")
M = Parameter(
    "m", "m", "Baseline risk", "Scare",
    "How risky the vaccine seems in calm years: the share of the population that must be "
    "infectious for the disease to seem just as risky.",
    8.43e-5, (0, 1), (1e-6, 3e-3), scale="log")
SIGMA = Parameter(
    "sigma", "σ", "Scare size", "Scare",
    "Perceived risk at the peak, as a multiple of the baseline; 1 is no scare.",
    26.1, (0, 1e6), (1, 1000), "×", "log")
BASELINE = Parameter(
    "baseline", "ω₀", "Baseline risk", "Scare",
    "Perceived risk in calm years. Below 0, the vaccine seems a benefit in itself.",
    -0.8, (-1000, 1000), (-1.2, 0.5))
PEAK = Parameter(
    "peak", "ω₁", "Peak risk", "Scare",
    "Perceived risk at the height of the scare.",
    -0.2, (-1000, 1000), (-1.2, 1))

R0 = Parameter(
    "R0", "R₀", "Reproduction number", "Disease",
    "People that one case infects if everyone is susceptible. Sets β.",
    BETA.default / (MU.default + GAMMA.default), (0, 200), (0.5, 30))
INFECTIOUS_DAYS = Parameter(
    "infectious_days", "", "Infectious period", "Disease",
    "Days that a case is infectious. Sets γ and keeps R₀.",
    22.0, (1, 3650), (3, 40), "days")
LIFE_EXPECTANCY = Parameter(
    "life_expectancy", "", "Life expectancy", "Disease",
    "Sets the birth and death rate μ and keeps R₀.",
    50.0, (1, 1000), (20, 100), "years")

POPULATION = Parameter(
    "population", "", "Population", "Start",
    "People in the population. It turns shares into cases, and changes no run.",
    DEFAULT_POPULATION, (1, 1e11), (1e4, 2e9), "people", "log")
# fmt: on

DISEASE = (BETA, GAMMA, MU, EFFICACY, IMPORTATION, SEASONALITY, S0, I0)
DISEASE_EQUATIONS = (
    "dS/dt = μ(1 − εx) − β(t)SI − μS − τS",
    "dI/dt = β(t)SI − (μ + γ)I + τS",
    "β(t) = β(1 + b₁ cos 2πt)",
)
DURATIONS = (RISE, PLATEAU, DECLINE)

# The analysts' names for β, γ and μ: accepted wherever a value is set, but never stored.
DERIVED = (R0, INFECTIOUS_DAYS, LIFE_EXPECTANCY)
DERIVED_FROM = {"R0": "beta", "infectious_days": "gamma", "life_expectancy": "mu"}
DERIVE: Mapping[str, Callable[[Mapping[str, float]], float]] = {
    "R0": lambda values: values["beta"] / (values["mu"] + values["gamma"]),
    "infectious_days": lambda values: DAYS_PER_YEAR / values["gamma"],
    "life_expectancy": lambda values: 1 / values["mu"],
}

_PERTUSSIS = (*DISEASE, X0)
PRESETS: Mapping[str, Mapping[str, float]] = {
    "pertussis": {parameter.name: parameter.default for parameter in _PERTUSSIS},
    "measles": {
        "beta": 17 * 365 / 13,
        "gamma": 365 / 13,
        "mu": 0.02,
        "efficacy": 0.9,
        "importation": 3.7e-6,
        "seasonality": 0.25,
        "S0": 0.05,
        "I0": 1e-4,
        "x0": 0.8,
    },
}
# When each preset's vaccine arrives in the historical start, and the coverage that it gets.
VACCINE_YEARS = {"pertussis": 1946, "measles": 1965}
HISTORY_BEGINS = 1850
HISTORICAL_COVERAGE = 0.8
