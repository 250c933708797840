"""What a condition leaves as it is. A curve against it is otherwise misleadingly flat."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from workbench.analyses.core.narration import quoted
from workbench.analyses.core.section import Statement, assumption, explanation, finding
from workbench.common.i18n import _
from workbench.common.measures import CELSIUS, PERCENT
from workbench.common.numerals import format_number, format_quantity
from workbench.parts.rates import row_rate
from workbench.study.building.unit_laws import row_fits
from workbench.study.editing.conditions_in_force import (
    AMBIENT,
    ENVIRONMENT,
    QUALITY,
    ambient_of,
    rows_moved_by,
)
from workbench.study.editing.varied_inputs import ALL_MODULES, Input, units_moved_by
from workbench.study.schema.study import Study
from workbench.study.schema.units import Unit

_NAMED_ROWS, _NAMED_UNITS = 5, 8
_SAME = 0.01


def condition_statements(study: Study, varied: Input) -> list[Statement]:
    """Of the units in `study` that the input is a condition of."""
    if not (name := varied.condition):
        return []
    is_joint = varied.place[0] == ALL_MODULES
    units = [unit for unit in study.units if is_joint or unit.place == varied.place[:2]]
    moved = [unit for unit in units_moved_by(study, name) if unit in units]
    statements = unmoved_statements(study, units, name)
    ambients = {ambient_of(unit) for unit in moved}
    if name == AMBIENT and len(ambients) > 1:
        text = _(
            "The ambient is that of the hottest module, now {ambient}. The others move with it, "
            "by as many degrees."
        )
        statements.append(explanation(text.format(ambient=format_quantity(max(ambients), CELSIUS))))
    if name == ENVIRONMENT and any(unit in units for unit in units_moved_by(study, AMBIENT)):
        text = _(
            "An ambient temperature that is given stays the same in every environment. Where none "
            "is given, each environment has the handbook's."
        )
        statements.append(explanation(text))
    return statements


def unmoved_statements(study: Study, units: Sequence[Unit], condition: str) -> list[Statement]:
    jumps = _jumps(units) if condition == AMBIENT else ()
    return [*_unmoved(study, units, condition), *jumps]


def _jumps(units: Sequence[Unit]) -> Iterator[Statement]:
    """Typing the ambient that is taken for an empty one may itself change the rates."""
    for unit in (each for each in units if each.law is None and each.conditions.ambient is None):
        typed = replace(unit.conditions, ambient=ambient_of(unit))
        before, after = (
            math.fsum(
                (part.quantity or 0) * (row_rate(part, each).mean or 0) for part in unit.parts
            )
            for each in (unit.conditions, typed)
        )
        if before and not math.isclose(before, after, rel_tol=_SAME):
            text = _(
                "“{unit}” has no ambient temperature, and {ambient} stands for it. Once that is "
                "given, its rows follow their temperatures, which alone multiplies its rate by "
                "{ratio}. The working point does not allow for this."
            )
            ambient, ratio = (
                format_quantity(typed.ambient, CELSIUS),
                format_number(after / before, digits=3),
            )
            yield assumption(text.format(unit=unit.name, ambient=ambient, ratio=ratio))


def _unmoved(study: Study, units: Sequence[Unit], condition: str) -> list[Statement]:
    whole, partly = [], []
    for unit in units:
        moved = rows_moved_by(unit, condition)
        fits = [] if unit.law else row_fits(study, unit)
        rates = {
            row: (part.quantity or 0) * (fit.in_use.mean or 0.0)
            for row, (part, fit) in enumerate(zip(unit.parts, fits, strict=False))
        }
        still = sorted(
            (row for row in rates if rates[row] and row not in moved), key=rates.__getitem__
        )
        if unit.law or (still and not moved):
            whole.append(unit.name)
        elif still:
            share = sum(rates[row] for row in still) / sum(rates.values())
            names = [
                unit.parts[row].name or _("row {number}").format(number=row + 1)
                for row in reversed(still)
            ]
            text = _("in “{unit}”, rows that make up {share} of its parts' rate: {rows}")
            percent = format_quantity(share, PERCENT, 3)
            partly.append(
                text.format(unit=unit.name, share=percent, rows=_some(names, _NAMED_ROWS))
            )
    if whole:
        partly.insert(0, _("the whole of {units}").format(units=_some(whole, _NAMED_UNITS)))
    if not partly:
        return []
    if len(partly) > _NAMED_UNITS:
        rest = _("rows of other modules: {count}").format(count=len(partly) - _NAMED_UNITS)
        partly[_NAMED_UNITS:] = [rest]
    text = {
        AMBIENT: _(
            "The true change may be greater, since these rates do not move with "
            "temperature: {what}."
        ),
        ENVIRONMENT: _(
            "The true change may be greater, since these rates do not move with "
            "the environment: {what}."
        ),
        QUALITY: _("These rates do not move with the quality of the parts: {what}."),
    }[condition]
    return [finding(text.format(what="; ".join(partly)))]


def _some(names: Sequence[str], most: int) -> str:
    if len(names) <= most:
        return quoted(names)
    return _("{names} and {count} more").format(names=quoted(names[:most]), count=len(names) - most)
