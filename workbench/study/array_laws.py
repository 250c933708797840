"""The law of each array of a study."""

from workbench.errors import InputError
from workbench.i18n import _
from workbench.laws import ChannelPool, Law, Level, Redundant, Series
from workbench.parts.part import Model
from workbench.study.arrays import Array
from workbench.study.document import Study
from workbench.study.unit_laws import linked_law


def level_laws(study: Study, array: Array, model: Model | None) -> list[Law | None]:
    """One unit's own law on each level; None where the level only groups the one below."""
    laws: list[Law | None] = []
    for index, level in enumerate(array.levels):
        own = [
            linked_law(study, unit_id, model, ("arrays", array.id, "levels", index, slot))
            for slot in array.slot_names
            if (unit_id := getattr(level, slot)) is not None
        ]
        laws.append(Series(*own) if own else None)
    if not any(laws):
        place = ("arrays", array.id, "levels", len(laws) - 1, "module") if laws else ()
        raise InputError(
            _("Choose the module that “{array}” is made of.").format(array=array.name), place
        )
    return laws


def array_law(study: Study, array: Array, model: Model | None) -> Redundant | ChannelPool:
    laws = level_laws(study, array, model)
    if array.criteria.by_channels:
        allowed = array.criteria.allowed_channels
        _check_allowed(allowed, array.channels, array, "criteria", "allowed_channels")
        levels = zip(array.levels, laws, strict=True)
        return ChannelPool([Level(count=at.count, unit=law) for at, law in levels], allowed=allowed)
    group = None
    for index, level in reversed(list(enumerate(array.levels))):
        _check_allowed(level.allowed, level.count, array, "levels", index, "allowed")
        unit = Series(*(law for law in (laws[index], group) if law is not None))
        group = Redundant(unit, total=level.count, allowed=level.allowed)
    assert group is not None
    return group


def _check_allowed(allowed: int, total: int, array: Array, *place: str | int) -> None:
    if allowed >= total:
        text = _("Of {total} in “{array}”, at most {most} may fail, not {allowed}.")
        raise InputError(
            text.format(array=array.name, total=total, most=total - 1, allowed=allowed),
            ("arrays", array.id, *place),
        )
