"""What a module's section says of its rows and of the conditions that it assumes."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from workbench.analyses.core.row_notices import in_row
from workbench.common.i18n import _, ngettext
from workbench.common.measures import PERCENT
from workbench.common.notices import Notice, Severity
from workbench.common.numerals import format_number, format_quantity
from workbench.parts.calibration import RowFit
from workbench.parts.conditions import AS_STATED
from workbench.parts.library import has_rate, is_own_part
from workbench.parts.part import Part
from workbench.parts.plausibility import unlikely_list
from workbench.parts.rates import is_predicted, operating_rate
from workbench.parts.temperature import has_reference
from workbench.study.schema.study import Study
from workbench.study.schema.units import Unit

_MOST_ALIKE = 5
_MOST_NAMED = 10
# The sheet learns of a failed calibration only from its notice, so these are never merged.
_CALIBRATED = ("min_time", "gamma_life", "cv", "weibull_shape", "weibull_mean")


def row_notices(unit: Unit, fits: Sequence[RowFit]) -> Iterator[Notice]:
    yield from (notice.under(*unit.place, "parts") for notice in unlikely_list(unit.parts))
    yield from _merged(unit, (fit.notices for fit in fits))


def doubt_notices(unit: Unit, fits: Sequence[RowFit]) -> Iterator[Notice]:
    """Those of the rows' notices by which a predicted rate may be far too low."""
    found = zip(unit.parts, (fit.in_use.prediction for fit in fits), strict=True)
    return _merged(unit, (each.doubts if each and part.quantity else () for part, each in found))


def _merged(unit: Unit, by_row: Iterable[Sequence[Notice]]) -> Iterator[Notice]:
    """Many rows with the same problem share one notice, which leads to the first of them."""
    place = (*unit.place, "parts")
    alike: dict[Notice, list[int]] = defaultdict(list)
    for row, notices in enumerate(by_row):
        for notice in notices:
            alike[notice].append(row)
    for notice, rows in alike.items():
        is_calibration = notice.severity is Severity.ERROR and notice.place[0] in _CALIBRATED
        if len(rows) <= _MOST_ALIKE or is_calibration:
            yield from (in_row(notice, place, row, unit.parts[row]) for row in rows)
            continue
        first = unit.parts[rows[0]]
        if notice.place == ("rate",) and is_own_part(first) and not (first.kind or has_rate(first)):
            text = ngettext(
                "{count} row has no failure rate.", "{count} rows have no failure rate.", len(rows)
            )
            text = f"{text.format(count=len(rows))} {_('Predict the rates, or type them.')}"
            yield Notice(notice.severity, text, (*place, rows[0], "rate"))
            continue
        named = [
            f"{row + 1} ({name})" if (name := unit.parts[row].name) else str(row + 1)
            for row in rows[:_MOST_NAMED]
        ]
        text = ngettext(
            "{count} row: {problem} It is marked in the list: {rows}",
            "{count} rows: {problem} They are marked in the list: {rows}",
            len(rows),
        )
        listed = ", ".join(named + ["…"] * (len(rows) > _MOST_NAMED))
        text = text.format(count=len(rows), problem=notice.text, rows=listed)
        yield Notice(notice.severity, text, (*place, rows[0], *notice.place))


def condition_notices(study: Study, unit: Unit) -> Iterator[Notice]:
    conditions, at = unit.conditions, (*unit.place, "conditions")
    typed = [part for part in unit.parts if part.module is None and operating_rate(part)]
    is_all_predicted = not typed and any(map(is_predicted, unit.parts))
    if conditions.stated_for == "unstated" != conditions.works_in and not is_all_predicted:
        text = _("No rate is moved to {end} until you say what the rates are stated for.")
        yield Notice(Severity.WARNING, text.format(end=conditions.works_in), (*at, "stated_for"))
    yield from _unmoved_by_temperature(unit, typed)
    if conditions.is_moved and not is_all_predicted:
        text = _(
            "The rates are stated for {start} and moved to {end} by the ratio of πE for each "
            "class (MIL-HDBK-217F Notice 2, as transcribed)."
        ).format(start=conditions.stated_for, end=conditions.works_in)
        yield Notice(Severity.NOTE, text, (*at, "works_in"))
    if conditions.by_quality:
        text = _(
            "Base rates with no quality factor of their own are multiplied by πQ "
            "(MIL-HDBK-217F Notice 2, as transcribed). Typed operating rates are not."
        )
        yield Notice(Severity.NOTE, text, (*at, "by_quality"))
    if conditions.duty < 1:
        text = _(
            "The module is on for {duty} of the time, so its times are calendar hours. "
            "Parts wear only while on, and fail at their dormant rate while off."
        ).format(duty=format_quantity(conditions.duty, PERCENT))
        yield Notice(Severity.NOTE, text, (*at, "duty"))
    if unit.life_factor != 1:
        text = _(
            "A life factor of {factor} is assumed: the module's own parts are taken to live "
            "that many times as long as their figures give."
        ).format(factor=format_number(unit.life_factor))
        # Parts that are taken to be better than their data may be what meets a requirement.
        severity = Severity.WARNING if unit.life_factor > 1 else Severity.NOTE
        yield Notice(severity, text, (*unit.place, "life_factor"))
    yield from _inner_conditions(study, unit)


def _unmoved_by_temperature(unit: Unit, typed: Sequence[Part]) -> Iterator[Notice]:
    conditions, at = unit.conditions, (*unit.place, "conditions")
    if conditions.ambient is None:
        if conditions.reference_temperature is not None:
            text = _("No rate is moved from its stated temperature until the ambient is given.")
            yield Notice(Severity.WARNING, text, (*at, "ambient"))
    elif count := sum(not has_reference(part, conditions) for part in typed):
        text = _(
            "Typed rates that the ambient temperature does not move: {count}. Say what "
            "temperature they are stated at."
        )
        yield Notice(Severity.WARNING, text.format(count=count), (*at, "reference_temperature"))


def _inner_conditions(study: Study, unit: Unit) -> Iterator[Notice]:
    outer = unit.conditions
    for inner in filter(None, map(study.unit, unit.inner_ids)):
        own = inner.conditions if inner.law is None else AS_STATED
        is_elsewhere = outer.is_moved and own.environment != outer.environment
        is_predicted_elsewhere = any(map(is_predicted, inner.parts)) and outer.works_in not in (
            "unstated",
            own.works_in,
        )
        if outer.ambient is not None and (own.ambient is None or own.ambient < outer.ambient):
            text = _(
                "This module's ambient temperature does not reach the inner module “{name}”, "
                "which is computed from its own inputs."
            )
            yield Notice(Severity.WARNING, text.format(name=inner.name), inner.place)
        if is_elsewhere or is_predicted_elsewhere or own.duty > outer.duty:
            text = _(
                "This module's environment and time switched on do not reach the inner module "
                "“{name}”, which is computed from its own inputs."
            )
            yield Notice(Severity.WARNING, text.format(name=inner.name), inner.place)
