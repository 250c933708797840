"""Making a fit the law of a module."""

from dataclasses import dataclass, replace
from typing import Any

from workbench.analyses.core.section import Offer, Statement, invitation
from workbench.common.errors import InputError, Place
from workbench.common.field_specs import numbers
from workbench.common.i18n import _
from workbench.field_data.fitting import LawFit
from workbench.study.editing.items import free_name
from workbench.study.schema.life_data import LifeData
from workbench.study.schema.study import Study
from workbench.study.schema.units import PARAMETERS, TypedLaw, Unit


@dataclass(frozen=True)
class TargetUnit:
    """The unit that takes a fit. With `link`, it is yet to join `others` and be linked there."""

    unit: Unit
    link: Place | None = None
    others: tuple[Unit, ...] = ()

    @classmethod
    def of(cls, study: Study, data: LifeData) -> "TargetUnit":
        if (unit := study.unit(data.unit)) is not None:
            return cls(unit)
        name = free_name(data.name, (unit.name for unit in study.units))
        return cls(Unit(study.new_id("unit"), name), (*data.place, "unit"), study.units)

    def offer(self, fit: LawFit, law_name: str) -> Offer | None:
        """None if a parameter is beyond what a module's law may have."""
        figures: dict[str, Any] = {key: fit.parameters[key] for key in PARAMETERS[fit.kind]}
        try:
            for key, value in figures.items():
                numbers(TypedLaw)[key].checked(value)
        except InputError:
            return None
        law = replace(self.unit.law or TypedLaw(), family=fit.kind, **figures)
        changes: list[tuple[Place, Any]]
        if self.link is None:
            label = _("Give “{module}” the fitted law: {law}")
            changes = [((*self.unit.place, "law"), law)]
        else:
            label = _("Add the module “{module}” with the fitted law: {law}")
            units = (*self.others, replace(self.unit, law=law))
            changes = [(("units",), units), (self.link, self.unit.id)]
        return Offer(label.format(module=self.unit.name, law=law_name), changes)

    def remarks(self) -> list[Statement]:
        if not self.unit.parts:
            return []
        text = _("With a fitted law, “{module}” keeps its parts list but does not use it.")
        return [invitation(text.format(module=self.unit.name))]
