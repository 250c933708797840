"""A module's exponential parts calculation, as live formulas."""

import math
from collections.abc import Mapping

from workbench.analyses.core.section import Cell, Section
from workbench.common.i18n import _
from workbench.common.limits import DEEPEST_NESTING
from workbench.common.measures import HOURS, PER_MILLION_HOURS, PERCENT
from workbench.exporting.workbook import audit
from workbench.exporting.workbook.audit import MILLION, AuditRow, number_in, quotient
from workbench.exporting.workbook.cells import Entry, InputCell, Live, shown
from workbench.exporting.workbook.sheet_writer import SheetWriter
from workbench.parts.calibration import RowFit
from workbench.parts.part import Model, Part
from workbench.study.building.unit_laws import row_fits
from workbench.study.schema.study import Study
from workbench.study.schema.units import Unit


def module_obstacle(study: Study, unit: Unit) -> str:
    """Why the unit's rate cannot be a formula; empty if it can."""
    refusal = _("There are no live formulas for this until “{item}” can be computed.")
    depths = study.nesting
    if depths[unit.id] > DEEPEST_NESTING:
        return refusal.format(item=unit.name)
    for each in study.units_within([unit.id]):
        if not audit.is_exponential(each):
            text = _("There are no live formulas for this: the law of “{unit}” is not exponential.")
            return text.format(unit=each.name)
        if each.law is None and any(part.has_reserve for part in each.parts):
            return reserve_obstacle(each.name)
        is_circular = any(depths.get(inner, 0) >= depths[each.id] for inner in each.inner_ids)
        if is_circular or (each.law is None and all(part.is_blank for part in each.parts)):
            return refusal.format(item=each.name)
    return ""


def reserve_obstacle(name: str) -> str:
    text = _(
        "There are no live formulas for this: “{item}” has positions of several pieces, "
        "so its rates do not simply add."
    )
    return text.format(item=name)


def rate_of(unit: Unit | None, totals: Mapping[str, Live]) -> InputCell | Live:
    """`totals` refers to the total rate on each module's audit sheet, by the module's id."""
    if unit is not None and unit.law is not None:
        return audit.typed_rate(unit)
    return totals[unit.id] if unit is not None and unit.id in totals else InputCell(None)


def write_module_audit(
    writer: SheetWriter, study: Study, unit: Unit, section: Section, totals: dict[str, Live]
) -> None:
    """Adds the module to `totals`."""
    audit.introduce(writer)
    t0 = InputCell(study.settings.mission_time)
    (time,) = audit.write_inputs(writer, [(HOURS.heading(_("Operating time t₀")), t0)])
    listed = [
        (at, part, _row_rate(study, unit, part, fit, totals))
        for at, (part, fit) in enumerate(zip(unit.parts, row_fits(study, unit), strict=True))
        if not part.is_blank
    ]
    products = [
        0 if part.quantity == 0 else number_in(InputCell(part.quantity)) * number_in(rate)
        for _at, part, rate in listed
    ]
    total, cell = sum(products), f"$B${audit.first_check_row(writer)}"
    totals[unit.id] = Live(f"={writer.reference}!{cell}", total)
    mean, life = f"{MILLION}/{cell}", quotient(MILLION, total)
    checks = [
        AuditRow(HOURS.heading(_("MTTF")), f"={mean}", life, audit.figure_of(section, "mean_life")),
        *audit.gamma_checks(
            section, [study.settings.gamma], lambda g: (f"=-LN({g!r})*{mean}", -math.log(g) * life)
        ),
        AuditRow(
            _("PFO over t₀"),
            f"=EXP(-{cell}*{audit.given(time)}/{MILLION})",
            math.exp(-total * number_in(t0) / MILLION),
            audit.figure_of(section, "survival"),
        ),
    ]
    first = audit.first_check_row(writer) + len(checks) + 3
    label, figure = (
        PER_MILLION_HOURS.heading(_("Total failure rate")),
        audit.figure_of(section, "hazard"),
    )
    added = f"=SUM(D{first}:D{first + len(listed) - 1})"
    audit.write_checks(writer, [AuditRow(label, added, total, figure), *checks])
    shares = _influences(section, len(unit.parts))
    rows: list[list[Entry]] = [
        [
            f"{at + 1}. {part.name}",
            InputCell(part.quantity),
            rate,
            Live(f"=IF({audit.given(f'B{row}')}=0,0,B{row}*{audit.given(f'C{row}')})", product),
            Live(f"=100*D{row}/{cell}", share := quotient(100 * product, total)),
            shares[at],
            audit.difference(f"E{row}", f"F{row}", share, shares[at]),
        ]
        for row, ((at, part, rate), product) in enumerate(zip(listed, products, strict=True), first)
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
    study: Study, unit: Unit, part: Part, fit: RowFit, totals: Mapping[str, Live]
) -> InputCell | Live:
    if Model.E in fit.blocked:
        return InputCell(None)
    if part.module is not None:
        return rate_of(study.unit(part.module), totals)
    rate = fit.in_use.mean
    return InputCell(None if rate is None else shown(rate / unit.life_factor, PER_MILLION_HOURS))


def _influences(section: Section, count: int) -> list[Cell]:
    table, key = section.table("calibration"), f"influence_{Model.E}"
    if table is None or all(column.key != key for column in table.columns):
        return [None] * count
    return [shown(share, PERCENT) for share in table.column(key)]
