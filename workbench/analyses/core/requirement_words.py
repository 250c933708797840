"""How a requirement, and a miss of it, are worded."""

from workbench.analyses.core.section import Value
from workbench.common.i18n import _
from workbench.common.numerals import format_number, format_quantity, format_with_error

_ROUNDING = 1e-9


def requirement_text(value: Value, *, with_unit: bool = True) -> str:
    """Such as "≥ 30 000 h"; empty if nothing is required."""
    if value.requirement is None:
        return ""
    write = format_quantity if with_unit else format_number
    sign = "≤" if value.requirement.is_ceiling else "≥"
    return f"{sign} {write(value.requirement.limit, value.measure, digits=8)}"


def value_text(value: Value) -> str:
    if value.number is None or not value.error or value.error < _ROUNDING * value.number:
        return format_quantity(value.number, value.measure)
    text = format_with_error(value.number, value.error, value.measure, value.is_probability)
    return f"{text} {value.measure.label}".rstrip()


def shortfall_text(value: Value, shown: str) -> str:
    """`shown` is the value as it is read."""
    text = _("{figure} is {value}, but {limit} is required.")
    return text.format(figure=value.label, value=shown, limit=requirement_text(value))
