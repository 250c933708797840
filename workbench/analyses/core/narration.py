"""What an analysis says in the design note. The note numbers it and words the results."""

import re
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

from workbench.analyses.core.chart import Chart, Diagram
from workbench.analyses.core.section import Formula, Role, Section, Table, Value
from workbench.common.i18n import _
from workbench.study.schema.study import Study

_ON_A_CALCULATOR = re.compile(r"\\frac|\\sqrt|exp|ln|lg")


class Symbols(NamedTuple):
    """A symbol or a short equation inside a sentence."""

    source: str


class Said:
    """A sentence whose `{fields}` are text, symbols or results.

    A result that is held to a requirement is followed by how it stands against it.
    """

    def __init__(self, text: str, **fields: str | Symbols | Value) -> None:
        self.text, self.fields = text, fields


@dataclass(frozen=True)
class Worked:
    """A result with its formula. `subject` starts the sentence, if its label will not do."""

    value: Value
    subject: str = ""


@dataclass(frozen=True)
class Shown:
    """A table or a picture, after the sentence that says what it shows and points to it."""

    lead: str | Said
    what: Table | Chart | Diagram
    is_whole: bool = True  # a long table is otherwise cut to an excerpt
    is_typed: bool = False  # every digit is kept, as inputs need


# Sentences run on in one paragraph, until this or something displayed ends it.
NEW_PARAGRAPH = None
Passage = str | Said | Worked | Shown | None
Narration = Iterator[Passage]


def can_be_redone(formula: Formula) -> bool:
    """Whether its numbers are a sum for a calculator, and no equation or named function."""
    rest = _ON_A_CALCULATOR.sub("", formula.with_numbers)
    return bool(rest) and not any(each.isalpha() or each in "=≥≤<>→≈∑∏∫" for each in rest)


def known_values(section: Section) -> dict[str, Value]:
    return {value.key: value for value in section.values if value.is_known}


def signed(section: Section, *roles: Role) -> list[str]:
    return [each.signed for each in section.statements_in(*roles) if each.signed]


def tell_headline(_study: Study, section: Section) -> Narration:
    yield from signed(section, Role.FINDING)[:1]
    yield NEW_PARAGRAPH


def chart_of(section: Section, key: str) -> Chart | None:
    return next((chart for chart in section.charts if chart.key == key), None)


def without(table: Table, keys: Collection[str]) -> Table:
    kept = [at for at, column in enumerate(table.columns) if column.key not in keys]
    rows = [[row[at] for at in kept] for row in table.rows]
    return replace(table, columns=[table.columns[at] for at in kept], rows=rows)


def quoted(names: Iterable[object]) -> str:
    return ", ".join(_("“{name}”").format(name=name) for name in dict.fromkeys(names))
