"""The publications' tables, recomputed with the shipped engine."""

from collections.abc import Sequence

from workbench.analyses.core.section import Cell, Column, Section, Table, explanation, finding
from workbench.analyses.verification.cases import Case
from workbench.analyses.verification.checks import Agreement, CheckedCase, CheckedRow, check_all
from workbench.analyses.verification.labels import row_label
from workbench.common.i18n import _
from workbench.common.measures import PERCENT
from workbench.common.notices import Notice, Severity
from workbench.common.numerals import format_number, format_quantity


def verification_sections(*, for_json: bool = False) -> list[Section]:
    """A summary, then a section for each case. A row that differs gives an error notice."""
    checked = check_all()
    return [_summary(checked), *(_case_section(each, for_json) for each in checked)]


def has_differences(sections: Sequence[Section]) -> bool:
    return any(notice.severity is Severity.ERROR for each in sections for notice in each.notices)


def _tally(checked: Sequence[CheckedCase]) -> str:
    counts = {each.name.lower(): sum(case.count(each) for case in checked) for each in Agreement}
    return _(
        "Values computed: {total}. Agree with the publication: {agrees}; printed "
        "otherwise: {erratum}; not printed: {not_printed}; differ from the reference: "
        "{differs}."
    ).format(total=sum(counts.values()), **counts)


def _source(case: Case) -> str:
    return _(case.source).format(numbers=case.numbers)


def _summary(checked: Sequence[CheckedCase]) -> Section:
    columns = [
        Column("case", _("Case")),
        Column("source", _("Source")),
        Column("agrees", _("Agree")),
        Column("errata", _("Printed otherwise")),
        Column("not_printed", _("Not printed")),
        Column("differs", _("Differ")),
    ]
    rows: list[list[Cell]] = [
        [_(each.case.title), _source(each.case), *map(each.count, Agreement)] for each in checked
    ]
    failed = [at for at, each in enumerate(checked) if each.count(Agreement.DIFFERS)]
    statements = [
        finding(_tally(checked)),
        explanation(
            _(
                "Each value is computed anew and compared with the printed figure and with a "
                "stored reference value. The difference is the printed figure less the computed "
                "one, as a share of the computed one. N/m stands for N units of which m may fail."
            )
        ),
        explanation(
            _(
                "The publications are V. Kostanovskyi's doctoral dissertation (Kyiv, 2021), and "
                "the papers by Kostanovskyi and Kozachuk on apertures (2015), by Kostanovsky, "
                "Kozachuk and Rusniak on maintenance (2018), and by Lienkov and others on "
                "adaptive maintenance (2020)."
            )
        ),
    ]
    table = Table("cases", _("Published cases"), columns, rows, failed)
    return Section("verification", _("Verification"), tables=[table], statements=statements)


def _case_section(checked: CheckedCase, for_json: bool) -> Section:
    case = checked.case
    columns = [
        Column("row", _("Quantity computed")),
        Column("printed", _("Printed")),
        Column("computed", _("Computed")),
        Column("difference", _("Difference"), PERCENT),
        Column("verdict", _("Verdict")),
    ]
    verdicts = _verdicts(case, for_json)
    rows: list[list[Cell]] = [
        [row_label(row.at), row.printed, row.computed, _rounded(row), verdicts[row.verdict]]
        for row in checked.rows
    ]
    notable = (Agreement.ERRATUM, Agreement.DIFFERS)
    marked = [at for at, row in enumerate(checked.rows) if row.verdict in notable]
    cause = case.cause and _("Why the printed figures differ: {cause}").format(cause=_(case.cause))
    details = [cause, _basis(checked), _(case.setup), _(case.note)]
    return Section(
        f"verification:{case.key}",
        _(case.title),
        tables=[Table("rows", _(case.title), columns, rows, marked)],
        statements=[finding(_tally([checked])), *map(explanation, filter(None, details))],
        notices=[_departure(row) for row in checked.rows if row.verdict is Agreement.DIFFERS],
    )


def _rounded(row: CheckedRow) -> float | None:
    # To 0.01 %: finer digits tell only how the source rounded.
    return None if row.difference is None else round(row.difference, 4) + 0.0


def _basis(checked: CheckedCase) -> str:
    source = _source(checked.case)
    if not checked.relative_tolerance:
        return f"{source}."
    tolerance = format_quantity(checked.relative_tolerance, PERCENT)
    if checked.absolute_tolerance:
        tolerance += f" + {format_number(checked.absolute_tolerance)}"
    return _("{source}. Tolerance: {tolerance}.").format(source=source, tolerance=tolerance)


def _verdicts(case: Case, for_json: bool) -> dict[Agreement, str]:
    if for_json:  # programs match these words
        known, unknown = _("erratum, cause known"), _("erratum, cause unknown")
    else:
        known, unknown = _("printed otherwise, cause known"), _("printed otherwise, cause unknown")
    return {
        Agreement.AGREES: _("agrees"),
        Agreement.ERRATUM: known if case.cause else unknown,
        Agreement.NOT_PRINTED: _("not printed"),
        Agreement.DIFFERS: _("DIFFERS"),
    }


def _departure(row: CheckedRow) -> Notice:
    text = _("{row}: the program gives {computed}, but the reference value is {reference}.").format(
        row=row_label(row.at),
        computed=format_number(row.computed, digits=9),
        reference=format_number(row.reference, digits=9),
    )
    return Notice(Severity.ERROR, text)
