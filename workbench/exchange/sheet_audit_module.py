"""A module's exponential parts calculation, as live formulas."""

from collections.abc import Mapping

from openpyxl.utils import quote_sheetname

from workbench.analyses.section import Section
from workbench.exchange import sheet_audit as audit
from workbench.exchange.sheet_audit import MILLION, Check
from workbench.exchange.sheet_cells import Entry, Input, Live, shown
from workbench.exchange.sheet_writer import SheetWriter
from workbench.i18n import _
from workbench.measures import HOURS, PER_MILLION_HOURS, PERCENT
from workbench.parts.calibration import RowFit
from workbench.parts.part import Model, Part
from workbench.study.document import Study
from workbench.study.unit_laws import row_fits
from workbench.study.units import Unit

_TOTAL = "$B$8"  # other sheets refer to it before this one is written


def module_obstacle(study: Study, unit: Unit) -> str:
    """Why the unit's rate cannot be a formula; empty if it can."""
    for each in study.units_within([unit.id]):
        if not audit.is_exponential(each):
            text = _("There are no live formulas for this: the law of “{unit}” is not exponential.")
            return text.format(unit=each.name)
        is_circular = each in study.units_within(each.inner_ids)
        if is_circular or (each.law is None and all(part.is_blank for part in each.parts)):
            text = _("There are no live formulas for this until “{item}” can be computed.")
            return text.format(item=each.name)
    return ""


def rate_of(unit: Unit | None, sheets: Mapping[str, str]) -> Input | Live:
    """`sheets` names the audit sheet of each module, by its id."""
    if unit is not None and unit.law is not None:
        return audit.typed_rate(unit)
    if unit is None or unit.id not in sheets:
        return Input(None)
    return Live(f"={quote_sheetname(sheets[unit.id])}!{_TOTAL}")


def write_module_audit(
    writer: SheetWriter, study: Study, unit: Unit, section: Section, sheets: Mapping[str, str]
) -> None:
    audit.introduce(writer)
    t0 = Input(study.settings.mission_time)
    (time,) = audit.write_inputs(writer, [(HOURS.heading(_("Operating time t₀")), t0)])
    assert f"$B${audit.first_check_row(writer)}" == _TOTAL
    mean = f"{MILLION}/{_TOTAL}"
    checks = [
        Check(HOURS.heading(_("Mean life")), f"={mean}", audit.figure_of(section, "mean_life")),
        *audit.gamma_checks(section, [study.settings.gamma], lambda g: f"=-LN({g!r})*{mean}"),
        Check(
            _("PFO over t₀"),
            f"=EXP(-{_TOTAL}*{audit.given(time)}/{MILLION})",
            audit.figure_of(section, "survival"),
        ),
    ]
    listed = [
        (at, part, fit)
        for at, (part, fit) in enumerate(zip(unit.parts, row_fits(study, unit), strict=True))
        if not part.is_blank
    ]
    first = audit.first_check_row(writer) + len(checks) + 3
    label = PER_MILLION_HOURS.heading(_("Total failure rate"))
    total = f"=SUM(D{first}:D{first + len(listed) - 1})"
    audit.write_checks(writer, [Check(label, total, audit.figure_of(section, "hazard")), *checks])
    shares = _influences(section, len(unit.parts))
    rows: list[list[Entry]] = [
        [
            f"{at + 1}. {part.name}",
            Input(part.quantity),
            _row_rate(study, unit, part, fit, sheets),
            Live(f"=IF({audit.given(f'B{row}')}=0,0,B{row}*{audit.given(f'C{row}')})"),
            Live(f"=100*D{row}/{_TOTAL}"),
            shares[at],
            audit.difference(f"E{row}", f"F{row}"),
        ]
        for row, (at, part, fit) in enumerate(listed, first)
    ]
    # No heading says "Part", or the importer would take this for a second parts list.
    headings = [
        _("Row of the parts list"),
        _("Quantity"),
        PER_MILLION_HOURS.heading(_("Rate in effect")),
        PER_MILLION_HOURS.heading("n·λ"),
        PERCENT.heading(_("Influence")),
        PERCENT.heading(_("Influence by the program")),
        _("Relative difference"),
    ]
    writer.skip()
    writer.repeat_header()
    writer.table(headings, rows, pattern="General")


def _row_rate(
    study: Study, unit: Unit, part: Part, fit: RowFit, sheets: Mapping[str, str]
) -> Input | Live:
    if Model.E in fit.blocked:
        return Input(None)
    if part.module is not None:
        return rate_of(study.unit(part.module), sheets)
    rate = fit.in_use.mean
    return Input(None if rate is None else shown(rate / unit.life_factor, PER_MILLION_HOURS))


def _influences(section: Section, count: int) -> list[Entry]:
    table, key = section.table("calibration"), f"influence_{Model.E}"
    if table is None or all(column.key != key for column in table.columns):
        return [None] * count
    return [shown(share, PERCENT) for share in table.column(key)]
