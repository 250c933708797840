"""A note as a Word document."""

from pathlib import Path

from workbench.exchange.note.blocks import Note


def docx_of(note: Note, template: Path | None = None) -> bytes:
    raise NotImplementedError
