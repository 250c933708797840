"""A note as a PDF."""

from workbench.exchange.note.blocks import Note


def pdf_of(note: Note) -> bytes:
    raise NotImplementedError
