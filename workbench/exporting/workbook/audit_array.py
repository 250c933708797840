"""A one-level array of exponential channels, as live formulas."""

import math
from collections.abc import Mapping

import numpy as np
from scipy import special

from workbench.analyses.core.section import Section
from workbench.arrays.criteria import ChannelCount, CountLike, TwoWayRange
from workbench.arrays.tree import Tree
from workbench.common.errors import InputError
from workbench.common.i18n import _
from workbench.common.measures import HOURS, PER_MILLION_HOURS
from workbench.exporting.workbook import audit
from workbench.exporting.workbook.audit import MILLION, AuditRow, given, number_in, quotient
from workbench.exporting.workbook.audit_module import module_obstacle, rate_of, reserve_obstacle
from workbench.exporting.workbook.cells import InputCell, Live, shown
from workbench.exporting.workbook.sheet_writer import SheetWriter
from workbench.parts.part import Model
from workbench.study.building.array_laws import array_tree
from workbench.study.building.clocks import operating_share
from workbench.study.schema.arrays import Array
from workbench.study.schema.study import Study

_ROWS_OF_A_SHEET = 1_048_576


def array_obstacle(study: Study, array: Array) -> str:
    """Why the array cannot be put as formulas; empty if it can."""
    try:
        tree = array_tree(study, array, Model.E)
    except InputError:
        text = _("There are no live formulas for this until “{item}” can be computed.")
        return text.format(item=array.name)
    if tree.peak:
        return _("There are no live formulas for this array: its peak side lobe is simulated.")
    if len(array.levels) > 1 or array.two_paths or array.levels[0].common_cause or tree.pair:
        return _(
            "There are no live formulas for this array: they need one level, one path, "
            "no common cause and the exact method."
        )
    if any(slot.reserve.total > 1 for slot in array.slots()):
        return reserve_obstacle(array.name)
    units = study.units_within(array.unit_ids)
    return next(filter(None, (module_obstacle(study, unit) for unit in units)), "")


def write_array_audit(
    writer: SheetWriter, study: Study, array: Array, section: Section, totals: Mapping[str, Live]
) -> None:
    tree, t0 = array_tree(study, array, Model.E), study.settings.mission_time
    audit.introduce(writer)
    inputs: list[tuple[str, InputCell | Live]] = [
        (HOURS.heading(_("Operating time t₀")), InputCell(t0)),
        (_("Channels N"), InputCell(array.channels)),
        (_("May fail m"), InputCell(_allowed(tree, array))),
    ]
    governing = tree.governing
    by_fraction = isinstance(governing, CountLike) and not isinstance(governing, ChannelCount)
    units = [unit for slot in array.slots() if (unit := study.unit(slot.unit_id))]
    # Added losses of several units reach the threshold at a time with no closed form.
    is_added = isinstance(governing, TwoWayRange) and governing.form != "product" and len(units) > 1
    if isinstance(governing, CountLike) and by_fraction and not is_added:
        inputs.append((_("Failed fraction at the threshold"), InputCell(governing.fraction(tree))))
    share = operating_share(study, array)
    if share < 1:
        inputs.append((_("Share of calendar time in operation"), InputCell(share)))
    inputs += [(PER_MILLION_HOURS.heading(f"λ ({u.name})"), rate_of(u, totals)) for u in units]
    cells = audit.write_inputs(writer, inputs)
    time, n, m = cells[:3]
    row = audit.first_check_row(writer)
    rate, survival = f"$B${row}", f"$B${row + 1}"
    mean, channel = f"{MILLION}/{rate}", tree.channel_law
    fraction = given(cells[3]) if by_fraction else f"({m}+1)/{n}"
    # The formulas' values come from the sheet's inputs alone, so that they still check the program.
    hours, count, allowed, *others = (number_in(entry) for _label, entry in inputs)
    total = sum(others[-len(units) :]) / share
    added = "+".join(map(given, cells[-len(units) :]))
    if share < 1:  # the modules' rates are per calendar hour
        added = f"({added})/{given(cells[-len(units) - 1])}"
    life, alive = quotient(MILLION, total), math.exp(-total * hours / MILLION)

    def counted(formula: str) -> str:
        return f"=IF(COUNT({n},{m})=2,{formula},NA())"

    checks = [
        AuditRow(
            PER_MILLION_HOURS.heading(_("Failure rate of a channel")),
            f"={added}",
            total,
            shown(channel.curves(t0).hazard, PER_MILLION_HOURS),
        ),
        AuditRow(
            _("PFO of a channel over t₀"),
            f"=EXP(-{rate}*{given(time)}/{MILLION})",
            alive,
            float(channel.survival(t0)),
        ),
        AuditRow(
            _("PFO over t₀"),
            counted(f"_xlfn.BINOM.DIST({m},{n},1-{survival},TRUE)"),
            special.betainc(count - allowed, allowed + 1, alive),
            audit.figure_of(section, "survival"),
        ),
        *audit.gamma_checks(
            section,
            [study.settings.gamma],
            lambda g: (
                counted(f"-LN(1-_xlfn.BETA.INV(1-{g!r},{m}+1,{n}-{m}))*{mean}"),
                -math.log(special.betaincinv(count - allowed, allowed + 1, g)) * life,
            ),
        ),
    ]
    if not is_added:
        label, figure = _("MTTF by threshold"), audit.figure_of(section, "threshold_life")
        formula = counted(f'IF({fraction}<1,-LN(1-{fraction})*{mean},"")')
        failed = others[0] if by_fraction else (allowed + 1) / count
        value = -math.log1p(-failed) * life if failed < 1 else None
        checks.append(AuditRow(HOURS.heading(label), formula, value, figure))
    if _allowed(tree, array) < _ROWS_OF_A_SHEET:
        # The row numbers 1 … m + 1 count the failures: the mean is ∑ 1/((N + 1 − i)·λ).
        harmonic = f"SUMPRODUCT(1/({n}+1-ROW($A$1:INDEX($A:$A,{m}+1))))"
        label, figure = _("MTTF"), audit.figure_of(section, "mean_life")
        value = float(np.sum(1 / (count - np.arange(allowed + 1)))) * life
        checks.append(AuditRow(HOURS.heading(label), counted(f"{harmonic}*{mean}"), value, figure))
    audit.write_checks(writer, checks)


def _allowed(tree: Tree, array: Array) -> int:
    typed = array.levels[0].allowed if array.criteria.by_levels else None
    return min(each for each in (typed, tree.allowed_channels) if each is not None)
