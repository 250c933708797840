"""Spreadsheets and pasted text in: cells, headings, units and numbers, then what they list."""

from argparse import ArgumentParser
from collections.abc import Iterable

from workbench.importing.parts.headings import PARTS_QUESTIONS
from workbench.importing.parts.parts_list import PartsImport, read_parts, read_pasted_parts
from workbench.importing.tables import questions
from workbench.importing.tables.questions import QuestionError, Topic, answers_from

__all__ = [
    "PARTS_QUESTIONS",
    "PartsImport",
    "QuestionError",
    "Topic",
    "add_flags",
    "answers_from",
    "read_parts",
    "read_pasted_parts",
]


def add_flags(parser: ArgumentParser, topics: Iterable[Topic] = PARTS_QUESTIONS) -> None:
    """Give a command one flag for each question that its reader may ask."""
    questions.add_flags(parser, topics)
