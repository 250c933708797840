"""Counts the gates of one package (U1A, U1B; DD1.1, DD1.2) as one part."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping

from workbench.common.i18n import _
from workbench.common.notices import Notice, Severity
from workbench.importing.formats.cells import located
from workbench.importing.parts.headings import GATES
from workbench.importing.tables.body import Body, Skip
from workbench.importing.tables.designators import positions, with_positions
from workbench.importing.tables.questions import Answers
from workbench.importing.tables.table import SheetTable

_SUFFIX = re.compile(r"\d(?:[^\W\d_]|\.\d{1,2})(?!\w)")
_GATE = re.compile(r"([^\W\d_]+\d+)(?:[^\W\d_]|\.\d{1,2})")
# These have no gates, so their suffixes show a circuit that is repeated in channels.
_SINGLE = re.compile(r"[RCL]\d")
Package = tuple[int | None, str, str]  # its assembly's row, its name and its designator


def join_gates(
    table: SheetTable, body: Body, answers: Answers, assemblies: Mapping[int, int]
) -> Iterator[Notice]:
    """`assemblies` gives, by row, the row of the assembly that it is in."""
    columns = table.columns
    packages: dict[int, dict[str, Package]] = {}
    gates: dict[Package, dict[str, int]] = defaultdict(dict)
    for row in body.entries:
        if _SUFFIX.search(text := row.text(columns.get("designators"))):
            name = row.text(columns.get("value", columns.get("name")))
            own = packages[row.number] = {}
            for place in positions(text) or ():
                gate = _GATE.fullmatch(place)
                own[place] = (assemblies.get(row.number), name, gate[1] if gate else place)
                gates[own[place]].setdefault(place, row.number)
    shared = {package: own for package, own in gates.items() if len(own) > 1}
    if not shared:
        return
    has_channels = any(_SINGLE.match(package[2]) for package in shared)
    # Rows that count each gate, and rows whose quantity has them joined already.
    counted: set[Package] = set()
    joined: set[Package] = set()
    for row in body.entries:
        own, stated = packages.get(row.number, {}), row.text(columns.get("quantity"))
        if stated == str(len(set(own.values()))) != str(len(own)):
            joined.update(own.values())
        elif stated:
            counted.update(own.values())
    answer = GATES.answer(answers)
    is_apart = has_channels or not counted.isdisjoint(shared)
    GATES.guessed(answers, "separate" if is_apart else "package")
    is_apart = answer == "separate" if answer else is_apart
    for package, named in shared.items():
        if package in joined or (is_apart and (answer or _SINGLE.match(package[2]))):
            continue
        if is_apart:
            text = _("{gates} may be gates of one package, but were counted as separate parts.")
        else:
            text = _("{gates} were taken for gates of one package, and counted as one part.")
        where = table.origin.cell(min(named.values()), columns["designators"])
        cause = text.format(gates=", ".join(named))
        yield Notice(Severity.NOTE if answer else Severity.WARNING, located(where, cause))
    entries = []
    for row in body.entries:
        own = packages.get(row.number, {})
        held = dict.fromkeys(own.values())
        if shared.keys().isdisjoint(held) or (is_apart and joined.isdisjoint(held)):
            entries.append(row)
        elif kept := [each[2] for each in held if min(gates[each].values()) == row.number]:
            is_countable = row.text(columns.get("quantity")) in ("", str(len(own)), str(len(held)))
            entries.append(with_positions(row, columns, kept) if is_countable else row)
        else:
            body.skip(row, Skip.GATE)
    body.entries = entries
