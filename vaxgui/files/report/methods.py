"""The report's methods, caveats and sources, for the analyses that the project holds."""

from collections.abc import Iterator

from vaxgui.core.answers.appraisal import appraise
from vaxgui.core.common.wording import number, plural, span
from vaxgui.core.comparing.records import Comparison
from vaxgui.core.fitting.result import FitResult
from vaxgui.core.forecasting.backtest import Backtest
from vaxgui.core.forecasting.constants import learned_constants
from vaxgui.core.forecasting.forecast import Forecast
from vaxgui.core.forecasting.settings import ForecastRequest
from vaxgui.core.models.model import BAUCH, BAUER, ORABY
from vaxgui.core.project import Project
from vaxgui.core.scenarios.edits import has_shaped_scare, preset_of
from vaxgui.core.scenarios.scenario import Scenario, model_of
from vaxgui.core.uncertainty.bootstrap import BootstrapResult
from vaxgui.core.uncertainty.profile import ProfileResult
from vaxgui.core.uncertainty.sensitivity import SensitivityResult
from vaxgui.exhibits.compare import STUDY_TEXTS
from vaxgui.exhibits.fit import summary
from vaxgui.exhibits.forecast import method
from vaxgui.exhibits.forecast_figures import record_sentence
from vaxgui.exhibits.forecast_figures import summary as forecast_summary
from vaxgui.exhibits.manual import equations
from vaxgui.files.report.blocks import Text
from vaxgui.version import __version__

_READINGS = {"end": "at its end", "mean": "as its mean", "start": "at its start"}


def of_answers(project: Project) -> Iterator[Text]:
    """In words for the brief's reader."""
    appraisal = appraise(project)
    yield Text(
        "A drop counts as a fall if it is over 3 points and unlikely to come from the series' own "
        "noise. No model of disease or behaviour is used.",
        lead="Falls.",
    )
    if appraisal.falls:
        yield Text(
            "Each year's shortfall from the level before the fall is multiplied by that year's "
            "births. The range allows for noise in coverage. Children who were vaccinated later, "
            "as in a catch-up campaign, are not taken off.",
            lead="Children.",
        )
    if forecast := appraisal.forecast:
        yield Text(
            f"{forecast_summary(forecast)} {record_sentence(forecast)} Ranges are 95%. The "
            "campaign's size is assumed, not estimated from the data.",
            lead="Forecast.",
        )
    if appraisal.falls and (fit := appraisal.fit):
        refits = ""
        if appraisal.bootstrap:
            refits = f" Its ranges come from {appraisal.bootstrap.optimum.size:,} refits."
        preset = preset_of(fit.best.scenario)
        disease = f" It assumes the disease is {preset}." if preset else ""
        unused = "" if appraisal.explanation else " It fails its checks, and is not used."
        yield Text(f"{summary(fit)}.{disease}{refits}{unused}", lead="Model.")


def methods(project: Project, with_scenario: bool) -> Iterator[Text]:
    fit = project.find(FitResult)
    if project.data:
        yield Text("The answers", "heading")
        yield from of_answers(project)
        yield Text("The analyses", "heading")
    if with_scenario:
        yield from _model(project.scenario, "Model.")
    if fit and fit.best.scenario.model != project.scenario.model:
        yield from _model(fit.best.scenario, "Fitted model.")
    if fit:
        yield _fit(fit)
    yield from _comparison(project)
    yield from _uncertainty(project)
    yield from _prediction(project)
    integrated = " The equations were integrated with Tsitouras's adaptive Runge–Kutta 5(4) method."
    yield Text(
        f"vaxgui {__version__}.{integrated * _runs_a_model(project, with_scenario)} The project "
        "file holds the data, settings and seeds, so the same version repeats these results.",
        lead="Software.",
    )


def _runs_a_model(project: Project, with_scenario: bool) -> bool:
    """The forecasters that learned from other countries are no such model."""
    forecast, backtest = project.find(Forecast), project.find(Backtest)
    refitted = backtest and isinstance(backtest.request.forecasts[0], ForecastRequest)
    return any((with_scenario, project.find(Comparison), forecast and forecast.fit, refitted))


def _model(scenario: Scenario, lead: str) -> Iterator[Text]:
    model = model_of(scenario)
    yield Text(f"“{model.label}”, from {model.source}. {model.summary}", lead=lead)
    yield from (Text(line, "equation") for line in equations(model))
    sentences = ["x is the share of parents who vaccinate, and t is in years."]
    if model.disease:
        sentences.append("S and I are the susceptible and infectious shares of the population.")
    if model.sees == "data":
        sentences.append("L is the observed incidence divided by its mean.")
    if has_shaped_scare(scenario):
        sentences.append(
            "The perceived vaccine risk ω leaves its baseline when the scare starts, and rises, "
            "holds and declines in straight lines."
        )
    elif model.risk:
        course = "follows the points given" if scenario.risk_points else "is constant"
        sentences.append(f"The perceived vaccine risk ω {course}.")
    if scenario.vaccine_year is not None:
        sentences.append(f"The run begins in 1850, and vaccination in {scenario.vaccine_year}.")
    sentences.append(f"A year's coverage is read {_READINGS[scenario.reading]}.")
    yield Text(" ".join(sentences))


def _search(effort: str, seed: int) -> str:
    return f"Effort: {effort}. Seed: {seed}."


def _fit(fit: FitResult) -> Text:
    problem = fit.problem
    how = "The sum of squared residuals was minimised within bounds, from many starting points."
    if problem.balanced:
        how = (
            "The likelihood was maximised within bounds, from many starting points. Each series is "
            "weighted by its own noise, and cases are on a log scale with a fitted reporting rate."
        )
    elif "incidence" in problem.series:
        how += (
            " Observed and modelled incidence were each divided by their own sum, and that sum of "
            f"squares has the weight {number(problem.weight)}."
        )
    search = _search(fit.effort, fit.seed)
    return Text(f"{summary(fit)}. {how} AICc counts every fitted parameter. {search}", lead="Fit.")


def _comparison(project: Project) -> Iterator[Text]:
    if comparison := project.find(Comparison):
        fits = [attempt.fit for attempt in comparison.attempts if attempt.fit]
        search = _search(fits[0].effort, fits[0].seed) if fits else ""
        study = STUDY_TEXTS[comparison.study][1]
        if comparison.study == "chosen" and not comparison.with_no_scare:
            study = "Fits each chosen model and shape."
        yield Text(
            f"{study} Of {plural(comparison.planned, 'fit')} planned, "
            f"{len(fits)} could be made. They are ranked by AICc, and only against fits to the "
            f"same values. {search}",
            lead="Comparison.",
        )


def _uncertainty(project: Project) -> Iterator[Text]:
    if bootstrap := project.find(BootstrapResult):
        blocks = f" in blocks of {plural(bootstrap.block, 'year')}" if bootstrap.block else ""
        samples = bootstrap.optimum.size + bootstrap.failed
        yield Text(
            f"The residuals were resampled{blocks} and the model refitted, {samples:,} times. "
            f"Intervals are 95% percentile intervals. Seed: {bootstrap.fit.seed}.",
            lead="Bootstrap.",
        )
    if profiles := project.find(ProfileResult):
        yield Text(
            "Each estimate was held at many values while the others were refitted. A value is "
            f"plausible if its deviance is at most 3.84. Seed: {profiles.fit.seed}.",
            lead="Profiles.",
        )
    if sensitivity := project.find(SensitivityResult):
        draws = len(next(iter(sensitivity.draws.values()))) + sensitivity.failed
        ranges = "; ".join(
            f"{name} {number(low)} to {number(high)}"
            for name, (low, high) in sensitivity.ranges.items()
        )
        yield Text(
            f"The assumptions were drawn from triangular distributions ({ranges}) and the model "
            f"refitted, {draws:,} times. Seed: {sensitivity.fit.seed}.",
            lead="Sensitivity.",
        )


def _prediction(project: Project) -> Iterator[Text]:
    if forecast := project.find(Forecast):
        request = forecast.request
        years = f"From the data up to {request.cutoff} alone, and on to {request.until}."
        yield Text(f"{years} {method(request)}", lead="Forecast.")
    if backtest := project.find(Backtest):
        first, last = backtest.request.forecasts[0], backtest.request.forecasts[-1]
        yield Text(
            f"A forecast was made from each cut-off in {span((first.cutoff, last.cutoff))}, "
            f"{plural(first.until - first.cutoff, 'year')} ahead. It was scored against the "
            f"later data, beside simple baselines. {method(first)}",
            lead="Backtest.",
        )


def caveats(project: Project, with_scenario: bool) -> Iterator[Text]:
    fit, forecast = project.find(FitResult), project.find(Forecast)
    modelled = _runs_a_model(project, with_scenario)
    applying = {
        "The model has one well-mixed population, with no ages, regions, waning immunity or "
        "gaps in supply. Perceived risk and social pressure are not measured.": modelled,
        "A good fit shows that a mechanism could have made the data, not that it did.": fit,
        "The objective has many local optima, which can tell different stories. No search "
        "can prove that it found the lowest.": fit,
        "No bootstrap was run, so the estimates have no intervals. Some of them may be barely "
        "determined by the data.": fit and not project.find(BootstrapResult),
        "The forecast assumes that the model holds, and that no new scare or campaign comes. "
        "Its bands do not cover those.": forecast and forecast.fit,
        "The forecast was not backtested, so its record on these data is unknown.": (
            forecast and forecast.fit and not project.find(Backtest)
        ),
        "The model counts infections, of which reported cases are only a part. Where fewer than "
        "one person is infectious a real disease would die out, and a later rebound is the "
        "model's own.": modelled and model_of(project.scenario).disease,
    }
    return (Text(caveat, "bullet") for caveat, applies in applying.items() if applies)


def sources(project: Project) -> Iterator[Text]:
    yield from (Text(f"{source}.", "bullet") for source in (ORABY, BAUCH, BAUER))
    if project.data:
        yield Text(learned_constants().credit, "bullet")
