"""Format 1 to format 2: the inputs of maintenance move into one plan for each system.

Whatever is damaged is passed over, so that the checks on opening name its place and cause.
"""

from collections.abc import Iterator
from copy import deepcopy
from typing import Any

from workbench.common.errors import InputError, Place
from workbench.common.field_specs import numbers
from workbench.study.schema.plan import PRICES, Plan

Raw = dict[str, Any]
Systems = dict[Place, Raw]

_MOVES: dict[Place, Place] = {
    ("spares", "assigned_life"): ("plan", "life"),
    ("availability", "replaced"): ("plan", "replaced"),
    ("availability", "restoration_time"): ("requirements", "restoration_time"),
    ("availability", "availability"): ("requirements", "availability"),
    ("service", "utilisation"): ("requirements", "utilisation"),
    ("comparison", "period"): ("plan", "period"),
    ("comparison", "downtime_cost"): ("plan", "downtime_cost"),
    **{("period", name): ("plan", name) for name in PRICES},
}
_UNSET: Raw = {"life": 100_000.0, "replaced": "together", "downtime_cost": 0.0, "policy": "failure"}


def with_plans(raw: Raw) -> Raw:
    systems: Systems = {}
    for kind in ("arrays", "stations"):
        for system in _records(raw, kind):
            _move_inputs(system)
            if isinstance(system.get("id"), str):
                systems[kind, system["id"]] = system
    swept = _move_sweeps(raw, systems)
    apart = {at: _plan_inputs(system) for at, system in systems.items()}
    _join_plans(systems, swept)
    for scenario in _records(raw, "scenarios"):
        _move_changes(scenario, apart, systems, swept)
    return raw


def place_in_format_1(place: Place) -> Place:
    old = next((old for old, new in _MOVES.items() if new == place[2:]), None)
    return (*place[:2], *old) if old and place[0] in ("arrays", "stations") else place


def _records(owner: Raw, name: str) -> list[Raw]:
    rows = owner.get(name)
    return [row for row in rows if isinstance(row, dict)] if isinstance(rows, list) else []


def _move_inputs(system: Raw) -> None:
    system.setdefault("plan", {})
    for (record, name), (new_record, new_name) in _MOVES.items():
        old = system.get(str(record))
        if isinstance(old, dict) and name in old:
            new = system.setdefault(str(new_record), {})
            if isinstance(new, dict):
                new[new_name] = old.pop(name)
    if system.get("availability") == {}:
        del system["availability"]


def _plan_inputs(system: Raw) -> Raw:
    return deepcopy({"plan": system["plan"], "members": _records(system, "members")})


def _arrays_in(station: Raw, systems: Systems) -> list[Place]:
    items = (member.get("item") for member in _records(station, "members"))
    places = dict.fromkeys(("arrays", item) for item in items if isinstance(item, str))
    return [place for place in places if place in systems]


def _owners(systems: Systems) -> dict[Place, Place]:
    """The first station of each array that is in one."""
    stations = (at for at in reversed(systems) if at[0] == "stations")
    return {array: at for at in stations for array in _arrays_in(systems[at], systems)}


def _join_plans(systems: Systems, swept: set[Place]) -> None:
    for system in systems.values():
        if system["plan"].get("period") is not None:
            system["plan"]["policy"] = "period"
    for at, station in systems.items():
        if at[0] == "stations":
            _take_over(station["plan"], [systems[a]["plan"] for a in _arrays_in(station, systems)])
    for at, owner in _owners(systems).items():
        array, governing = systems[at], _UNSET | systems[owner]["plan"]
        own = array["plan"]
        for name in PRICES:
            # The published period of a station's arrays goes by the times and costs of each.
            is_apart = own.get(name) != governing.get(name) or (*at, "period", name) in swept
            if is_apart and _is_valid(name, own.get(name)):
                array.setdefault("period", {})[name] = own[name]
        if all(value in (governing.get(name), _UNSET.get(name)) for name, value in own.items()):
            array["plan"] = {}


def _take_over(plan: Raw, of_arrays: list[Raw]) -> None:
    """Where the arrays differ, the station takes the longest time and the highest cost."""
    for name in (*PRICES, "downtime_cost", "period"):
        if given := [each[name] for each in of_arrays if _is_valid(name, each.get(name))]:
            plan[name] = max(given)
    if of_arrays and all(_is_valid("period", each.get("period")) for each in of_arrays):
        plan["policy"] = "period"
    is_in_turn = any(each.get("replaced") == "in_turn" for each in of_arrays)
    if is_in_turn and plan.get("replaced", "together") == "together":
        plan["replaced"] = "in_turn"


def _is_valid(name: str, value: Any) -> bool:
    try:
        return type(value) in (int, float) and numbers(Plan)[name].checked(value) is not None
    except InputError:
        return False


def _moved_input(pointer: Raw, key: str = "input") -> Place:
    """Moves a what-if's input within its own system, and gives its new place."""
    steps = pointer.get(key)
    if not isinstance(steps, list) or not all(isinstance(step, str | int) for step in steps):
        return ()
    if steps[:1] in (["arrays"], ["stations"]):
        steps[2:] = _MOVES.get(tuple(steps[2:]), steps[2:])
    return tuple(steps)


def _swept_inputs(raw: Raw) -> Iterator[tuple[Raw, str]]:
    for sweep in _records(raw, "sweeps"):
        spans = (sweep.get("across"), sweep.get("family"))
        yield from ((span, "input") for span in spans if isinstance(span, dict))
    for curve in _records(raw, "ghosts"):
        yield from ((curve, "input"), (curve, "family_input"))


def _move_sweeps(raw: Raw, systems: Systems) -> set[Place]:
    """Gives the times and costs that are swept for one of a station's several arrays."""
    owners, swept = _owners(systems), set()
    for pointer, key in _swept_inputs(raw):
        place = _moved_input(pointer, key)
        if place[2:3] == ("plan",) and (owner := owners.get(place[:2])):
            if place[-1] in PRICES and len(_arrays_in(systems[owner], systems)) > 1:
                place = (*place[:2], "period", place[-1])
                swept.add(place)
            else:
                place = (*owner, *place[2:])
            pointer[key] = list(place)
    return swept


def _move_changes(scenario: Raw, apart: Systems, baseline: Systems, swept: set[Place]) -> None:
    """The scenario gets the plans that a study with its changes in it would have got."""
    varied, owners, kept = deepcopy(apart), _owners(apart), []
    if not isinstance(changes := scenario.get("changes"), list):
        return
    for change in changes:
        place = _moved_input(change) if isinstance(change, dict) else ()
        is_whole = place[:2] in varied and change.keys() == {"input", "value"}
        match place if is_whole else ():
            case (_kind, _id, "plan", str(name)):
                varied[place[:2]]["plan"][name] = change["value"]
                if name == "life" and place[:2] in owners:
                    varied[owners[place[:2]]].setdefault("life", change["value"])
                continue
            case ("stations", _id, "members", int(row), "item"):
                for member in varied[place[:2]]["members"][row : row + 1]:
                    member["item"] = change["value"]
        kept.append(change)
    for at, system in varied.items():
        # A scenario that gave a station's array another life now gives it to the station.
        if "life" in system and system["plan"].get("life") == apart[at]["plan"].get("life"):
            system["plan"]["life"] = system["life"]
    _join_plans(varied, swept)
    scenario["changes"] = kept + list(_differences(baseline, varied))


def _differences(baseline: Systems, varied: Systems) -> Iterator[Raw]:
    governed = _owners(varied)
    for at, system in varied.items():
        compared = [("period", name) for name in PRICES]
        if at not in governed:
            compared += [("plan", name) for name in baseline[at]["plan"] | system["plan"]]
        for record, name in compared:
            old, new = (_value(each, record, name) for each in (baseline[at], system))
            if old != new:
                yield {"input": [*at, record, name], "value": new}


def _value(system: Raw, record: str, name: str) -> Any:
    fields = system.get(record)
    return fields.get(name, _UNSET.get(name)) if isinstance(fields, dict) else None
