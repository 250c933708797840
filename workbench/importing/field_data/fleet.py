"""A fleet's failures and exposure, period by period."""

import re
from dataclasses import replace
from decimal import Decimal
from typing import Literal, TypeVar

from workbench.common.errors import InputError
from workbench.common.i18n import N_, _
from workbench.common.notices import Notice, Severity
from workbench.common.rows import Row
from workbench.importing.formats.cells import located
from workbench.importing.formats.files import Source, read_sheets
from workbench.importing.tables.body import sort_rows
from workbench.importing.tables.headings import HeadingTerm, Vocabulary, normalised
from workbench.importing.tables.imported import Imported
from workbench.importing.tables.numbers import Reading, Unreadable, read_figures
from workbench.importing.tables.questions import Answers, Topic
from workbench.importing.tables.search import find_table
from workbench.importing.tables.table import SheetTable
from workbench.importing.tables.units import ONE, TIME_UNITS, time_unit
from workbench.study.schema.fleets import Fleet, FleetRow

AnyRow = TypeVar("AnyRow", bound=Row)

EXPOSURE = Topic(
    "exposure",
    N_("what the exposure column counts"),
    {
        "units": N_("Units in service"),
        "hours": N_("Hours worked by all the units together"),
        "thousand-hours": N_("Thousands of hours worked by all the units together"),
        "years": N_("Years worked by all the units together"),
    },
)

_SUMMED = r"(unit|module|device|fleet) ?(hours|years)|total|сумарн|суммарн|загальн|общ[аи]"
_WORKED = r"hours|operating time|напрацюван|наробіт|наработк|годин|часы|часов"
_UNITS = (
    r"units|in service|fleet|modules|population|експлуатац|эксплуатац|парк|вироб|издели|модул"
    r"|одиниц|единиц"
)
_FAILURES = r"fail|fault|відмов|отказ|несправн|неисправн"
_PERIOD = r"period|month|quarter|week|year|date|пер[іи]од|місяц|месяц|квартал|тижд|недел|рік|дата"


def _term(key: str, label: str, *patterns: str, unless: str = "") -> HeadingTerm:
    return HeadingTerm(
        key, label, patterns, Topic(f"{key}-column", label, metavar="LETTER"), unless
    )


_VOCABULARY = Vocabulary(
    (
        _term("failures", N_("Failures"), _FAILURES),
        _term(
            "exposure",
            N_("Exposure"),
            r"exposure|експозиц|экспозиц|обсяг експл|unit ?(hours|years)",
            _UNITS,
        ),
        _term("worked", N_("Operating time"), _WORKED),
        _term("period", N_("Period"), _PERIOD, r"^год$"),
    ),
    lambda keys: "failures" in keys and len(keys) > 1,
    N_(
        "No header was found. The table needs a column headed “Failures”, and one headed "
        "“Period”, “Units in service” or “Unit-hours”."
    ),
    ignored=r"\brate\b|expected|limit|cumul|[іи]нтенсивн|очікуван|ожидаем|межа|предел|накоп",
)


def read_fleet(path: Source, answers: Answers, fleet: Fleet) -> Imported[Fleet]:
    table = find_table(read_sheets(path), _VOCABULARY, answers)
    body = sort_rows(table, "period")
    if not body.entries:
        cause = _("There are no periods under the header.")
        raise InputError(located(table.origin.row(table.header.rows[0].number), cause))
    columns, scale = {"failures": table.columns["failures"]}, ONE
    if key := _exposure_column(table, answers):
        columns["exposure"] = table.columns[key]
        kind, scale = _exposure_unit(table, key, answers)
        fleet = replace(fleet, exposure_in=kind)
    figures = read_figures(table.origin, body.entries, columns, answers)
    rows, notices = [], list(body.notices)
    for index, entry in enumerate(body.entries):
        row = FleetRow(" ".join(entry.text(table.columns.get("period")).split()))
        for field, column in columns.items():
            factor = scale if field == "exposure" else ONE
            row, why = with_figure(row, field, figures[field][index], entry.text(column), factor)
            if why:
                where = table.origin.cell(entry.number, column)
                notices.append(Notice(Severity.ERROR, located(where, why)))
        rows.append(row)
    for column, heading in table.header.headings.items():
        if column not in (*columns.values(), table.columns.get("period")):
            text = _("The column “{heading}” was not read.").format(heading=heading)
            where = table.origin.cell(table.header.rows[0].number, column)
            notices.append(Notice(Severity.NOTE, located(where, text)))
    return Imported(replace(fleet, rows=tuple(rows)), len(rows), notices, body.skipped)


def with_figure(
    row: AnyRow, field: str, reading: Reading, text: str, scale: Decimal
) -> tuple[AnyRow, str]:
    """The row with a cell's figure in it, or with the cell's text kept unread and the cause."""
    if reading is None:
        return row, ""
    if isinstance(reading, Unreadable):
        return row.with_unread(field, text), reading.cause
    if reading.is_percent:
        return row.with_unread(field, text), _("A percentage has no meaning in this column.")
    try:
        value = row.numbers()[field].checked(float(reading.number * scale))
    except InputError as error:
        return row.with_unread(field, text), str(error)
    return row.with_value(field, value), ""


def _exposure_column(table: SheetTable, answers: Answers) -> str | None:
    found = [key for key in ("exposure", "worked") if key in table.columns]
    if len(found) < 2:
        return found[0] if found else None
    topic = Topic("exposure-from", N_("Exposure"), {key: table.heading(key) for key in found})
    if answer := topic.answer(answers):
        return answer
    text = _("Several columns could hold “{field}”. Which one is to be read?")
    raise topic.question(located(table.heading_cell("worked"), text.format(field=_("Exposure"))))


def _exposure_unit(
    table: SheetTable, key: str, answers: Answers
) -> tuple[Literal["units", "unit-hours"], Decimal]:
    if answer := EXPOSURE.answer(answers):
        return ("units", ONE) if answer == "units" else ("unit-hours", TIME_UNITS[answer][0])
    heading = normalised(table.heading(key))
    scale = time_unit(re.sub(r"unit(?=hours|years)", "", heading))
    # Hours that are not said to be summed may be those of each unit.
    if scale and re.search(_SUMMED + "|exposure", heading):
        return "unit-hours", scale
    is_timed = scale or re.search(_WORKED + r"|\d|thous|тис|тыс|day|дн[іе]|год", heading)
    if not is_timed and re.search(_UNITS, heading):
        return "units", ONE
    text = _("What does “{heading}” count?").format(heading=table.heading(key))
    raise EXPOSURE.question(located(table.heading_cell(key), text))
