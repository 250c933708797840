"""A result as a sentence gives it, and how it stands against its requirement."""

from workbench.analyses.core.section import Method, Value
from workbench.common.i18n import _
from workbench.common.measures import PERCENT
from workbench.common.numerals import format_quantity
from workbench.exporting.presentation import margin_of, value_text


def method_marked(text: str, value: Value) -> str:
    is_plain = value.method in (Method.EXACT, Method.FORMULA)
    return text if is_plain else f"{text} ({value.method.label})"


def result_text(value: Value) -> str:
    """A simulated figure is told by its error."""
    return value_text(value) if value.error else method_marked(value_text(value), value)


def standing(value: Value) -> str:
    """Empty if nothing is required of it."""
    if value.requirement is None or not value.is_known:
        return ""
    is_ceiling, margin = value.requirement.is_ceiling, margin_of(value)
    if value.is_in_doubt:
        text = _("The calculation is not close enough to confirm the required {limit}.")
    elif value.is_missed and is_ceiling:
        text = _("This exceeds the allowed {limit}, so the requirement is not met.")
    elif value.is_missed:
        text = _("This is below the required {limit}, so the requirement is not met.")
    elif is_ceiling and (value.requirement.is_probability or not margin):
        text = _("This is within the allowed {limit}, so the requirement is met.")
    elif value.requirement.is_probability or not margin:
        text = _("This is no less than the required {limit}, so the requirement is met.")
    elif is_ceiling:
        text = _("This is {margin} less than the allowed {limit}.")
    else:
        text = _("This is {margin} more than the required {limit}.")
    return text.format(
        limit=format_quantity(value.requirement.limit, value.measure, 12),
        margin=format_quantity(margin, PERCENT, 3),
    )
