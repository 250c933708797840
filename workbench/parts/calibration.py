"""Finds each row's wear-out laws from its handbook figures."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from workbench.common.cancellation import checkpoint
from workbench.common.errors import InputError
from workbench.common.i18n import _
from workbench.common.measures import HOURS
from workbench.common.notices import Notice, Severity
from workbench.common.numerals import format_number, format_quantity
from workbench.laws import DN, Law, Weibull, dn_mean_for
from workbench.parts.checks import check_row
from workbench.parts.conditions import AS_STATED, Conditions
from workbench.parts.part import DEFAULT_GAMMA, Model, Part
from workbench.parts.rates import NO_RATE, RowRate, datasheet_rate, row_rate

# Past these a Weibull mean overflows, and the figures that led there cannot be meant.
_SHAPE_LIMITS = (0.05, 1000.0)


@dataclass(slots=True)
class RowFit:
    """One piece of a row. In a model where it has no wear-out law, its whole rate is constant.

    The rates and laws are the datasheet's; `in_use` says what the conditions make of them.
    """

    rate: float = 0.0
    sudden_rate: float = 0.0
    weibull: Weibull | None = None
    dn: DN | None = None
    in_use: RowRate = NO_RATE
    cv_assumed: bool = False
    blocked: frozenset[Model] = frozenset()
    notices: list[Notice] = field(default_factory=list)

    def refuse(self, error: InputError, *models: Model) -> None:
        self.blocked |= frozenset(models)
        self.notices.append(Notice(Severity.ERROR, str(error), error.place))


def wear_laws(fits: Sequence[RowFit], model: Model) -> list[Law | None]:
    if model is Model.E:
        return [None] * len(fits)
    return [fit.weibull for fit in fits] if model is Model.EXW else [fit.dn for fit in fits]


def calibrate(
    parts: Sequence[Part], default_cv: float, conditions: Conditions = AS_STATED
) -> list[RowFit]:
    fits = []
    # The DN means need a root search, which is done for all rows at once.
    waiting: list[RowFit] = []
    targets: list[tuple[float, float, float]] = []
    for part in parts:
        checkpoint()
        fit, wear_hazard = _fit_row(part, conditions)
        fits.append(fit)
        if Model.EXDN in fit.blocked or part.module is not None:
            continue
        cv = part.cv or default_cv
        if part.dn_mean is not None:
            fit.dn = DN(mean=part.dn_mean, cv=cv)
        elif wear_hazard is not None and part.gamma_life is not None:
            waiting.append(fit)
            targets.append((part.gamma_life, wear_hazard, cv))
        else:
            continue
        fit.cv_assumed = part.cv is None
    if targets:
        times, hazards, cvs = np.array(targets).T
        means = dn_mean_for(times, hazards, cvs)
        for fit, mean, cv in zip(waiting, means.tolist(), cvs.tolist(), strict=True):
            checkpoint()
            if math.isfinite(mean):
                fit.dn = DN(mean=mean, cv=cv)
            else:
                refusal = InputError(_("No DN law with this ν gives the stated life."), ("cv",))
                fit.refuse(refusal, Model.EXDN)
    return fits


def _fit_row(part: Part, conditions: Conditions) -> tuple[RowFit, float | None]:
    """All but the DN law; and the cumulative hazard left for wear at the gamma-percent life."""
    if part.is_blank:
        return RowFit(), None
    in_use = row_rate(part, conditions)
    rate = datasheet_rate(part, in_use)
    fit = RowFit(in_use=in_use, notices=[*check_row(part), *in_use.notices])
    if fit.notices and any(each.severity is Severity.ERROR for each in fit.notices):
        fit.blocked = frozenset(Model)
    if fit.blocked or part.module is not None or rate is None:
        return fit, None
    fit.rate = rate
    fit.sudden_rate = rate * (1.0 if part.sudden_share is None else part.sudden_share)
    wear_hazard = None
    if part.gamma_life is not None and part.gradual_share:
        wear_hazard = -math.log(part.gamma or DEFAULT_GAMMA) - fit.sudden_rate * part.gamma_life
        if wear_hazard <= 0:
            calibrated = [Model.EXDN] if part.dn_mean is None else []
            if part.weibull_mean is None and (part.min_time or part.weibull_shape):
                calibrated.append(Model.EXW)
            if calibrated:
                fit.refuse(_sudden_failures_exceed_the_life(part, fit), *calibrated)
            wear_hazard = None
    try:
        fit.weibull = _weibull(part, rate, wear_hazard)
    except InputError as error:
        fit.refuse(error, Model.EXW)
    return fit, wear_hazard


def _weibull(part: Part, rate: float, wear_hazard: float | None) -> Weibull | None:
    shape = part.weibull_shape
    if part.weibull_mean is not None:
        if shape is None:
            raise InputError(_("A typed Weibull mean needs its shape too."), ("weibull_shape",))
        return Weibull(mean=part.weibull_mean, shape=shape)
    if wear_hazard is None or part.gamma_life is None:
        if shape is not None:
            text = _("A typed Weibull shape needs a mean, or a gradual share and a life.")
            raise InputError(text, ("weibull_mean",))
        return None
    if shape is None:
        if part.min_time is None or not rate or not part.gradual_share:
            return None
        early_hazard = rate * part.gradual_share * part.min_time
        shape = _shape_through(part.min_time, early_hazard, part.gamma_life, wear_hazard)
    return Weibull(scale=part.gamma_life / wear_hazard ** (1 / shape), shape=shape)


def _shape_through(min_time: float, early_hazard: float, life: float, late_hazard: float) -> float:
    if min_time >= life:
        text = _(
            "Contradictory data: the minimum operating time, {time}, is not less than "
            "the gamma-percent life, {life}."
        ).format(time=format_quantity(min_time, HOURS), life=format_quantity(life, HOURS))
        raise InputError(text, ("min_time",))
    if late_hazard <= early_hazard:
        text = _(
            "Contradictory data: at this rate more pieces wear out by the minimum operating time "
            "than the gamma-percent life allows."
        )
        raise InputError(text, ("gamma_life",))
    shape = math.log(late_hazard / early_hazard) / math.log(life / min_time)
    if not _SHAPE_LIMITS[0] <= shape <= _SHAPE_LIMITS[1]:
        text = _("The rate and the two times give a Weibull shape of {shape}, which no part has.")
        raise InputError(text.format(shape=format_number(shape)), ("gamma_life",))
    return shape


def _sudden_failures_exceed_the_life(part: Part, fit: RowFit) -> InputError:
    longest = -math.log(part.gamma or DEFAULT_GAMMA) / fit.sudden_rate
    text = _(
        "Contradictory data: sudden failures alone limit the gamma-percent life to {longest}, "
        "but the row states {life}."
    ).format(longest=format_quantity(longest, HOURS), life=format_quantity(part.gamma_life, HOURS))
    return InputError(text, ("gamma_life",))
