"""Puts a study's sections together as a note."""

from collections.abc import Mapping

from workbench.analyses.section import Section
from workbench.exchange.note.blocks import Note
from workbench.study.document import Study


def compose(study: Study, ready: Mapping[str, Section]) -> tuple[Note, list[Section]]:
    raise NotImplementedError
