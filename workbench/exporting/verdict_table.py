"""The verdict as every document words it: required against calculated."""

from collections.abc import Sequence

from workbench.analyses.core.requirement_words import requirement_text
from workbench.analyses.core.section import Cell, Column, Section, Table, assumption, finding
from workbench.analyses.verdict import Check, Verdict
from workbench.common.i18n import _
from workbench.common.numerals import NO_VALUE, format_quantity
from workbench.exporting.presentation import value_text, verdict_text


def calculated(check: Check) -> str:
    """With more digits where rounding would make a miss look like the limit itself."""
    value = check.value
    if value.requirement and value.is_missed and value.error is None:
        for digits in range(4, 16):
            shown = format_quantity(value.number, value.measure, digits)
            if shown != format_quantity(value.requirement.limit, value.measure, digits):
                return shown
    return NO_VALUE if check.basis else value_text(value)


def check_sentence(check: Check) -> str:
    text = _("{name}. {index}: required {required}, calculated {calculated}.")
    if not check.value.is_known:
        text = _("{name}. {index}: required {required}, not calculated.")
    return text.format(
        name=check.name,
        index=check.value.label,
        required=requirement_text(check.value),
        calculated=calculated(check),
    )


def requirements_table(checks: Sequence[Check]) -> Table:
    columns = [
        Column("item", _("Item")),
        Column("index", _("Index")),
        Column("required", _("Required")),
    ]
    rows: list[list[Cell]] = [
        [each.name, each.value.label, requirement_text(each.value)] for each in checks
    ]
    return Table("requirements", _("Reliability requirements"), columns, rows)


def compliance_table(checks: Sequence[Check]) -> Table:
    table = requirements_table(checks)
    columns = [*table.columns, Column("found", _("Calculated")), Column("met", _("Verdict"))]
    rows = [
        [*row, calculated(check), (check.is_met and check.basis) or verdict_text(check.value)]
        for row, check in zip(table.rows, checks, strict=True)
    ]
    marked = [at for at, check in enumerate(checks) if not check.is_met]
    return Table(table.key, _("Required against calculated"), columns, rows, marked)


def verdict_section(verdict: Verdict) -> Section:
    tables = [compliance_table(verdict.checks)] if verdict.checks else []
    statements = [finding(verdict.sentence)]
    if verdict.doubts:
        statements += map(finding, (verdict.doubts_lead, *(each.text for each in verdict.doubts)))
    statements += (assumption(each.sentence) for each in verdict.bases)
    return Section("verdict", _("Verdict"), tables=tables, statements=statements)
