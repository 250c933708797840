"""The ways of supply of a system's types, on the operating clock."""

from collections.abc import Iterable

from workbench.common.durations import HOURS_IN_YEAR
from workbench.common.errors import InputError, Place
from workbench.common.i18n import _
from workbench.maintenance.in_service.supply import Supply
from workbench.study.schema.stations import System
from workbench.study.schema.study import Study


def _place(owner: System, unit_id: str, field: str) -> Place:
    return (*owner.place, "plan", "types", unit_id, field)


def supplies_of(study: Study, owner: System, unit_ids: Iterable[str]) -> dict[str, Supply]:
    return {unit_id: _supply(study, owner, unit_id) for unit_id in unit_ids}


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
