"""A table of failure modes that was edited elsewhere, matched to the study by unit and mode."""

import re
from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal

from workbench.common.errors import InputError
from workbench.common.field_specs import captions
from workbench.common.i18n import N_, _
from workbench.common.notices import Notice, Severity
from workbench.common.numerals import is_blank
from workbench.importing.field_data.fleet import with_figure
from workbench.importing.formats.cells import Kind, SheetRow, located
from workbench.importing.formats.files import Source, read_sheets
from workbench.importing.tables.body import sort_rows
from workbench.importing.tables.headings import HeadingTerm, Vocabulary
from workbench.importing.tables.imported import Imported
from workbench.importing.tables.numbers import CellNumber, Reading, read_figures
from workbench.importing.tables.questions import Answers, Topic
from workbench.importing.tables.search import find_table
from workbench.importing.tables.table import SheetTable
from workbench.study.editing.mode_rows import (
    DEFAULT_MODE,
    OTHER_MODES,
    folded,
    in_any_language,
    mode_name,
    owners,
    type_ids,
    unit_labels,
    unit_name,
)
from workbench.study.schema.checklist.failure_modes import FailureMode, FailureModes
from workbench.study.schema.study import Study

_PERCENT = Decimal("0.01")
_SEVERITIES = {
    "catastrophic": r"catastroph\w*|катастроф\w*",
    "critical": r"critical|крит[иі]ч\w*",
    "marginal": r"marginal|major|некритич\w*|граничн\w*|суттєв\w*|істотн\w*|существенн\w*",
    "minor": r"minor|negligible|незнач\w*|несуттєв\w*|неістотн\w*|несущественн\w*",
}
_PROPOSED = r"propos|запропон|пропон|предлож"
_PATTERNS = {
    "severity": r"severity|тяжк[іо]ст|тяжест|важк[іо]ст",
    "detection": r"detect|виявл|обнаруж",
    "measures": r"measures|mitigat|provision|заходи|\bмеры|мероприят",
    "share": r"α|\balpha|\bshare|частка|\bдоля",
    "chance": r"β|\bbeta|\bchance",
    "mode": r"\bmodes?\b|\bвид",
    "unit": r"\b(unit|module|item)s?\b|блок|модул|складов|[еэ]лемент|вузол|узел",
}
_VOCABULARY = Vocabulary(
    tuple(
        HeadingTerm(key, label, (pattern,), Topic(f"{key}-column", label, metavar="LETTER"))
        for key, pattern in _PATTERNS.items()
        for label in [captions(FailureMode)[key].label]
    ),
    lambda keys: "unit" in keys and "mode" in keys,
    N_("No header was found. The table needs the columns “Unit” and “Failure mode”."),
    # The results' β holds the structure's own share, which must not be applied twice.
    ignored=rf"{_PROPOSED}|^effect|^наслід|^последств|^criticality|^критичність"
    r"|β (of the effect|наслідку)",
)


def read_modes(path: Source, answers: Answers, study: Study) -> Imported[FailureModes]:
    """A column that the file lacks is left as it is, and so is a mode that it lacks."""
    table = find_table(read_sheets(path), _VOCABULARY, answers)
    if not _VOCABULARY.is_enough(table.columns):
        raise InputError(_(_VOCABULARY.no_header))
    body = sort_rows(table, "unit")
    columns = {key: table.columns[key] for key in FailureMode.numbers() if key in table.columns}
    figures = read_figures(table.origin, body.entries, columns, answers)
    scales = {key: _scale(table, key, figures[key], answers) for key in columns}
    merge, name = _Merge(study), ""
    notices = [*body.notices, *_unread_columns(table)]
    for index, entry in enumerate(body.entries):
        # A unit's name is often written once for all its modes.
        name = _text(entry, table.columns["unit"]) or name
        try:
            at = merge.row_for(name, _text(entry, table.columns["mode"]))
        except InputError as error:
            where = table.origin.row(entry.number)
            notices.append(Notice(Severity.WARNING, located(where, str(error))))
            continue
        for key, column in table.columns.items():
            row, why, text = merge.rows[at], "", _text(entry, column)
            if key in columns:
                reading, scale = figures[key][index], scales[key]
                if isinstance(reading, CellNumber) and reading.is_percent:
                    reading, scale = CellNumber(reading.number), _PERCENT
                row, why = with_figure(row.with_value(key, None), key, reading, text, scale)
            elif key == "severity":
                row, why = _with_severity(row, text)
            elif key in ("detection", "measures"):
                row = row.with_value(key, text)
            merge.rows[at] = row
            if why:
                where = table.origin.cell(entry.number, column)
                notices.append(Notice(Severity.ERROR, located(where, why)))
    if not merge.matched:
        cause = _("No row of the table names a unit of this study.")
        raise InputError(located(table.origin.row(table.header.rows[0].number), cause))
    item = replace(study.failure_modes, rows=merge.result())
    return Imported(item, len(merge.matched), [*notices, *merge.remarks()], body.skipped)


class _Merge:
    def __init__(self, study: Study) -> None:
        self.rows, self.matched = list(study.failure_modes.rows), set[int]()
        self._stored, self._labels = len(self.rows), unit_labels(study)
        self._in_use = set(type_ids(study, study.systems))
        self._ids = {folded(label): key for key, label in self._labels.items()}
        self._usual = {
            name: source
            for source in (DEFAULT_MODE, OTHER_MODES)
            for name in in_any_language(source)
        }
        self._keys = [
            (owner or folded(unit_name(self._labels, row)), self._mode_key(row.mode))
            for owner, row in zip(owners(study), self.rows, strict=True)
        ]

    def _mode_key(self, mode: str) -> str:
        return self._usual.get(folded(mode), folded(mode)) or DEFAULT_MODE

    def row_for(self, name: str, mode: str) -> int:
        """Raises InputError if the row is to be left out."""
        unit_id = self._ids.get(folded(name))
        key = (unit_id or folded(name), self._mode_key(mode))
        known = [at for at, each in enumerate(self._keys) if each == key]
        at = next((at for at in known if at not in self.matched), len(self.rows))
        if at == len(self.rows):
            if known:
                text = _("“{unit}” has the mode “{mode}” above already, so the row is left out.")
            elif unit_id is None:
                text = _("The study has no unit named “{unit}”, so the row is left out.")
            elif unit_id not in self._in_use:
                text = _("“{unit}” has no place of its own in a system, so the row is left out.")
            else:
                text = ""
            if text:
                raise InputError(text.format(unit=name, mode=mode or _(DEFAULT_MODE)))
            self._keys.append(key)
            self.rows.append(FailureMode(unit_id, "" if key[1] == DEFAULT_MODE else mode))
        self.matched.add(at)
        return at

    def result(self) -> tuple[FailureMode, ...]:
        """Without the rows that came back just as the program had filled them in."""
        units = [unit for unit, _mode in self._keys]
        return tuple(
            row
            for at, (row, (unit, mode)) in enumerate(zip(self.rows, self._keys, strict=True))
            if at < self._stored
            or row != FailureMode(row.unit, row.mode)
            or not (mode == OTHER_MODES or (mode == DEFAULT_MODE and units.count(unit) == 1))
        )

    def remarks(self) -> Iterator[Notice]:
        named = {self._keys[at][0] for at in self.matched}
        for at, row in enumerate(self.rows):
            if at not in self.matched and self._keys[at][0] in named:
                text = _("The file lacks the mode “{mode}” of “{unit}”. It stays in the study.")
                unit = unit_name(self._labels, row)
                yield Notice(Severity.WARNING, text.format(mode=mode_name(row), unit=unit))


def _text(entry: SheetRow, column: int) -> str:
    cell = entry.cells.get(column)
    return "" if cell is None or cell.kind is Kind.STRUCK else " ".join(cell.text.split())


def _with_severity(row: FailureMode, text: str) -> tuple[FailureMode, str]:
    word = folded(text)
    if is_blank(word) or re.search(_PROPOSED, word):
        return row.with_value("severity", None), ""
    for name, pattern in _SEVERITIES.items():
        if re.fullmatch(pattern, word):
            return row.with_value("severity", name), ""
    why = _("“{text}” names no severity. Standards number them in opposite orders, so use names.")
    return row.with_unread("severity", text), why.format(text=text)


def _scale(table: SheetTable, key: str, readings: list[Reading], answers: Answers) -> Decimal:
    """Handbooks give α and β as fractions, so a column with nothing over 1 is asked about."""
    bare = [
        each.number for each in readings if isinstance(each, CellNumber) and not each.is_percent
    ]
    if not any(bare):
        return _PERCENT
    options = {
        "percent": N_("Percentages: 100 is the whole"),
        "fraction": N_("Fractions: 1 is the whole"),
    }
    topic = Topic(f"{key}-unit", captions(FailureMode)[key].label, options)
    answer = topic.answer(answers)
    if answer is None and (
        max(bare) <= 1 or ("%" not in table.heading(key) and min(filter(None, bare)) <= 1)
    ):
        text = _("Does “{heading}” hold percentages or fractions?").format(
            heading=table.heading(key)
        )
        raise topic.question(located(table.heading_cell(key), text))
    topic.guessed(answers, answer or "percent")
    return Decimal(1) if answer == "fraction" else _PERCENT


def _unread_columns(table: SheetTable) -> Iterator[Notice]:
    for column, heading in table.header.headings.items():
        if column not in table.columns.values() and not _VOCABULARY.ignores(heading):
            text = _("The column “{heading}” was not read.").format(heading=heading)
            where = table.origin.cell(table.header.rows[0].number, column)
            yield Notice(Severity.WARNING, located(where, text))
