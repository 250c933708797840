"""Puts a study's sections together as a note."""

import hashlib
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace

from workbench import __version__
from workbench.analyses.core.analysis import FURTHER, PUBLISHED, Analysis, InNote
from workbench.analyses.core.job import Job
from workbench.analyses.core.pinned_curves import with_pinned_curves
from workbench.analyses.core.registry import analysis_of
from workbench.analyses.core.section import Section
from workbench.analyses.study_jobs import jobs
from workbench.analyses.verdict import Verdict, verdict_of
from workbench.common.cancellation import checkpoint
from workbench.common.field_specs import captions
from workbench.common.i18n import SOURCE_LANGUAGE, _, current_language, language
from workbench.exporting.note.blocks import Heading, Note
from workbench.exporting.note.content import verdicts
from workbench.exporting.note.content.draft import Draft, Pictures
from workbench.exporting.note.content.entry import Entry
from workbench.exporting.note.content.inputs import (
    write_assumptions,
    write_inputs,
    write_own_inputs,
)
from workbench.exporting.note.content.references import references
from workbench.exporting.note.content.results import write_results, write_whole
from workbench.exporting.verdict_table import requirements_table
from workbench.simulation.workers import Workers
from workbench.study.editing.default_names import (
    with_default_names_translated,
    with_every_item_named,
)
from workbench.study.editing.scenario_edits import with_placeholders_blank
from workbench.study.schema.note import Contents, NoteSettings
from workbench.study.schema.study import Study
from workbench.study.storage.study_file import dumps

_CALCULATIONS = ("modules", "arrays", "spares", "maintenance", "operation", "simulation", FURTHER)
_STAMPED_DIGITS = 16


def fingerprint(study: Study) -> str:
    """SHA-256 of the study's inputs. How the note is written has no bearing on it."""
    with language(SOURCE_LANGUAGE):
        study = with_default_names_translated(study)
    return hashlib.sha256(dumps(replace(study, note=NoteSettings())).encode()).hexdigest()


def compose(study: Study, ready: Mapping[str, Section]) -> tuple[Note, list[Section]]:
    """The note in the current language, and the sections that it rests on."""
    digest, study = fingerprint(study), with_every_item_named(study)
    planned, chosen = jobs(study), study.note.contents
    study = with_placeholders_blank(study)
    pictures: Pictures = {}
    entries = _run(study, planned, ready, pictures)
    draft, title = Draft(study.note.number, pictures), _("Reliability calculation")
    draft.blocks.append(Heading(1, str(study.note.number), title))
    if study.item_places:
        lacking = [job.title for job in planned if _is_lacking(job)]
        _write_chapters(draft, study, entries, lacking)
    else:
        draft.say(_("The study is empty, so nothing is calculated and nothing is confirmed."))
    text = _("Calculated with APAA Workbench {version}. The SHA-256 fingerprint of the study:")
    draft.say(text.format(version=__version__))
    draft.say(" ".join(digest[at : at + 8] for at in range(0, len(digest), 8)))
    sources = {source for entry in entries for source in entry.rules.sources}
    if chosen.references and (works := references(study, sources)):
        draft.chapter(_title("references"))
        for number, work in enumerate(works, 1):
            draft.say(f"{number}. {work}")
    sections = [entry.section for entry in entries] + _write_appendices(draft, study, entries)
    stamp = _("APAA Workbench {version}, study {fingerprint}").format(
        version=__version__, fingerprint=digest[:_STAMPED_DIGITS]
    )
    return Note(study.title or title, current_language(), stamp, draft.blocks), sections


def _rules(job: Job) -> InNote:
    return analysis_of(job.origin.kind).note


def _is_lacking(job: Job) -> bool:
    return _rules(job).is_expected and not job.is_exported


def _run(
    study: Study, planned: Sequence[Job], ready: Mapping[str, Section], pictures: Pictures
) -> list[Entry]:
    """The slow jobs go to another core, while this one draws the others' figures."""
    needed = [job for job in planned if job.is_exported and _is_needed(study.note.contents, job)]
    slow = [job for job in needed if _rules(job).is_slow and job.key not in ready]
    if not any(len(array.levels) > 1 for array in study.arrays):
        slow = []  # they are slow only where an array's forecast has to be simulated
    apart = {job.key for job in slow}
    entries: list[Entry] = []
    with Workers(1) as workers:
        pending = [workers.start(job.run) for job in slow]
        here = (job for job in needed if job.key not in apart)
        # Whether a requirement is missed is known only after the other jobs.
        for done, job in enumerate(sorted(here, key=lambda job: _rules(job).is_for_misses)):
            checkpoint(done / len(needed))
            if not _rules(job).is_for_misses or _falls_short(study, entries, job):
                entries.append(_entry(study, job, ready.get(job.key) or job.run()))
        if pending:
            _write_chapters(Draft(study.note.number, pictures), study, entries, [])
        entries += [_entry(study, job, wait()) for job, wait in zip(slow, pending, strict=True)]
    order = {job.key: at for at, job in enumerate(needed)}
    return sorted(entries, key=lambda entry: order[entry.job.key])


def _entry(study: Study, job: Job, section: Section) -> Entry:
    return Entry(job, with_pinned_curves(section, study.ghosts))


def _is_needed(chosen: Contents, job: Job) -> bool:
    return _rules(job).is_always_run or _is_chosen(chosen, _rules(job).chapter)


def _is_chosen(chosen: Contents, chapter: str) -> bool:
    return chapter == FURTHER or bool(chapter and getattr(chosen, chapter))


def _falls_short(study: Study, entries: Sequence[Entry], job: Job) -> bool:
    """What it would take to meet the requirements matters only when one is missed."""
    own = (entry.section for entry in entries if entry.item == job.origin.item)
    return bool(verdict_of(study, own).missed)


def _title(chapter: str) -> str:
    return _("Further results") if chapter == FURTHER else _(captions(Contents)[chapter].label)


def _within(entries: Sequence[Entry], chapter: str) -> list[Entry]:
    return [entry for entry in entries if entry.rules.chapter == chapter]


def _write_chapters(
    draft: Draft, study: Study, entries: Sequence[Entry], lacking: Sequence[str]
) -> None:
    entries = [entry for entry in entries if not entry.analysis.is_published]
    chosen, verdict = study.note.contents, verdict_of(study, (each.section for each in entries))
    if chosen.purpose:
        draft.chapter(_title("purpose"))
        _write_purpose(draft, study, verdict)
    if chosen.assumptions:
        draft.chapter(_title("assumptions"))
        write_assumptions(draft, study)
        _write_clauses(draft, study, _within(entries, "assumptions"))
    if chosen.diagram and (diagrams := _within(entries, "diagram")):
        draft.chapter(_title("diagram"))
        for entry in diagrams:
            write_results(draft, study, entry)
    if chosen.inputs:
        draft.chapter(_title("inputs"))
        write_inputs(draft, study, entries)
    for chapter in _CALCULATIONS:
        if _is_chosen(chosen, chapter) and (own := _within(entries, chapter)):
            draft.chapter(_title(chapter))
            _write_clauses(draft, study, own)
    draft.chapter(_("Assumed and missing inputs"))
    verdicts.write_caveats(draft, study, entries, lacking)
    if not chosen.conclusion:
        verdicts.write_shortfalls(draft, verdict)
    if chosen.compliance:
        draft.chapter(_title("compliance"))
        verdicts.write_compliance(draft, study, verdict)
    if chosen.conclusion:
        draft.chapter(_title("conclusion"))
        verdicts.write_conclusion(draft, study, entries, verdict)


def _write_purpose(draft: Draft, study: Study, verdict: Verdict) -> None:
    draft.say(
        _("This section finds the reliability indices and compares them with the requirements."),
        _("Its subject is “{title}”.").format(title=study.title) if study.title else "",
        _("“The sources” below are the publications that the methods come from."),
    )
    if verdict.compared:
        draft.table(requirements_table(verdict.checks), is_whole=True)
    else:
        draft.say(Verdict(()).sentence)


def _write_clauses(draft: Draft, study: Study, entries: Sequence[Entry]) -> None:
    charted: Counter[Analysis] = Counter()
    for entry in entries:
        draft.clause(entry.section.title)
        charted[entry.analysis] += bool(entry.section.tables)
        most = entry.rules.most_charted
        write_results(draft, study, entry, most is None or charted[entry.analysis] <= most)


def _write_appendices(draft: Draft, study: Study, entries: Sequence[Entry]) -> list[Section]:
    """Returns the sections of the verification, which are no part of the study."""
    if published := _within(entries, PUBLISHED):
        draft.appendix(_("Published methods"))
        for entry in published:
            draft.chapter(entry.section.title)
            write_own_inputs(draft, study, entry)
            write_results(draft, study, entry)
            draft.say(*(notice.text for notice in entry.section.notices))
    if nomograms := _within(entries, "nomograms"):
        draft.appendix(_("Nomograms"))
        for entry in nomograms:
            draft.chapter(entry.section.title)
            write_results(draft, study, entry)
    if not study.note.contents.verification:
        return []
    from workbench.analyses.verification import verification_sections  # seldom needed

    sections = verification_sections()
    draft.appendix(_("Verification of the program"))
    for section in sections:
        draft.chapter(section.title)
        write_whole(draft, section)
    return sections
