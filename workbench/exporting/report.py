"""Writes a study's report in the form that the file's ending names."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from types import MappingProxyType

from workbench.analyses.core.section import Section
from workbench.analyses.study_jobs import analyse
from workbench.common.caches import collector_paused
from workbench.common.errors import InputError
from workbench.common.files import write_atomically
from workbench.common.i18n import _, current_language, language
from workbench.exporting.note.blocks import Note
from workbench.study.editing.default_names import (
    with_default_names_translated,
    with_every_item_named,
)
from workbench.study.editing.scenario_edits import with_placeholders_blank
from workbench.study.schema.study import Study
from workbench.study.storage.size import check_computable

ENDINGS = (".docx", ".pdf", ".xlsx")


@collector_paused()
def write_report(
    study: Study,
    path: Path,
    code: str = "",
    ready: Mapping[str, Section] = MappingProxyType({}),
    folder: Path = Path(),
) -> list[Section]:
    """`code` overrides the note's language, and `ready` holds sections in the program's.

    A template's relative path starts from `folder`. Returns the sections that were reported.
    """
    ending = path.suffix.lower()
    if ending not in ENDINGS:
        cause = _("End the report's name with .docx, .pdf or .xlsx.")
        raise InputError(_("Cannot write “{file}”. {cause}").format(file=path, cause=cause))
    # The writers' libraries are slow to load, so each is imported when it is needed.
    if ending == ".xlsx":
        from workbench.exporting.workbook.book import write_workbook

        with _in_language(study, code, ready) as (study, ready):
            sections = analyse(study, ready)
            study = with_every_item_named(with_placeholders_blank(study))
            write_workbook(study.title, sections, path, study)
        return sections
    note, sections = note_of(study, code, ready)
    _write_note(note, path, folder / study.note.template if study.note.template else None)
    return sections


def write_order_list(
    study: Study, system_id: str, path: Path, ready: Mapping[str, Section] = MappingProxyType({})
) -> None:
    """In the note's language, as a PDF or a Word document by the file's ending."""
    from workbench.exporting.note.content.order_list import order_list

    with _in_language(study, study.note.language, ready) as (study, ready):
        note = order_list(study, system_id, ready)
    _write_note(note, path, None)


def _write_note(note: Note, path: Path, template: Path | None) -> None:
    if path.suffix.lower() == ".pdf":
        from workbench.exporting.note.pdf.document import pdf_of

        content = pdf_of(note)
    else:
        from workbench.exporting.note.docx.document import docx_of

        with language(note.language):
            content = docx_of(note, template)
    write_atomically(path, content)


def note_of(
    study: Study,
    code: str,
    ready: Mapping[str, Section],
    earlier: Mapping[str, Section] = MappingProxyType({}),
) -> tuple[Note, list[Section]]:
    """`earlier` holds sections that are already in the note's language."""
    from workbench.exporting.note.content.compose import compose

    with _in_language(study, code or study.note.language, ready) as (study, ready):
        note, sections = compose(study, {**ready, **earlier})
    return replace(note, pages=study.note.pages), sections


@contextmanager
def _in_language(
    study: Study, code: str, ready: Mapping[str, Section]
) -> Iterator[tuple[Study, Mapping[str, Section]]]:
    """The study as it reads in that language, and the ready sections that are still of use."""
    check_computable(study)
    is_foreign = code not in ("", current_language())
    with language(code or current_language()):
        translated = with_default_names_translated(study)
        yield translated, {} if is_foreign or translated is not study else ready
