"""Gives an imported module and those inside it their place in a study."""

from dataclasses import replace

from workbench.importing.parts.parts_import import BARE, PartsImport
from workbench.parts.names import name_key
from workbench.parts.revision import RevisedRow, revised
from workbench.study.editing.items import free_name
from workbench.study.schema.study import Study
from workbench.study.schema.units import Unit


def placed(
    study: Study, found: PartsImport, target: Unit | None, take_rates: bool
) -> tuple[list[Unit], list[RevisedRow]]:
    """The module, then the inner ones. Those that `target` holds by name are revised with it."""
    held = study.units_within(target.inner_ids) if target else ()
    by_name = {name_key(unit.name): unit for unit in held if unit is not target}
    read = [each.unit for each in (found, *found.inner)]
    old = [target, *(by_name.pop(name_key(unit.name), None) for unit in read[1:])]
    fresh = study.new_ids("unit")
    ids = {
        unit.id: known.id if known else next(fresh) for unit, known in zip(read, old, strict=True)
    }
    names = {unit.name for unit in study.units}
    units, changes = [], []
    for unit, known in zip(read, old, strict=True):
        parts = tuple(
            part if part.module is None else replace(part, module=ids[part.module])
            for part in unit.parts
        )
        if known is None:
            names.add(name := free_name(unit.name, names))
            units.append(replace(unit, id=ids[unit.id], name=name, parts=parts))
            continue
        if unit.law is None:
            parts, own = revised(known.parts, parts, take_rates)
            known = replace(known, parts=parts)
            changes += own
        # As with the rows' figures, what the study has stays unless the file's are asked for.
        for key in ("conditions", "life_factor", "restoration_time", "law"):
            offered, blank = getattr(unit, key), getattr(BARE, key)
            if offered != blank and (take_rates or (key != "law" and getattr(known, key) == blank)):
                known = replace(known, **{key: offered})
        units.append(known)
    return units, changes
