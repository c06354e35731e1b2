"""Decides which table of which file gives the coverage, and which the incidence."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from vaxgui.core.data.observations import SERIES
from vaxgui.core.errors import InputError
from vaxgui.files.reading import selection
from vaxgui.files.reading.choices import Choices, Unclear, listed, quoted
from vaxgui.files.reading.matching import Match, best_matches
from vaxgui.files.reading.meaning import could_be_coverage, is_steady, meaning_of
from vaxgui.files.reading.selection import Candidates
from vaxgui.files.reading.sources import Source, naming
from vaxgui.files.reading.table import UNNAMED, Table
from vaxgui.files.reading.terms import Hit, find_hit
from vaxgui.files.reading.values import Report

OTHER = {"coverage": "incidence", "incidence": "coverage"}


@dataclass(eq=False)
class Job:
    """One table of one file, and what has been decided about it."""

    source: Source
    table: Table
    choices: Choices
    report: Report
    hits: list[Hit] = field(default_factory=list)
    chosen: dict[str, Candidates] = field(default_factory=dict)

    @property
    def name(self) -> str:
        several = len(self.source.sheets) > 1
        return self.source.name + (f", sheet {quoted(self.table.sheet.name)}" if several else "")

    def open_kinds(self) -> list[str]:
        """The kinds that the user left to the reader and that it has not found here."""
        left = [kind for kind in SERIES if getattr(self.choices, kind) is None]
        return [kind for kind in left if kind not in self.chosen]


def assign(jobs: list[Job]) -> list[Job]:
    """Fills in each job's `chosen`, and returns the jobs that the selection leaves."""
    jobs = _select(jobs)
    for kind in SERIES:
        _take_asked_for(jobs, kind)
    for job in jobs:
        _take_named(job, alone=len(jobs) == 1)
    # Files with some sign of their kind go first, so that the others can be what is left.
    for job in sorted(jobs, key=lambda job: _context(job) is None):
        with naming(job.name):
            _take_unnamed(job, jobs)
    return [job for job in jobs if job.chosen]


def _select(jobs: list[Job]) -> list[Job]:
    for text in dict.fromkeys(text for job in jobs for text in job.choices.select):
        hits = {job: find_hit(job.table, text) for job in jobs if text in job.choices.select}
        best = max(hit.match for hit in hits.values())
        # “US” in one file must not pick “Australia” in another.
        found = {job: hit for job, hit in hits.items() if hit.match >= min(best, Match.WORDS) > 0}
        if best < Match.WORDS and any(_in_title(job, text) for job in hits):
            continue
        if not found:
            raise _not_found(text, list(hits))
        for job, hit in found.items():
            job.hits.append(hit)
            if hit.match < Match.WORDS:
                job.report.notes.append(f"{quoted(text)} matches only part of a word.")
        for job in hits.keys() - found.keys():
            # Of a workbook's sheets, only those that have the label stay, kind by kind.
            if any(_same_kind(job, other, hit) for other, hit in found.items()):
                jobs = [other for other in jobs if other is not job]
    return jobs


def _same_kind(job: Job, other: Job, hit: Hit) -> bool:
    if other.source is not job.source:
        return False
    is_sheet = hit.rows is None and not hit.measures
    if is_sheet:
        return not any(h.rows is None and not h.measures for h in job.hits) and not any(
            best_matches(text, [job.table.sheet.name])[0] >= Match.WORDS
            for text in job.choices.select
        )
    return not _kinds(job) - _kinds(other)


def _kinds(job: Job) -> set[str | None]:
    named: set[str | None] = {kind for kind in SERIES if selection.named(job.table, kind, ())}
    return named or {_context(job)}


def _in_title(job: Job, text: str) -> bool:
    return best_matches(text, [job.table.header.title, job.source.name])[0] >= Match.WORDS


def _not_found(text: str, jobs: Sequence[Job]) -> InputError:
    from difflib import get_close_matches

    names = [measure.name for job in jobs for measure in job.table.measures]
    names += [job.table.sheet.name for job in jobs]
    for job in jobs:
        names += [label for labels in job.table.labels for label in labels.texts[:3000]]
    names = [name for name in dict.fromkeys(names) if name not in ("", UNNAMED)]
    close = get_close_matches(text, names, 5)
    offer = f"Did you mean {listed(close)}?" if close else f"There are {listed(names, 30)}."
    files = " or ".join(dict.fromkeys(job.source.name for job in jobs))
    return InputError(f"Nothing in {files} is called {quoted(text)}. {offer * bool(names)}".strip())


def _take_asked_for(jobs: list[Job], kind: str) -> None:
    for text in dict.fromkeys(filter(None, (getattr(job.choices, kind) for job in jobs))):
        asked = [job for job in jobs if getattr(job.choices, kind) == text]
        hits = {job: find_hit(job.table, text, measures_first=True) for job in asked}
        merits = {
            job: (len(asked) == 1 or _kinds(job) != {OTHER[kind]}, min(hit.match, Match.WHOLE))
            for job, hit in hits.items()
            if hit.match
        }
        if not merits:
            raise _not_found(text, asked)
        for job in (job for job, merit in merits.items() if merit == max(merits.values())):
            found = selection.asked_for(job.table, kind, hits[job], job.hits)
            if found is None:
                with naming(job.name):
                    raise selection.no_such_rows([text, *(hit.text for hit in job.hits)])
            job.chosen[kind] = found


def _take_named(job: Job, alone: bool) -> None:
    asked = dict(job.chosen)
    for kind in job.open_kinds():
        if alone and job.choices.kind == OTHER[kind]:
            continue
        found = selection.named(job.table, kind, job.hits)
        if found is None or any(_overlap(found, other) for other in asked.values()):
            continue
        if asked and len(found.measures) > 1:
            names = listed([measure.name for measure in found.measures], 6)
            job.report.notes.append(f"No {kind} was read, as none of {names} was chosen.")
        else:
            job.chosen[kind] = found


def _overlap(one: Candidates, other: Candidates) -> bool:
    return set(one.measures) <= set(other.measures) and bool((one.rows & other.rows).any())


def _context(job: Job) -> str | None:
    return selection.kind_by_context(job.table, job.source.name)


def _take_unnamed(job: Job, jobs: list[Job]) -> None:
    wanted = job.open_kinds()
    found = selection.unnamed(job.table, job.hits)
    if job.chosen:
        if found and wanted and not any(getattr(job.choices, kind) for kind in SERIES):
            _take_companion(job, found, wanted[0], jobs)
        return
    found = found or selection.anything(job.table, job.hits)
    if found is None:
        raise selection.no_such_rows([hit.text for hit in job.hits])
    siblings = [other for other in jobs if other.source is job.source and other is not job]
    if not wanted or (any(other.chosen for other in siblings) and _context(job) not in wanted):
        return

    names = [measure.name for measure in found.measures]
    given, context = job.choices.kind, _context(job)
    if given in wanted and (len(jobs) == 1 or context is None):
        job.chosen[given] = found
    elif len(names) == 2 and len(wanted) == 2 and _take_pair(job, found):
        return
    elif len(names) > 1:
        cause = f"It is not clear which column to read: {listed(names, 30)}."
        raise Unclear(cause, context or found.kind_by_values() or "coverage", names[0])
    else:
        taken = {kind for other in jobs for kind in other.chosen}
        job.chosen[_guess_kind(job, found, wanted, taken)] = found


def _guess_kind(job: Job, found: Candidates, wanted: list[str], taken: set[str]) -> str:
    measure = found.measures[0]
    what = "The values" if measure.name == UNNAMED else f"The values in {quoted(measure.name)}"
    possible = could_be_coverage(job.table.sample(measure, found.rows))
    # “SE” and “HI” may be places, once they are all that the selection leaves.
    meaning = meaning_of(measure.name)
    other = meaning.kind == "other" and meaning.strength > 0
    left = OTHER[next(iter(taken))] if len(taken) == 1 else None
    # Other places show the kind of a series whose own values are too small to tell.
    by_place = all(labels.names_places() for hit in job.hits for labels in hit.labels)
    alike = replace(found, rows=found.peers) if by_place else found
    for kind, why in (
        (_context(job), "going by the title and names"),
        (alike.kind_by_values() or found.kind_by_values(), "going by their size"),
        (left, "as the other file holds the rest"),
    ):
        if kind in wanted and not other and (possible or kind == "incidence"):
            sure = kind == _context(job) == found.kind_by_values()
            said = job.report.found if sure else job.report.notes
            said.append(f"{what} were taken as {kind}, {why}.")
            return kind
    raise Unclear(f"{what} could be coverage or incidence.", "kind", wanted[-1])


def _take_pair(job: Job, found: Candidates) -> bool:
    """Two columns without telling names, of which one looks like coverage and one does not."""
    pair = [replace(found, measures=(measure,)) for measure in found.measures]
    pair.sort(key=lambda one: one.kind_by_values() != "coverage")
    if [one.kind_by_values() == "coverage" for one in pair] != [True, False]:
        return False
    if not _fits(pair[1], "incidence"):
        return False
    for kind, one in zip(SERIES, pair, strict=True):
        _take_by_values(job, kind, one)
    return True


def _fits(found: Candidates, kind: str) -> bool:
    measure = found.measures[0]
    if meaning_of(measure.name).kind == "other":
        return False
    by_values = found.kind_by_values()
    if "coverage" in (kind, by_values):
        return by_values == kind
    swings = by_values is not None and not is_steady(found.table.sample(measure, found.rows))
    return swings or selection.may_be_incidence(measure)


def _take_companion(job: Job, found: Candidates, kind: str, jobs: list[Job]) -> None:
    """The only other column beside a named one may be the other series."""
    if any(kind in other.chosen for other in jobs) or job.choices.kind == OTHER[kind]:
        return
    if any(_overlap(found, other) for other in job.chosen.values()):
        return
    if len(job.table.measures) == 2 and (job.choices.kind == kind or _fits(found, kind)):
        _take_by_values(job, kind, found)
    elif any(found.measures != other.measures for other in job.chosen.values()):
        names = listed([measure.name for measure in found.measures], 6)
        job.report.notes.append(f"No {kind} was recognised. These columns were not read: {names}.")
    else:
        job.report.notes.append(f"No {kind} was recognised among the rows that were not read.")


def _take_by_values(job: Job, kind: str, found: Candidates) -> None:
    job.chosen[kind] = found
    name = quoted(found.measures[0].name)
    job.report.notes.append(f"{name} was taken as {kind}, going by its values.")
