"""The note's PDF for the window, with no more work than the last edit calls for."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from workbench.analyses.core.section import Section
from workbench.common.caches import collector_paused
from workbench.exporting.note.blocks import Note
from workbench.exporting.report import note_of
from workbench.study.schema.note import NoteSettings
from workbench.study.schema.study import Study


@dataclass(frozen=True, eq=False)
class Preview:
    """`sizes` are the pages', in points."""

    study: Study
    note: Note
    sections: Sequence[Section]
    pdf: bytes
    sizes: Sequence[tuple[float, float]]


@collector_paused()
def preview_of(study: Study, ready: Mapping[str, Section], last: Preview | None) -> Preview:
    from workbench.exporting.note.pdf.document import pdf_of  # slow to import
    from workbench.exporting.note.pdf.rendering import page_sizes

    if last and last.study == replace(study, note=replace(study.note, pages=last.note.pages)):
        note, sections = replace(last.note, pages=study.note.pages), last.sections
    else:
        note, sections = note_of(study, "", ready, _still_true(last, study) if last else {})
    pdf = pdf_of(note)
    return Preview(study, note, sections, pdf, page_sizes(pdf))


def _still_true(last: Preview, study: Study) -> dict[str, Section]:
    """The last sections, if only the wording has changed. Pinned curves would be drawn twice."""

    def calculated(each: Study) -> Study:
        return replace(each, note=NoteSettings(language=each.note.language))

    if study.ghosts or calculated(study) != calculated(last.study):
        return {}
    return {section.key: section for section in last.sections}
