"""What is missing, unreadable or doubtful in one row, whatever the model."""

import math
from collections.abc import Iterator

from workbench.common.errors import InputError
from workbench.common.i18n import _
from workbench.common.notices import Notice, Severity
from workbench.parts.factors import check_factors
from workbench.parts.part import Part
from workbench.parts.plausibility import unlikely_figures
from workbench.parts.rates import is_predicted, operating_rate
from workbench.parts.temperature import rise_of

# A printed rate and its printed factors are each rounded.
_ROUNDING = 0.1
_OWN_FIGURES = (
    *("sudden_share", "min_time", "gamma_life", "cv"),
    *("weibull_shape", "weibull_mean", "dn_mean", "dormant_rate"),
)


def check_row(part: Part) -> Iterator[Notice]:
    """Each notice's place is the field that it concerns. An error blocks all three models."""
    for field, _text in part.unread:
        yield Notice(Severity.ERROR, part.why_unread(field), (field,))
    unread = dict(part.unread)
    if part.quantity is None and "quantity" not in unread:
        yield Notice(Severity.ERROR, _("The quantity is missing."), ("quantity",))
    if part.module is not None:
        if operating_rate(part) is not None:
            text = _("The row stands for an inner module, so its own rate is not used.")
            yield Notice(Severity.WARNING, text, ("rate",))
        elif own := next((name for name in _OWN_FIGURES if getattr(part, name) is not None), ""):
            text = _("The row stands for an inner module, so its own figures are not used.")
            yield Notice(Severity.WARNING, text, (own,))
        if part.standby is not None and not part.reserve and "reserve" not in unread:
            text = _("With none in reserve, the kind of standby is not used.")
            yield Notice(Severity.WARNING, text, ("standby",))
        return
    if part.reserve:
        text = _(
            "The reserve is not counted: only an inner module can have one. Make a module of "
            "this part, and choose it in this row."
        )
        yield Notice(Severity.WARNING, text, ("reserve",))
    rate = operating_rate(part)
    if part.factors:
        yield from _factor_problems(part, rate)
    is_given = is_predicted(part) or {"rate", "base_rate"} & unread.keys()
    if rate is None and part.quantity != 0 and not is_given:
        yield Notice(Severity.ERROR, _("The failure rate is missing."), ("rate",))
    if rate == 0 and part.quantity:
        text = _("The failure rate is zero, so this part is taken never to fail at random.")
        yield Notice(Severity.WARNING, text, ("rate",))
    yield from _heat_problems(part)
    yield from unlikely_figures(part)


def _heat_problems(part: Part) -> Iterator[Notice]:
    if part.thermal_resistance is not None and part.power is None and part.rise is None:
        text = _("The thermal resistance is not used: it needs the dissipated power.")
        yield Notice(Severity.WARNING, text, ("power",))
    elif part.rise is not None and part.thermal_resistance is not None:
        text = _("The typed rise is used, and not the power times the thermal resistance.")
        yield Notice(Severity.WARNING, text, ("rise",))
    if part.temperature is not None and rise_of(part) is not None:
        text = _("The typed temperature is used, so the ambient and the rise do not move it.")
        yield Notice(Severity.WARNING, text, ("temperature",))


def _factor_problems(part: Part, rate: float | None) -> Iterator[Notice]:
    try:
        check_factors(part.factors)
    except InputError as error:
        yield Notice(Severity.ERROR, str(error), ("factors",))
        return
    if rate is None:
        return
    if rate > 1:
        text = _("The factors bring the rate above one failure an hour.")
        yield Notice(Severity.ERROR, text, ("factors",))
    elif part.base_rate is None:
        text = _("The factors are not applied: they multiply a base rate, and the row has none.")
        yield Notice(Severity.WARNING, text, ("factors",))
    elif part.rate is not None:
        product = part.base_rate * math.prod(value for _name, value in part.factors)
        if not math.isclose(product, rate, rel_tol=_ROUNDING):
            text = _("The typed rate is used, and it differs from the base rate times the factors.")
            yield Notice(Severity.WARNING, text, ("rate",))
