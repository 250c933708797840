"""Puts a study's sections together as a note."""

import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import groupby

from workbench import __version__
from workbench.analyses.core.analysis import FURTHER, PUBLISHED, WORKING, InNote
from workbench.analyses.core.answer import Showing
from workbench.analyses.core.job import Job
from workbench.analyses.core.narration import Passage
from workbench.analyses.core.pinned_curves import with_pinned_curves
from workbench.analyses.core.registry import analysis_of
from workbench.analyses.core.section import Section
from workbench.analyses.study_jobs import jobs
from workbench.analyses.summary import Summary, items_falling_short, summary_of
from workbench.analyses.units.working_in_note import working_appendix
from workbench.analyses.verdict import verdict_of
from workbench.common.cancellation import checkpoint
from workbench.common.field_specs import captions
from workbench.common.i18n import N_, SOURCE_LANGUAGE, _, current_language, language
from workbench.exporting.note.blocks import Heading, Note
from workbench.exporting.note.content import verdicts
from workbench.exporting.note.content.draft import Draft, Pictures, typed_lines
from workbench.exporting.note.content.entry import Entry
from workbench.exporting.note.content.inputs import tell_assumptions, tell_inputs, tell_own_inputs
from workbench.exporting.note.content.references import references
from workbench.exporting.note.content.results import tell_models, tell_plainly, tell_withheld
from workbench.simulation.workers import Workers
from workbench.study.editing.default_names import (
    with_default_names_translated,
    with_every_item_named,
)
from workbench.study.editing.scenario_edits import with_placeholders_blank
from workbench.study.schema.note import Contents, NoteSettings, OwnTexts
from workbench.study.schema.study import Study
from workbench.study.storage.study_file import dumps

_CALCULATIONS = (
    "modules",
    "arrays",
    "maintenance",
    "spares",
    "side_lobes",
    "failure_modes",
    "apportionment",
    "test_plans",
    "operation",
    "simulation",
    FURTHER,
)
_APPENDICES = {
    "fits": N_("Laws fitted to logs"),
    PUBLISHED: N_("Published methods"),
    "nomograms": N_("Nomograms"),
}
# A longer account of the object would push the conclusion off the first page.
_MOST_OPENING_LETTERS = 350
_MOST_OPENING_LINES = 2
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
    sources = {source for entry in entries for source in entry.rules.sources}
    _write_references(draft, study, references(study, sources) if chosen.references else [])
    text = _("Calculated with APAA Workbench {version}. The SHA-256 fingerprint of the study:")
    groups = " ".join(digest[at : at + 8] for at in range(0, len(digest), 8))
    draft.say(text.format(version=__version__), groups + ".")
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
    if doubted := [entry.section for entry in entries if entry.section.doubts]:
        showing = _showing(study).given(doubted)
        entries = [entry._replace(answer=showing.shown(entry.section)) for entry in entries]
    return sorted(entries, key=lambda entry: order[entry.job.key])


def _entry(study: Study, job: Job, section: Section) -> Entry:
    section = with_pinned_curves(section, study.ghosts)
    return Entry(job, section, _showing(study).shown(section))


def _showing(study: Study) -> Showing:
    return replace(Showing.of(study), has_comparison=False)


def _is_needed(chosen: Contents, job: Job) -> bool:
    # The account of the inputs says how the rates were found, with or without the appendix.
    rules = _rules(job)
    return rules.is_always_run or rules.chapter == WORKING or _is_chosen(chosen, rules.chapter)


def _is_chosen(chosen: Contents, chapter: str) -> bool:
    return chapter == FURTHER or bool(chapter and getattr(chosen, chapter))


def _falls_short(study: Study, entries: Sequence[Entry], job: Job) -> bool:
    """What it would take to meet the requirements matters only when one is missed."""
    own = (entry.section for entry in entries if entry.item == job.origin.item)
    return job.origin.item in items_falling_short(verdict_of(study, own))


def _title(chapter: str) -> str:
    return _("Further results") if chapter == FURTHER else _(captions(Contents)[chapter].label)


def _within(entries: Sequence[Entry], chapter: str) -> list[Entry]:
    return [entry for entry in entries if entry.rules.chapter == chapter]


def _write_chapters(
    draft: Draft, study: Study, entries: Sequence[Entry], lacking: Sequence[str]
) -> None:
    entries = [entry for entry in entries if entry.rules.chapter not in _APPENDICES]
    chosen, texts = study.note.contents, study.note.texts
    summary = summary_of(study, (each.answer for each in entries))
    _write_opening(draft, study, entries, summary)
    if chosen.assumptions:
        draft.chapter(_title("assumptions"))
        draft.tell(p for each in _within(entries, "assumptions") for p in _told(study, each))
        draft.say_typed(texts.limit_states)
        draft.tell(tell_assumptions(study, bool(summary.verdict.compared)))
    if chosen.diagram:
        diagrams = [p for each in _within(entries, "diagram") for p in _told(study, each)]
        _write_told(draft, "diagram", diagrams)
    if chosen.inputs:
        _write_told(draft, "inputs", list(tell_inputs(study, entries)))
    draft.chapter(_("Assumed and missing inputs"))
    verdicts.write_caveats(draft, study, entries, summary, lacking)
    for chapter in _CALCULATIONS:
        if _is_chosen(chosen, chapter):
            _write_clauses(draft, study, chapter, _within(entries, chapter))
    if chosen.recommendations:
        # What a search says besides its remedies matters only if it has none to give.
        own = (each for each in _within(entries, "recommendations") if not each.section.remedies)
        advice = [p for each in own for p in _told(study, each)]
        advice += verdicts.tell_advice(study, summary)
        if summary.remedies or any(advice):
            draft.chapter(_title("recommendations"))
            verdicts.write_remedies(draft, study, summary)
            draft.tell(advice)


def _write_opening(draft: Draft, study: Study, entries: Sequence[Entry], summary: Summary) -> None:
    chosen, texts, verdict = study.note.contents, study.note.texts, summary.verdict
    subject = typed_lines(texts.subject)
    is_long = len(texts.subject) > _MOST_OPENING_LETTERS or len(subject) > _MOST_OPENING_LINES
    has_table = chosen.compliance and bool(verdict.compared)
    is_short = verdict.missed or verdict.unconfirmed or verdict.doubts
    if chosen.purpose or has_table or chosen.conclusion or is_short:
        draft.chapter(_("Object and conclusion"))
    opening: list[Passage] = []
    if chosen.purpose and subject and not is_long:
        draft.say_typed(texts.subject)
    elif chosen.purpose:
        opening += verdicts.tell_object(study)
    draft.tell([*opening, *(verdicts.tell_compliance(verdict) if has_table else ())])
    if not has_table:
        verdicts.write_shortfalls(draft, verdict)
    if chosen.conclusion:
        verdicts.write_conclusion(draft, study, entries, summary)
    else:
        verdicts.write_doubts(draft, verdict)
    own = {"subject": texts.subject * is_long, "conditions": texts.conditions}
    for name, text in (own | {"analogues": texts.analogues}).items():
        if chosen.purpose and text.strip():
            draft.chapter(_(captions(OwnTexts)[name].label))
            draft.say_typed(text)


def _told(study: Study, entry: Entry) -> list[Passage]:
    section, rules = entry.answer, entry.rules
    told = rules.tell(study, section) if rules.tell else tell_plainly(section, rules)
    return [*tell_withheld(section), *told]


def _write_told(draft: Draft, chapter: str, passages: Sequence[Passage]) -> None:
    if any(passages):
        draft.chapter(_title(chapter))
        draft.tell(passages)


def _write_clauses(draft: Draft, study: Study, chapter: str, entries: Sequence[Entry]) -> None:
    """The prose on one item makes one clause, which needs no heading if it is the only one."""
    clauses: list[tuple[str, list[Passage]]] = []
    for analysis in dict.fromkeys(entry.analysis for entry in entries):
        if tell_all := analysis.note.tell_all:
            own = [entry.section for entry in entries if entry.analysis is analysis]
            withheld = [passage for each in own for passage in tell_withheld(each)]
            clauses.append((_title(chapter), [*withheld, *tell_all(study, own)]))
    single = (entry for entry in entries if not entry.rules.tell_all)
    for (title, _item), group in groupby(single, key=lambda each: (_clause(each), each.item)):
        clauses.append((title, [passage for each in group for passage in _told(study, each)]))
    clauses = [(title, passages) for title, passages in clauses if any(passages)]
    if clauses:
        draft.chapter(_title(chapter))
    is_prose = all(entry.rules.tell or entry.rules.tell_all for entry in entries)
    for title, passages in clauses:
        if len(clauses) > 1 or not is_prose:
            draft.clause(title)
        draft.tell(passages)


def _clause(entry: Entry) -> str:
    """The chapter of further results names no topic, so its clauses do."""
    is_by_item = entry.rules.tell and entry.rules.chapter != FURTHER
    return entry.job.origin.name if is_by_item else entry.section.title


def _write_references(draft: Draft, study: Study, works: Sequence[str]) -> None:
    """The norms are the user's own list, so the note says nothing of conformance to them."""
    norms = typed_lines(study.note.texts.norms) if study.note.contents.references else []
    if norms:
        draft.chapter(_("Normative references"))
        draft.say_typed("\n".join(norms))
    if works:
        draft.chapter(_title("references"))
        for number, work in enumerate(works, 1):
            draft.say(f"{number}. {work}")


def _write_appendices(draft: Draft, study: Study, entries: Sequence[Entry]) -> list[Section]:
    """Returns the sections of the verification, which are no part of the study."""
    if working := working_appendix(study, [each.section for each in _within(entries, WORKING)]):
        draft.appendix(_("Working of the failure rates"))
        draft.tell(working)
    lives = [each for each in entries if each.analysis.gives_life and study.note.contents.models]
    if compared := [passage for entry in lives for passage in tell_models(entry)]:
        draft.appendix(_("Other models and calibration"))
        draft.tell([_("The results of this appendix do not enter the conclusion."), *compared])
    for chapter, title in _APPENDICES.items():
        if own := _within(entries, chapter):
            draft.appendix(_(title))
        for entry in own:
            draft.chapter(entry.section.title)
            draft.tell([*tell_own_inputs(study, entry), *tell_plainly(entry.section, entry.rules)])
            draft.say(*(notice.text for notice in entry.section.notices))
    if not study.note.contents.verification:
        return []
    from workbench.analyses.verification import verification_sections  # seldom needed

    sections = verification_sections()
    draft.appendix(_("Verification of the program"))
    for section in sections:
        draft.chapter(section.title)
        draft.tell(tell_plainly(section, InNote(worked=(), charts=(), has_whole_tables=True)))
    return sections
