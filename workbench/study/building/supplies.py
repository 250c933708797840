"""The ways of supply of a system's types and the rules of its kit, on the operating clock."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from workbench.common.durations import HOURS_IN_YEAR
from workbench.common.errors import InputError, Place
from workbench.common.i18n import _
from workbench.maintenance.in_service.kit import stopping_types
from workbench.maintenance.in_service.model import KitRules, ServedSystem
from workbench.maintenance.in_service.supply import Supply
from workbench.study.schema.stations import System
from workbench.study.schema.study import Study


def _place(owner: System, unit_id: str, field: str) -> Place:
    return (*owner.place, "plan", "types", unit_id, field)


def supplies_of(study: Study, owner: System, unit_ids: Iterable[str]) -> dict[str, Supply]:
    return {unit_id: _supply(study, owner, unit_id) for unit_id in unit_ids}


def unpriced(study: Study, owner: System, unit_ids: Iterable[str]) -> Iterator[InputError]:
    """The prices that the way of sizing the kit needs and lacks."""
    text = _("The kit is sized by its cost. Type the price of “{unit}”.")
    for unit in filter(None, map(study.unit, unit_ids if owner.spares.sizing != "each" else ())):
        if owner.plan.of_type(unit.id).price is None:
            yield InputError(text.format(unit=unit.name), _place(owner, unit.id, "price"))


def kit_rules(study: Study, owner: System, whole: ServedSystem) -> KitRules:
    given, place = owner.spares, (*owner.place, "spares")
    types = dict.fromkeys(slot.piece.id for member in whole.members for slot in member.slots)
    rules = KitRules(supplies_of(study, owner, types), given.sufficiency, given.sizing, place=place)
    limit: float | None = given.sufficiency
    if rules.has_budget and (limit := given.budget) is None:
        raise InputError(_("Type the budget for spares."), (*place, "budget"))
    if given.sizing == "availability":
        limit = given.availability
    if limit is None:
        raise InputError(_("Type the availability that the kit needs."), (*place, "availability"))
    if given.stations > 1 and given.transfer is None:
        text = _("Type the time that a piece takes from the group kit to a station.")
        raise InputError(text, (*place, "transfer"))
    for error in unpriced(study, owner, types):
        raise error
    for unit in filter(None, map(study.unit, stopping_types(whole))):
        if rules.is_for_availability and rules.supplies[unit.id].is_never_refilled:
            text = _(
                "The system stands while “{unit}” is lacking. For the kit's availability, type its "
                "delivery time."
            )
            raise InputError(text.format(unit=unit.name), _place(owner, unit.id, "delivery"))
    prices = {each: price for each in types if (price := owner.plan.of_type(each).price)}
    transfer = (given.transfer or 0.0) * owner.plan.hours_a_year / HOURS_IN_YEAR
    return replace(rules, limit=limit, prices=prices, stations=given.stations, transfer=transfer)


def _supply(study: Study, owner: System, unit_id: str) -> Supply:
    given, unit = owner.plan.of_type(unit_id), study.unit(unit_id)
    assert unit is not None
    duty = owner.plan.hours_a_year / HOURS_IN_YEAR
    delivery = None if given.delivery is None else given.delivery * duty
    if given.supply == "periodic":
        if given.top_up is None:
            text = _("The stock of “{unit}” is topped up. Type how often.")
            raise InputError(text.format(unit=unit.name), _place(owner, unit_id, "top_up"))
        return Supply(delivery, given.top_up * duty)
    if given.supply == "one_for_one" and delivery is None:
        text = _("“{unit}” is supplied one for one. Type its delivery or repair time.")
        raise InputError(text.format(unit=unit.name), _place(owner, unit_id, "delivery"))
    return Supply(delivery, is_one_for_one=given.supply == "one_for_one")
