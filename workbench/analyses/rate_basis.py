"""How much of each whole system's failure rate is predicted, and how much rests on guesses."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from workbench.analyses.core.section import OwnRates, Section
from workbench.common.errors import InputError, Place
from workbench.common.i18n import _
from workbench.common.measures import PERCENT
from workbench.common.numerals import format_quantity
from workbench.study.building.inventory import inventory
from workbench.study.schema.stations import System
from workbench.study.schema.study import Study
from workbench.study.schema.units import Unit


@dataclass(frozen=True)
class RateBasis:
    """Shares of the summed rate of all the item's pieces. The last two are within the first."""

    item: Place
    name: str
    predicted: float
    guessed: float
    likely: float

    @property
    def sentence(self) -> str:
        text = _(
            "In “{name}”, {predicted} of the summed failure rate of all the parts is predicted by "
            "MIL-HDBK-217F, and {guessed} rests on guessed kinds of parts."
        )
        if not self.guessed:
            text = _(
                "In “{name}”, {predicted} of the summed failure rate of all the parts is predicted "
                "by MIL-HDBK-217F, and none rests on guessed kinds of parts."
            )
        if self.likely:
            text += " " + _("Kinds that are recognised as likely, but not sure, carry {likely}.")
        shares = {key: _share(getattr(self, key)) for key in ("predicted", "guessed", "likely")}
        return text.format(name=self.name, **shares)


def _share(share: float) -> str:
    return format_quantity(share, PERCENT, digits=3)


def wholes(study: Study) -> Sequence[System | Unit]:
    """The systems that are no part of another or, with no system, the units."""
    return [each for each in study.systems if study.plan_owner(each) is each] or study.units


def rate_bases(study: Study, sections: Iterable[Section]) -> list[RateBasis]:
    """For the wholes that hold a predicted row, and all of whose rates are known."""
    known = {each.origin.item: each.own_rates for each in sections if each.own_rates}
    if not any(each.predicted for each in known.values()):
        return []
    bases = (_basis(study, item, known) for item in wholes(study))
    return [each for each in bases if each]


def _basis(study: Study, item: System | Unit, known: Mapping[Place, OwnRates]) -> RateBasis | None:
    try:
        pieces = pieces_of(study, item)
    except InputError:
        return None
    if not known.keys() >= pieces.keys():
        return None
    total, predicted, guessed, likely = (
        sum(count * getattr(known[place], key) for place, count in pieces.items())
        for key in ("total", "predicted", "guessed", "likely")
    )
    if not predicted:
        return None
    return RateBasis(item.place, item.name, predicted / total, guessed / total, likely / total)


def pieces_of(study: Study, item: System | Unit) -> dict[Place, int]:
    """Of each unit, however deep inside others. Those in reserve count too."""
    pieces: Counter[str] = Counter()
    if isinstance(item, Unit):
        pieces[item.id] = 1
    else:
        pieces.update({each.unit.id: each.pieces for each in inventory(study, item)})
    units = sorted(study.units_within(pieces), key=lambda unit: -study.nesting[unit.id])
    for unit in units:
        for part in unit.parts if unit.inner_ids else ():
            if part.module is not None and part.quantity:
                pieces[part.module] += pieces[unit.id] * (part.quantity + (part.reserve or 0))
    return {unit.place: pieces[unit.id] for unit in units if pieces[unit.id]}
