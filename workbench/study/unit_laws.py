"""The law of each unit of a study. Refusals carry the place of the input at fault."""

import threading
from dataclasses import dataclass, replace

from workbench.errors import InputError, Place
from workbench.fields import captions
from workbench.i18n import _, current_language
from workbench.laws import (
    DM,
    DN,
    Exponential,
    GeneralisedExponential,
    Law,
    Mixture,
    Weibull,
    sudden_gradual,
)
from workbench.memo import remembered
from workbench.parts.calibration import RowFit, calibrate
from workbench.parts.conditions import Conditions
from workbench.parts.module import PartsModule
from workbench.parts.part import Model, Part
from workbench.study.document import Study
from workbench.study.units import PARAMETERS, TypedLaw, Unit

DEEPEST_NESTING = 50


def models_of(study: Study) -> tuple[Model | None, ...]:
    """The three models if a parts list is involved; typed laws are the same under all of them."""
    return tuple(Model) if any(unit.law is None for unit in study.units) else (None,)


def linked_law(study: Study, unit_id: str, model: Model | None, link: Place) -> Law:
    """The law of the unit that the field at `link` points to."""
    unit = study.unit(unit_id)
    if unit is None:
        raise InputError(_("The unit chosen here has been deleted. Choose another one."), link)
    return unit_law(study, unit, model)


def unit_law(study: Study, unit: Unit, model: Model | None = None) -> Law:
    """With no `model`, a parts list follows the study's design model."""
    if unit.law is not None:
        return _typed_law(unit, unit.law)
    return parts_module(study, unit, model or study.settings.model).law


def _typed_law(unit: Unit, typed: TypedLaw) -> Law:
    for name in PARAMETERS[typed.family]:
        if getattr(typed, name) is None:
            text = _("“{unit}” needs a value for “{field}”.")
            raise InputError(
                text.format(unit=unit.name, field=_(captions(TypedLaw)[name].label)),
                ("units", unit.id, "law", name),
            )
    mean, rate = typed.mean or 0.0, typed.rate or 0.0
    match typed.family:
        case "exponential":
            return Exponential(mean=mean)
        case "rate":
            return Exponential(rate=rate)
        case "weibull":
            return Weibull(mean=mean, shape=typed.shape)
        case "dn":
            return DN(mean=mean, cv=typed.cv)
        case "dm":
            return DM(mean=mean, cv=typed.cv)
        case "generalised":
            return GeneralisedExponential(mean=mean, ratio=typed.ratio)
        case "mixture":
            wear = Weibull(mean=typed.second_mean, shape=typed.shape)
            return Mixture(Exponential(mean=mean), wear, weight=typed.weight)
        case "split":
            return sudden_gradual(rate, typed.sudden_share, typed.cv)


@dataclass(frozen=True)
class _Calibration:
    unit_id: str
    default_cv: float
    conditions: Conditions
    language: str
    parts: tuple[Part, ...]


def row_fits(study: Study, unit: Unit) -> list[RowFit]:
    return _calibrated(_calibration(study, unit))


def _calibration(study: Study, unit: Unit) -> _Calibration:
    cv = study.settings.default_cv
    return _Calibration(unit.id, cv, unit.conditions, current_language(), unit.parts)


@remembered(16)
def _calibrated(inputs: _Calibration) -> list[RowFit]:
    """An edit leaves most rows the very same objects, and these keep their fits."""
    latest = _latest(replace(inputs, parts=()))
    # A second thread waits for the first one's fits instead of finding them all again.
    with latest.lock:
        known = dict(zip(map(id, latest.parts), latest.fits, strict=True))
        new = [part for part in inputs.parts if id(part) not in known]
        fits = calibrate(new, inputs.default_cv, inputs.conditions)
        known.update(zip(map(id, new), fits, strict=True))
        latest.parts, latest.fits = inputs.parts, [known[id(part)] for part in inputs.parts]
        return latest.fits


class _Latest:
    """The rows that were last calibrated. They are kept alive, so their ids stay theirs."""

    def __init__(self) -> None:
        self.lock = threading.Lock()
        self.parts: tuple[Part, ...] = ()
        self.fits: list[RowFit] = []


@remembered(16)
def _latest(_without_rows: _Calibration) -> _Latest:
    return _Latest()


@remembered(12)
def _plain_module(model: Model, life_factor: float, inputs: _Calibration) -> PartsModule:
    """A module's own section and its arrays share one law, and so all that it has worked out."""
    fits = _calibrated(inputs)
    return PartsModule(inputs.parts, fits, model, {}, inputs.conditions.duty, life_factor)


def parts_module(
    study: Study, unit: Unit, model: Model, outer: tuple[Unit, ...] = ()
) -> PartsModule:
    """`outer` holds the modules that this one is being built inside."""
    if not any(not part.is_blank for part in unit.parts):
        raise InputError(_("“{unit}” has no parts yet.").format(unit=unit.name), _place(unit))
    fits = row_fits(study, unit)
    for row, fit in enumerate(fits):
        if model in fit.blocked:
            raise InputError(_blocked(unit, fit), (*_place(unit), row))
    inner_ids = unit.inner_ids
    if not inner_ids:
        return _plain_module(model, unit.life_factor, _calibration(study, unit))
    inner = {inner_id: _inner_law(study, inner_id, model, (*outer, unit)) for inner_id in inner_ids}
    return PartsModule(unit.parts, fits, model, inner, unit.conditions.duty, unit.life_factor)


def _inner_law(study: Study, inner_id: str, model: Model, outer: tuple[Unit, ...]) -> Law:
    row = [part.module for part in outer[-1].parts].index(inner_id)
    link = (*_place(outer[-1]), row, "module")
    inner = study.unit(inner_id)
    if inner is None or inner.law is not None:
        return linked_law(study, inner_id, model, link)
    ids = [unit.id for unit in outer]
    if inner_id in ids:
        chain = " → ".join(unit.name for unit in (*outer[ids.index(inner_id) :], inner))
        raise InputError(_("A module cannot contain itself: {chain}.").format(chain=chain), link)
    if len(outer) >= DEEPEST_NESTING:
        text = _("Modules may be nested at most {count} deep.").format(count=DEEPEST_NESTING)
        raise InputError(text, link)
    return parts_module(study, inner, model, outer).law


def _blocked(unit: Unit, fit: RowFit) -> str:
    if fit.blocked == frozenset(Model):
        return _("No result until the marked rows of “{unit}” are mended.").format(unit=unit.name)
    models = ", ".join(model.label for model in Model if model in fit.blocked)
    text = _("No result under {models} until the marked rows of “{unit}” are mended.")
    return text.format(models=models, unit=unit.name)


def _place(unit: Unit) -> Place:
    return ("units", unit.id, "parts")
