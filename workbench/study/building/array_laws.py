"""The tree and the law of each array of a study. Refusals carry the place of the input."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from workbench.arrays.aperture.layout import Taylor
from workbench.arrays.aperture.peak_limit import Geometry, check_intact
from workbench.arrays.criteria import (
    SIDE_LOBE_PRESETS,
    ChannelCount,
    Criterion,
    DigitalSubarrays,
    LevelLimits,
    PeakLevel,
    SideLobes,
    TransmitRange,
    TwoWayRange,
)
from workbench.arrays.layout import Path
from workbench.arrays.levels import TreeLevel
from workbench.arrays.tree import Tree
from workbench.common.caches import locked_cache
from workbench.common.errors import InputError, Place
from workbench.common.i18n import _
from workbench.common.limits import MOST_LEVELS
from workbench.laws import Law, checks
from workbench.laws.reserved import Reserved
from workbench.parts.part import Model
from workbench.study.building.clocks import on_clock, operating_share
from workbench.study.building.unit_laws import linked_law
from workbench.study.schema.arrays import Array, Slot, reserve_field
from workbench.study.schema.criteria import Aperture, Criteria
from workbench.study.schema.study import Settings, Study

_KEPT_ARRAYS = 100
_READ_BY_PEAK = (
    "grid",
    "outline",
    "aspect",
    "spacing",
    "taper",
    "design_level",
    "equal_lobes",
    "seed",
)


def array_law(study: Study, array: Array, model: Model | None) -> Law:
    tree = array_tree(study, array, model)
    try:
        return tree.law()
    except InputError as error:
        raise InputError(str(error), error.place or (*array.place, "criteria")) from None


def array_tree(study: Study, array: Array, model: Model | None) -> Tree:
    """With no `model`, parts lists follow the design model. Equal inputs share one tree."""
    units = on_clock(study.units_within(array.unit_ids), operating_share(study, array))
    has_parts = any(unit.law is None for unit in units)
    settings = Settings(default_cv=study.settings.default_cv)
    bare = Array(array.id, array.name, array.levels, array.criteria, array.two_paths)
    if array.criteria.by_peak:
        bare = replace(bare, aperture=aperture_in_criteria(array))
    model = (model or study.settings.model) if has_parts else None
    return _tree(model, bare, Study(settings=settings, units=units))


def aperture_in_criteria(array: Array) -> Aperture:
    """The aperture without the fields that the criteria do not read."""
    if not array.criteria.by_peak:
        return Aperture()
    return Aperture(**{name: getattr(array.aperture, name) for name in _READ_BY_PEAK})


def geometry_of(aperture: Aperture) -> Geometry:
    taylor = Taylor(aperture.design_level, aperture.equal_lobes)
    return Geometry(
        aperture.grid == "hexagonal",
        aperture.outline == "round",
        aperture.aspect,
        aperture.spacing,
        taylor if aperture.taper == "taylor" else None,
    )


def side_lobes_of(criteria: Criteria) -> SideLobes:
    """The side-lobe criterion as it is set, whether it is on or not."""
    own = (criteria.s1, criteria.s2, criteria.s3)
    return SideLobes(criteria.side_lobe_rise, SIDE_LOBE_PRESETS.get(criteria.coefficients, own))


@locked_cache(12, lambda _model, array, _study: array.id, _KEPT_ARRAYS)
def _tree(model: Model | None, array: Array, study: Study) -> Tree:
    if len(array.levels) > MOST_LEVELS:
        text = _("An array may have at most {most} levels, and “{array}” has {count}.")
        raise InputError(
            text.format(most=MOST_LEVELS, array=array.name, count=len(array.levels)),
            (*array.place, "levels", MOST_LEVELS, "count"),
        )
    laws: list[dict[str, Law]] = [{} for _level in array.levels]
    for slot in array.slots():
        laws[slot.level][slot.name] = _position_law(study, array, slot, model)
    if not any(laws):
        place: Place = ("levels", len(laws) - 1, "module") if laws else ()
        text = _("Choose the module that “{array}” is made of.")
        raise InputError(text.format(array=array.name), (*array.place, *place))
    _placed((*array.place, "levels", len(laws) - 1, "count"), checks.unit_count, array.channels)
    levels = tuple(
        TreeLevel(level.count, level.allowed, level.common_cause, held)
        for level, held in zip(array.levels, laws, strict=True)
    )
    given, place = array.criteria, (*array.place, "criteria")
    tree = Tree(levels, tuple(_criteria(array)), given.method == "nested", given.stand_in)
    if not tree.criteria:
        text = _("Switch on at least one failure criterion of “{array}”.")
        raise InputError(text.format(array=array.name), (*place, "by_levels"))
    if given.by_transmit_range and not tree.units(Path.TRANSMIT):
        text = _("“{array}” has no unit on its transmit path, so it can lose no range there.")
        raise InputError(text.format(array=array.name), (*place, "by_transmit_range"))
    _placed((*place, "method" if given.stand_in is None else "stand_in"), lambda: tree.pair)
    return tree


def _position_law(study: Study, array: Array, slot: Slot, model: Model | None) -> Law:
    level, own = (*array.place, "levels", slot.level), slot.reserve
    piece = linked_law(study, slot.unit_id, model, (*level, slot.name))
    if own.total == 1:
        return piece
    try:
        return Reserved(piece, own.needed, own.reserve, own.ageing)
    except InputError as error:
        raise InputError(str(error), (*level, reserve_field(slot.name), "standby")) from None


def _criteria(array: Array) -> Iterator[Criterion]:
    given, place = array.criteria, (*array.place, "criteria")
    if given.by_levels:
        for index, level in enumerate(array.levels):
            at: Place = (*array.place, "levels", index, "allowed")
            _check_allowed(level.allowed, level.count, array, at)
        yield LevelLimits()
    if given.by_channels:
        _check_allowed(given.allowed_channels, array.channels, array, (*place, "allowed_channels"))
        yield ChannelCount(given.allowed_channels)
    if given.by_transmit_range:
        yield TransmitRange(given.transmit_range_loss)
    if given.by_two_way_range:
        yield TwoWayRange(given.two_way_range_loss, given.two_way_form)
    if given.by_side_lobes:
        lobes = side_lobes_of(given)
        name = "s1" if lobes.rises_until < 1 else "side_lobe_rise"
        _placed((*place, name), lambda: lobes.limit)
        yield lobes
    if given.by_subarrays:
        if len(array.levels) < 2:
            text = _(
                "“{array}” has one level, so it has no subarrays. Add a level above the channels."
            )
            raise InputError(text.format(array=array.name), (*place, "by_subarrays"))
        count = array.levels[0].count
        _check_allowed(given.allowed_subarrays, count, array, (*place, "allowed_subarrays"))
        at = (*place, "allowed_in_subarray")
        _check_allowed(given.allowed_in_subarray, array.channels // count, array, at)
        yield DigitalSubarrays(given.allowed_subarrays, given.allowed_in_subarray)
    if given.by_peak:
        geometry = geometry_of(array.aperture)
        _placed((*place, "peak_level"), check_intact, given.peak_level, geometry, array.channels)
        yield PeakLevel(given.peak_level, geometry, array.aperture.seed)


def _placed(place: Place, check: Callable[..., object], *arguments: object) -> None:
    try:
        check(*arguments)
    except InputError as error:
        raise InputError(str(error), place) from None


def _check_allowed(allowed: int, total: int, array: Array, place: Place) -> None:
    if allowed >= total:
        text = _("Of {total} in “{array}”, at most {most} may fail, not {allowed}.")
        raise InputError(
            text.format(array=array.name, total=total, most=total - 1, allowed=allowed), place
        )
