"""The inputs that can carry an error factor, and an item's law with their hazards multiplied."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace

from workbench.analyses.in_service.assessment import chosen_kit
from workbench.common.caches import computed_once
from workbench.common.errors import InputError, Place
from workbench.common.i18n import _
from workbench.laws import Law, Series
from workbench.maintenance.in_service.kit import waits_of, with_waits
from workbench.maintenance.in_service.model import ServedSystem
from workbench.maintenance.kits.sizing import waits_under
from workbench.parts.module import PartsModule
from workbench.study.building.array_laws import array_tree
from workbench.study.building.clocks import on_clock, operating_share
from workbench.study.building.served_systems import served_system
from workbench.study.building.supplies import supplies_of
from workbench.study.building.system_laws import group_law, member_item, system_law
from workbench.study.building.unit_laws import row_fits, unit_law
from workbench.study.schema.arrays import Array
from workbench.study.schema.stations import Station, System
from workbench.study.schema.study import Study
from workbench.study.schema.units import Unit

Item = System | Unit
Multipliers = Mapping[Place, float]


def uncertain_inputs(study: Study) -> Iterator[tuple[Place, str]]:
    """The unit types, and then the rows of the parts lists in use, each with its name."""
    for unit in study.units:
        yield unit.place, unit.name
    for unit in study.units:
        for row, part in enumerate(unit.parts if unit.law is None else ()):
            if not part.is_blank:
                name = part.name or _("row {number}").format(number=row + 1)
                yield (*unit.place, "parts", row), f"{unit.name} › {name}"


def checked_factors(study: Study) -> dict[Place, float]:
    """The factors that are set, by input."""
    known = dict(uncertain_inputs(study))
    factors: dict[Place, float] = {}
    for at, each in enumerate(study.uncertainties.factors):
        if each.factor is None:
            continue
        place = ("uncertainties", "factors", at, "factor")
        if each.input not in known:
            text = _(
                "Error factor {number} belongs to a unit or a row that is deleted or no longer "
                "in use. Remove the factor."
            )
            raise InputError(text.format(number=at + 1), place)
        if each.input in factors:
            text = _("“{name}” has two error factors. Remove one.")
            raise InputError(text.format(name=known[each.input]), place)
        factors[each.input] = each.factor
    return factors


class DrawnLaws:
    """Rows are calibrated once, as stated, so no draw can make their data contradictory."""

    def __init__(self, study: Study, item: Item, inputs: Collection[Place]) -> None:
        self._study, self._item, self._model = study, item, study.settings.model
        # Building this first refuses bad input in the usual words, with its place.
        self.nominal = (
            unit_law(study, item) if isinstance(item, Unit) else system_law(study, item, None)
        )
        # A module by itself stays on its own page's clock.
        self._share = 1.0 if isinstance(item, Unit) else operating_share(study, item)
        restated = replace(study, units=on_clock(study.units, self._share))
        self._steady: dict[str, Law] = {}
        self._varied_rows: dict[str, list[int]] = {}
        for unit in study.units:
            rows = range(len(unit.parts) if unit.law is None else 0)
            varied = {
                row
                for row in rows
                if (*unit.place, "parts", row) in inputs or unit.parts[row].module is not None
            }
            self._varied_rows[unit.id] = sorted(varied)
            self._steady[unit.id] = (
                self._rows_law(unit, [row for row in rows if row not in varied], {})
                if varied
                else unit_law(restated, restated.unit(unit.id) or unit)
            )

    def law(self, multipliers: Multipliers) -> Law:
        item = self._item
        built: dict[str, Law] = {}
        if not isinstance(item, Station):
            return self._copy(item, multipliers, built)
        copies = (member_item(self._study, item, at) for at in range(len(item.members)))
        laws = (self._copy(copy, multipliers, built) for copy in copies)
        return Series(*(group_law(item, at, law) for at, law in enumerate(laws)))

    def _copy(self, item: Array | Unit, multipliers: Multipliers, built: dict[str, Law]) -> Law:
        if isinstance(item, Unit):
            return self.piece(item.id, multipliers, built)
        tree = array_tree(self._study, item, None)
        for slot in item.slots():
            law = self.piece(slot.unit_id, multipliers, built)
            tree = tree.with_piece(slot.level, slot.name, law)
        return tree.law()

    def piece(self, unit_id: str, multipliers: Multipliers, built: dict[str, Law]) -> Law:
        """`built` holds this draw's laws, so that a module in many places is drawn once."""
        if unit_id in built:
            return built[unit_id]
        item = self._study.unit(unit_id)
        assert item is not None
        inner = {each: self.piece(each, multipliers, built) for each in item.inner_ids}
        rows, whole = self._varied_rows[item.id], multipliers.get(item.place, 1.0)
        laws, counts = [self._steady[item.id]], [whole]
        for row in rows:
            part, factor = item.parts[row], multipliers.get((*item.place, "parts", row), 1.0)
            held = inner
            if part.has_reserve and part.module is not None:
                # The row's factor is that of each piece, and not of the group.
                held, factor = {part.module: Series(inner[part.module], counts=[factor])}, 1.0
            laws.append(self._rows_law(item, [row], held))
            counts.append(whole * factor)
        built[unit_id] = Series(*laws, counts=counts)
        return built[unit_id]

    def _rows_law(self, unit: Unit, rows: list[int], inner: Mapping[str, Law]) -> Law:
        fits = row_fits(self._study, unit)
        parts, own = [unit.parts[row] for row in rows], [fits[row] for row in rows]
        duty = unit.conditions.duty
        return PartsModule(parts, own, self._model, inner, duty, unit.life_factor * self._share).law


class DrawnSystems:
    """A system under its plan, with drawn laws for its pieces and the stock of the stated ones."""

    def __init__(self, study: Study, system: System, laws: DrawnLaws) -> None:
        self._study, self._system, self._laws = study, system, laws
        self._owner = study.plan_owner(system)

    @computed_once
    def _stated(self) -> tuple[ServedSystem, ServedSystem]:
        """The system, and the top-level one whose stock it draws on."""
        return served_system(self._study, self._system), served_system(self._study, self._owner)

    def served(self, multipliers: Multipliers) -> ServedSystem:
        (own, whole), owner = self._stated, self._owner
        built: dict[str, Law] = {}
        drawn = replace(self._redrawn(self._system, own, multipliers, built), joint_kit=None)
        at_once = [slot.piece.id for each in own.members for slot in each.slots if slot.is_at_once]
        if not at_once:
            return drawn
        demanding = self._redrawn(owner, whole, multipliers, built)
        if own.joint_kit and (sized := chosen_kit(own)):
            return with_waits(drawn, waits_under(demanding, own.joint_kit.rules, sized))
        supplies = supplies_of(self._study, owner, at_once)
        return with_waits(drawn, waits_of(demanding, supplies, owner.spares.sufficiency, whole))

    def _redrawn(
        self, system: System, stated: ServedSystem, multipliers: Multipliers, built: dict[str, Law]
    ) -> ServedSystem:
        members = []
        for at, member in enumerate(stated.members):
            tree, slots = member.tree, []
            for slot in member.slots:
                law = self._laws.piece(slot.piece.id, multipliers, built)
                slots.append(replace(slot, piece=replace(slot.piece, law=law)))
                if isinstance(system, Station) and not member.is_array:
                    tree = tree.with_law(slot.level, slot.name, group_law(system, at, law))
                else:
                    tree = tree.with_piece(slot.level, slot.name, law)
            members.append(replace(member, tree=tree, slots=tuple(slots)))
        return replace(stated, members=tuple(members))
