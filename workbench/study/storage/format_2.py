"""Format 1 to format 2: the inputs of maintenance move into one plan for each system."""

from typing import Any

Raw = dict[str, Any]

_PRICES = ("planned_time", "repair_time", "planned_cost", "repair_cost")
_MOVES = {
    ("spares", "assigned_life"): ("plan", "life"),
    ("availability", "replaced"): ("plan", "replaced"),
    ("availability", "restoration_time"): ("requirements", "restoration_time"),
    ("availability", "availability"): ("requirements", "availability"),
    ("service", "utilisation"): ("requirements", "utilisation"),
    ("comparison", "period"): ("plan", "period"),
    ("comparison", "downtime_cost"): ("plan", "downtime_cost"),
    **{("period", name): ("plan", name) for name in _PRICES},
}


def with_plans(raw: Raw) -> Raw:
    arrays, stations = raw.get("arrays", []), raw.get("stations", [])
    for system in (*arrays, *stations):
        _move_inputs(system)
    governed = set()
    for station in stations:
        items = [member.get("item") for member in station.get("members", [])]
        own = [array for array in arrays if array.get("id") in items]
        _take_over(station.setdefault("plan", {}), [array["plan"] for array in own])
        governed |= {array["id"] for array in own}
    for array in (each for each in arrays if each.get("id") in governed):
        # The published period of a station's arrays goes by the times and costs of each.
        array.setdefault("period", {}).update({name: array["plan"].get(name) for name in _PRICES})
    _move_what_ifs(raw, governed)
    return raw


def _move_inputs(system: Raw) -> None:
    plan = system.setdefault("plan", {})
    for (record, name), (new_record, new_name) in _MOVES.items():
        if name in system.get(record, {}):
            system.setdefault(new_record, {})[new_name] = system[record].pop(name)
    if system.get("availability") == {}:
        del system["availability"]
    if plan.get("period") is not None:
        plan["policy"] = "period"


def _take_over(plan: Raw, of_arrays: list[Raw]) -> None:
    """Where the arrays differ, the station takes the figure that cannot flatter it."""
    for name in (*_PRICES, "downtime_cost", "period"):
        if given := [each[name] for each in of_arrays if each.get(name) is not None]:
            plan[name] = max(given)
    if of_arrays and all(each.get("period") is not None for each in of_arrays):
        plan["policy"] = "period"


def _move_what_ifs(raw: Raw, governed: set[str]) -> None:
    spans = [
        sweep.get(name, {}) for sweep in raw.get("sweeps", []) for name in ("across", "family")
    ]
    changes = [
        each for scenario in raw.get("scenarios", []) for each in scenario.get("changes", [])
    ]
    for pointer in (*spans, *changes):
        place = pointer.get("input", [])
        is_kept = place[2:3] == ["period"] and place[1] in governed
        if place[:1] in (["arrays"], ["stations"]) and not is_kept:
            place[2:] = _MOVES.get(tuple(place[2:]), place[2:])
    for scenario in raw.get("scenarios", []):
        for change in list(scenario.get("changes", [])):
            if change.get("input", [])[2:] == ["plan", "period"]:
                policy = "failure" if change.get("value") is None else "period"
                scenario["changes"].append(
                    {"input": [*change["input"][:3], "policy"], "value": policy}
                )
