"""The law of each unit of a study. Refusals carry the place of the input at fault."""

import threading
from dataclasses import dataclass, replace

from workbench.common.caches import locked_cache
from workbench.common.errors import InputError, Place
from workbench.common.field_specs import captions
from workbench.common.i18n import _, current_language
from workbench.common.limits import DEEPEST_NESTING, MOST_ITEMS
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
from workbench.parts.calibration import RowFit, calibrate
from workbench.parts.conditions import Conditions
from workbench.parts.module import PartsModule
from workbench.parts.part import Model, Part
from workbench.study.schema.study import Study
from workbench.study.schema.units import PARAMETERS, TypedLaw, Unit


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


@locked_cache(4, lambda inputs: inputs.unit_id, MOST_ITEMS)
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


@locked_cache(4, lambda inputs: inputs.unit_id, MOST_ITEMS)
def _latest(_without_rows: _Calibration) -> _Latest:
    return _Latest()


# An inner parts list is compared by identity, so no comparison walks the modules below it.
_Inner = PartsModule | Law


@locked_cache(9, lambda *given: given[-1].unit_id, MOST_ITEMS)
def _shared_module(
    model: Model, life_factor: float, inner: dict[str, _Inner], inputs: _Calibration
) -> PartsModule:
    """A module's own section and all that hold it share one law, and all that it has worked out."""
    laws = {key: each if isinstance(each, Law) else each.law for key, each in inner.items()}
    fits = _calibrated(inputs)
    return PartsModule(inputs.parts, fits, model, laws, inputs.conditions.duty, life_factor)


def parts_module(study: Study, unit: Unit, model: Model) -> PartsModule:
    return _module(study, unit, model, (), {})


def check_nesting(study: Study, unit: Unit, outer: tuple[Unit, ...] = ()) -> None:
    if max(len(outer) + 1, study.nesting.get(unit.id, 1)) > DEEPEST_NESTING:
        top = (*outer, unit)[0]
        text = _("Modules may be nested at most {count} deep, and those in “{unit}” go deeper.")
        raise InputError(text.format(count=DEEPEST_NESTING, unit=top.name), _place(top))


def _module(
    study: Study, unit: Unit, model: Model, outer: tuple[Unit, ...], built: dict[str, _Inner]
) -> PartsModule:
    """`outer` holds the modules that this one is being built inside, and `built` those done."""
    check_nesting(study, unit, outer)
    if not any(not part.is_blank for part in unit.parts):
        raise InputError(_("“{unit}” has no parts yet.").format(unit=unit.name), _place(unit))
    for row, fit in enumerate(row_fits(study, unit)):
        if model in fit.blocked:
            raise InputError(_blocked(unit, fit), (*_place(unit), row))
    for inner_id in unit.inner_ids:
        if inner_id not in built:
            built[inner_id] = _inner(study, inner_id, model, (*outer, unit), built)
    inner = {inner_id: built[inner_id] for inner_id in unit.inner_ids}
    try:
        return _shared_module(model, unit.life_factor, inner, _calibration(study, unit))
    except InputError as error:
        text = _("“{unit}”: {problem}").format(unit=unit.name, problem=error)
        raise InputError(text, (*_place(unit), *error.place)) from None


def _inner(
    study: Study, inner_id: str, model: Model, outer: tuple[Unit, ...], built: dict[str, _Inner]
) -> _Inner:
    inner, ids = study.unit(inner_id), [unit.id for unit in outer]
    if inner is not None and inner_id not in ids:
        if inner.law is not None:
            return unit_law(study, inner, model)
        return _module(study, inner, model, outer, built)
    row = [part.module for part in outer[-1].parts].index(inner_id)
    link = (*_place(outer[-1]), row, "module")
    if inner is None:
        return linked_law(study, inner_id, model, link)
    chain = " → ".join(unit.name for unit in (*outer[ids.index(inner_id) :], inner))
    raise InputError(_("A module cannot contain itself: {chain}.").format(chain=chain), link)


def _blocked(unit: Unit, fit: RowFit) -> str:
    if fit.blocked == frozenset(Model):
        return _("No result until the marked rows of “{unit}” are corrected.").format(
            unit=unit.name
        )
    models = ", ".join(model.label for model in Model if model in fit.blocked)
    text = _("No result under {models} until the marked rows of “{unit}” are corrected.")
    return text.format(models=models, unit=unit.name)


def _place(unit: Unit) -> Place:
    return ("units", unit.id, "parts")
