"""A fleet's failures in each period against their Poisson limit."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from workbench.analyses.core import legends
from workbench.analyses.core.chart import Axis, Chart, Curve
from workbench.analyses.core.notation import number as n
from workbench.analyses.core.row_notices import in_row, unread_cells
from workbench.analyses.core.section import (
    Column,
    Formula,
    Section,
    Table,
    Value,
    explanation,
    finding,
    invitation,
)
from workbench.arrays.renewal import has_constant_rate
from workbench.common.errors import InputError
from workbench.common.i18n import N_, _, ngettext
from workbench.common.measures import HOURS, PER_MILLION_HOURS, PERCENT, PIECES
from workbench.common.notices import Notice, Severity
from workbench.common.numerals import format_number, format_quantity
from workbench.field_data.control import LEVEL, chance_of_alarms, chance_of_at_least, control_limits
from workbench.laws import Floats
from workbench.study.building.clocks import operating_law
from workbench.study.building.unit_laws import linked_law
from workbench.study.schema.fleets import Fleet
from workbench.study.schema.study import Study

_MOST_EXPECTED = 1e9
_MOST_NAMED, _MOST_TICKS = 6, 15
_FAILURES = {"d_i": N_("the number of failures in period i")}
_LIMIT = {
    "c_i": N_("the control limit of period i"),
    "a_i": N_("the expected failures in period i"),
}
_EXPECTED = {
    "a": N_("the expected failures in all the periods"),
    "r": N_("the expected failures per unit of exposure"),
    "E_i": N_("the exposure of period i"),
}
_HOURS = {"t_i": N_("the operating time of all the units in period i, h")}


class Expectation(NamedTuple):
    per_exposure: float
    remark: str
    rate: Value | None = None


def wanted_input(fleet: Fleet) -> str:
    """What has yet to be entered, if anything."""
    if all(row.is_blank for row in fleet.rows):
        return _("Type, paste or import the failures and the exposure of each period.")
    if fleet.source == "rate" and fleet.rate is None:
        return _("Enter the failure rate of one unit.")
    if fleet.source == "unit" and fleet.unit is None:
        return _("Choose the module that the fleet is made of.")
    if fleet.source != "data" and fleet.exposure_in == "units" and fleet.period_time is None:
        return _("Enter the hours that a unit works per period.")
    return ""


def control_section(study: Study, fleet: Fleet) -> Section:
    if wanted := wanted_input(fleet):
        return Section(statements=[invitation(wanted)])
    is_even = fleet.source == "data" and all(row.exposure is None for row in fleet.rows)
    if errors := [*unread_cells((*fleet.place, "rows"), fleet.rows), *_gaps(fleet, is_even)]:
        return Section(notices=errors)
    rows = {at: row for at, row in enumerate(fleet.rows, 1) if not row.is_blank}
    names = [row.period or str(at) for at, row in rows.items()]
    failures = np.array([row.failures for row in rows.values()], dtype=float)
    exposure = np.array([1 if is_even else row.exposure for row in rows.values()], dtype=float)
    if not exposure.any():
        raise InputError(_("The exposure is zero in every period."))
    if fleet.source == "data":
        expectation = _from_data(fleet, failures, exposure, is_even)
    else:
        expectation = _from_rate(study, fleet)
    expected = expectation.per_exposure * exposure
    if not expected.max() <= _MOST_EXPECTED:
        raise InputError(_("Over a billion failures are expected in a period. Check the units."))
    limits = control_limits(expected)
    beyond = np.flatnonzero(failures > limits)
    columns = [
        Column("period", _("Period")),
        Column("exposure", _("Units") if fleet.exposure_in == "units" else _("Unit-hours")),
        Column("failures", _("Failures")),
        Column("expected", _("Expected")),
        Column("limit", _("Limit")),
        Column("chance", _("Chance of so many"), PERCENT),
        Column("verdict", _("Verdict")),
    ]
    cells = zip(
        names,
        [row.exposure for row in rows.values()],
        map(int, failures),
        expected.tolist(),
        map(int, limits),
        chance_of_at_least(failures, expected).tolist(),
        [_("beyond") if is_over else _("within") for is_over in failures > limits],
        strict=True,
    )
    table = Table("periods", _("Failures by period"), columns, list(cells), set(beyond.tolist()))
    rule = Formula(
        f"d_i > c_i, c_i = min(c: ∑_{{j≤c}} {{e^{{−a_i}}·a_i^j/j!}} ≥ {n(LEVEL)})",
        legend=_FAILURES | _LIMIT,
    )
    total = Formula(
        "a = r·∑_i {E_i}", f"{n(expectation.per_exposure)}·{n(exposure.sum())}", _EXPECTED
    )
    values = [
        Value("beyond", _("Periods beyond the limit"), len(beyond), formula=rule),
        Value(
            "failures",
            _("Failures in all"),
            int(failures.sum()),
            PIECES,
            Formula("∑_i {d_i}", legend=_FAILURES),
        ),
        Value("expected", _("Expected in all"), float(expected.sum()), PIECES, total),
    ]
    chance = chance_of_alarms(len(beyond), expected, limits)
    return Section(
        values=[*values, expectation.rate] if expectation.rate else values,
        tables=[table],
        charts=[_chart(names, failures, expected, limits)],
        statements=[
            finding(_finding([names[at] for at in beyond], chance)),
            explanation(
                _("The limit is the {level} quantile of the Poisson law.").format(
                    level=format_number(LEVEL)
                )
            ),
            *([finding(expectation.remark)] if expectation.remark else []),
        ],
    )


def _gaps(fleet: Fleet, is_even: bool) -> Iterator[Notice]:
    for index, row in enumerate(fleet.rows):
        if row.is_blank or row.unread:
            continue
        if row.failures is None:
            field, cause = "failures", _("A value is needed. Type 0 if nothing failed.")
        elif row.exposure is None and not is_even:
            field, cause = "exposure", _("A value is needed.")
        elif row.failures and row.exposure == 0:
            field, cause = "exposure", _("Nothing can fail in a period with no exposure.")
        else:
            continue
        yield in_row(Notice(Severity.ERROR, cause, (field,)), (*fleet.place, "rows"), index, row)


def _hours_per_exposure(fleet: Fleet) -> float | None:
    return fleet.period_time if fleet.exposure_in == "units" else 1.0


def _rate(rate: float, formula: Formula) -> Value:
    return Value("rate", _("Failure rate of a unit"), rate, PER_MILLION_HOURS, formula)


def _from_data(fleet: Fleet, failures: Floats, exposure: Floats, is_even: bool) -> Expectation:
    if np.count_nonzero(exposure) < 2:
        text = _("One period cannot be compared with itself. Add periods, or give a rate.")
        raise InputError(text)
    mean = float(failures.sum() / exposure.sum())
    if is_even:
        text = _("No exposure is given, so every period is expected to have the mean count.")
        return Expectation(mean, text)
    text = _("The rate is the mean of these periods, so a rise in all of them would not show.")
    if (hours := _hours_per_exposure(fleet)) is None:
        return Expectation(mean, text)
    worked = f"{n(failures.sum())}/{n(exposure.sum() * hours)}"
    return Expectation(
        mean,
        text,
        _rate(
            mean / hours,
            Formula("λ = ∑_i {d_i}/∑_i {t_i}", worked, legends.RATE | _FAILURES | _HOURS),
        ),
    )


def _from_rate(study: Study, fleet: Fleet) -> Expectation:
    hours = _hours_per_exposure(fleet) or 0.0
    if fleet.source == "rate":
        rate = fleet.rate or 0.0
        return Expectation(rate * hours, "", _rate(rate, Formula("λ", n(rate), legends.RATE)))
    law = linked_law(study, fleet.unit or "", None, (*fleet.place, "unit"))
    if unit := study.unit(fleet.unit):
        law = operating_law(study, unit, unit)  # a fleet counts the hours that its units work
    mean, remark = law.mean_life(), ""
    if np.isfinite(mean) and not has_constant_rate(law, mean):
        remark = _(
            "The module's rate changes with age. Its long-run rate, one failure in {mean}, is "
            "used: that suits a fleet of mixed ages, and not a new one."
        ).format(mean=format_quantity(mean, HOURS))
    return Expectation(
        hours / mean,
        remark,
        _rate(1 / mean, Formula("λ = 1/T", f"1/{n(mean)}", legends.RATE | legends.MEAN_LIFE)),
    )


def _finding(beyond: Sequence[str], chance: float) -> str:
    if not beyond:
        return _("No period has more failures than its control limit.")
    names = ", ".join(beyond if len(beyond) <= _MOST_NAMED else [*beyond[:_MOST_NAMED], "…"])
    return ngettext(
        "{count} period is beyond its control limit: {names}. "
        "Chance alone gives so many or more with a probability of {chance}.",
        "{count} periods are beyond their control limits: {names}. "
        "Chance alone gives so many or more with a probability of {chance}.",
        len(beyond),
    ).format(count=len(beyond), names=names, chance=format_quantity(chance, PERCENT, digits=2))


def _chart(names: Sequence[str], failures: Floats, expected: Floats, limits: Floats) -> Chart:
    at, is_over = np.arange(len(names), dtype=float), failures > limits
    edges = np.column_stack([at - 0.5, at + 0.5]).ravel()
    curves = [
        Curve(_("Failures"), at, failures, 0, "bars"),
        Curve(_("Expected"), edges, expected.repeat(2), 2),
        Curve(_("Limit"), edges, limits.repeat(2), 1),
    ]
    if is_over.any():
        curves.append(Curve(_("Beyond"), at[is_over], failures[is_over], 1, "points"))
    # Names side by side would run into each other, so the axis counts the periods.
    step = 1 + len(names) // _MOST_TICKS
    ticks = ["" if index % step else str(index + 1) for index in range(len(names))]
    axes = Axis(_("Period number"), categories=ticks, details=names), Axis(_("Failures"))
    return Chart("control", _("Control chart of the fleet"), _("Control"), *axes, curves)
