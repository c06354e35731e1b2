"""The exports that take in a whole project. Their libraries are imported on first use."""

from pathlib import Path

from vaxgui.core.common.progress import Monitor
from vaxgui.core.common.wording import listed
from vaxgui.core.errors import InputError
from vaxgui.core.project import Project
from vaxgui.exhibits.plot import Plot
from vaxgui.files.atomic import make_folder, write_atomically
from vaxgui.files.figures.options import FORMATS
from vaxgui.files.scenarios.sbml import save_sbml
from vaxgui.files.scenarios.script import save_script
from vaxgui.files.tables import save_csv, table_of
from vaxgui.files.workbook import save_workbook

# Each kind of report, and the kind of figure that it holds.
_REPORT_FIGURES = {".html": "svg", ".pdf": "pdf"}
_WORKBOOK = "tables.xlsx"


def all_plots(project: Project, monitor: Monitor) -> list[tuple[str, Plot]]:
    """Each with a name that tells it from the others."""
    from vaxgui.exhibits.catalogue import catalogue

    sections = catalogue(project, monitor)
    return [(f"{s.title}: {plot.title}", plot) for s in sections for plot in s.plots]


def save_tables(project: Project, path: Path, monitor: Monitor) -> None:
    from vaxgui.exhibits.catalogue import catalogue

    save_workbook([t for section in catalogue(project, monitor) for t in section.tables], path)


def check_report_name(path: Path) -> None:
    if path.suffix.lower() not in _REPORT_FIGURES:
        raise InputError(f"The name of a report ends in .html or .pdf; “{path.name}” does not.")


def save_report(project: Project, path: Path, monitor: Monitor, *, full: bool = False) -> list[str]:
    """The brief, or the full report. Gives warnings about what the file cannot show."""
    from vaxgui.exhibits.catalogue import catalogue, opening_sections
    from vaxgui.files.report import draw_figures, report_bytes
    from vaxgui.files.report.brief import compose_brief
    from vaxgui.files.report.content import compose

    check_report_name(path)
    if full:
        report = compose(project, catalogue(project, monitor.part(0, 0.3)))
    else:
        report = compose_brief(project, opening_sections(project))
    suffix = path.suffix.lower()
    figures = draw_figures(report, (), [_REPORT_FIGURES[suffix]], monitor.part(0.3, 0.95))
    content = report_bytes(report, figures, suffix)
    monitor.check()
    write_atomically(path, content)
    return _letter_warnings(report) if suffix == ".pdf" else []


def _letter_warnings(report: object) -> list[str]:
    from vaxgui.files.report.pdf_text import letter_warnings

    return letter_warnings(report)


def holds_an_export(folder: Path) -> bool:
    return any((folder / name).exists() for name in (_WORKBOOK, "report.pdf", "report.html"))


def save_everything(
    project: Project, folder: Path, monitor: Monitor, *, decimal_comma: bool = False
) -> tuple[list[Path], list[str]]:
    """Gives the files that were written, and warnings about what they hold or lack."""
    from vaxgui.exhibits.catalogue import STALE, catalogue
    from vaxgui.files.report import draw_figures, report_bytes
    from vaxgui.files.report.brief import compose_brief
    from vaxgui.files.report.content import compose, worth_reporting

    written: list[Path] = []

    def place(name: str) -> Path:
        monitor.check()
        make_folder((folder / name).parent)
        written.append(folder / name)
        return folder / name

    save_script(project, place("scenario.py"))
    sections = catalogue(project, monitor.part(0, 0.2))
    warnings = [f"{section.title}: {STALE}" for section in sections if section.stale]
    # The report passes over these in silence, and a CSV has no place for the doubt.
    reported = worth_reporting(project, sections)
    if unreported := [section for section in sections if section not in reported]:
        warnings.append(f"{listed(s.title for s in unreported)}: {unreported[0].doubt}")
    try:
        save_sbml(project, place("scenario.xml"))
    except InputError as error:
        warnings.append(f"No {written.pop().name} was written. {error}")
    tables = [table for section in sections for table in section.tables]
    for table in tables:
        save_csv(table, place(f"tables/{table.key}.csv"), decimal_comma=decimal_comma)
    save_workbook(tables, place(_WORKBOOK))
    reports = {"brief": compose_brief(project, sections), "report": compose(project, sections)}
    plots = [plot for section in sections for plot in section.plots]
    figures = draw_figures(reports["report"], plots, FORMATS, monitor.part(0.2, 0.95))
    for plot, files in figures.items():
        save_csv(table_of(plot), place(f"figures/{plot.key}.csv"), decimal_comma=decimal_comma)
        for kind, content in files.items():
            write_atomically(place(f"figures/{plot.key}.{kind}"), content)
    for name, report in reports.items():
        for suffix in _REPORT_FIGURES:
            write_atomically(place(name + suffix), report_bytes(report, figures, suffix))
    return written, warnings + _letter_warnings(reports["report"])
