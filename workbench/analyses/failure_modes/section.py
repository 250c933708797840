"""The modes of a top-level system, its criticality matrix and its critical items."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from workbench.analyses.core.narration import quoted
from workbench.analyses.core.section import (
    Cell,
    Column,
    Role,
    Section,
    Statement,
    Table,
    Value,
    assumption,
    explanation,
    finding,
    invitation,
)
from workbench.analyses.failure_modes.checks import row_notices
from workbench.analyses.failure_modes.criticality import (
    CLASSES,
    RANKS,
    Line,
    lines_of,
    mean_rate,
    probability_class,
)
from workbench.analyses.failure_modes.effects import NOTICEABLE_LOSS, Position, positions
from workbench.analyses.failure_modes.short_lives import PartLife, lives
from workbench.analyses.topology.wording import percent
from workbench.common.errors import InputError
from workbench.common.i18n import N_, _
from workbench.common.measures import HOURS, PER_MILLION_HOURS, PERCENT, PIECES
from workbench.common.numerals import NO_VALUE, format_number, format_quantity
from workbench.study.building.clocks import operating_law
from workbench.study.building.system_laws import member_laws
from workbench.study.editing.mode_rows import ModeRow, mode_name, mode_rows, unit_labels, unit_name
from workbench.study.schema.checklist.failure_modes import SEVERITIES
from workbench.study.schema.stations import Station, System
from workbench.study.schema.study import Study

PROPOSED = N_("{severity} (proposed)")
_MOST_NAMED = 5
Labels = dict[str, str]


class _Item(NamedTuple):
    """A critical unit type. `criticality` is that of its modes of the worst `severity`."""

    unit_id: str
    severity: str
    criticality: float
    reasons: list[str]


def modes_section(study: Study, system: System) -> Section:
    if isinstance(system, Station) and not system.members:
        member_laws(study, system, None)  # refuses in the usual words
    life, labels = system.plan.assigned_life, unit_labels(study)
    time = study.failure_modes.time or life
    design = study.excerpt(system.id)
    places = list(positions(design, system))
    used = {place.unit_id for place in places}
    rates = {
        unit.id: _rate(design, system, unit.id, max(life, time))
        for unit in study.units
        if unit.id in used
    }
    modes = mode_rows(study, [system])
    lines = list(lines_of(modes, places, rates, time))
    stated = list(lives(design, system, rates))
    short = [each for each in stated if each.life is not None and each.life < life]
    by_severity = _by_severity(lines)
    items = _critical(design, lines, by_severity, short)
    stoppages = math.fsum(line.criticality for line in lines if line.effect.is_stoppage)
    left_over = [each for each in modes if each.unit_id is None and not each.row.is_blank]
    tables = [
        _modes(labels, lines),
        _matrix(labels, by_severity),
        _items(labels, items),
        _short(labels, short),
        _places(labels, places, rates),
        _left_over(labels, left_over),
    ]
    opening = _headline(labels, items, len(rates)), _stoppages(labels, lines, stoppages, time)
    notices = list(row_notices(labels, modes, lines))
    return Section(
        values=[
            Value("critical_items", _("Critical unit types"), len(items)),
            Value("stoppages", _("Stoppages by a single failure, expected"), stoppages),
            Value("short_lives", _("Parts and units with a short life"), len(short)),
            Value("time", _("Time t of the criticality"), time, HOURS),
        ],
        tables=[table for table in tables if table.rows],
        statements=[
            finding(" ".join(opening)),
            *_of_lives(stated, short, life),
            *_to_review(lines, left_over),
            *_method(),
        ],
        notices=notices,
    )


def _rate(study: Study, system: System, unit_id: str, life: float) -> float:
    unit = study.unit(unit_id)
    assert unit is not None
    law = operating_law(study, system, unit)
    try:
        return mean_rate(law, life)
    except InputError as error:
        text = _("“{unit}”: {problem}").format(unit=unit.name, problem=error)
        raise InputError(text, unit.place) from None


def _by_severity(lines: Sequence[Line]) -> dict[str, dict[str, float]]:
    """Summed over a type's modes, so that splitting a mode cannot make it look rarer."""
    sums: dict[str, dict[str, float]] = defaultdict(lambda: defaultdict(float))
    for line in lines:
        sums[line.unit_id][line.severity] += line.criticality
    return sums


def _critical(
    study: Study,
    lines: Sequence[Line],
    by_severity: dict[str, dict[str, float]],
    short: Sequence[PartLife],
) -> list[_Item]:
    stopping = {line.unit_id for line in lines if line.effect.is_stoppage}
    short_lived, items = {each.unit_id for each in short}, []
    for unit_id, sums in by_severity.items():
        worst, reasons = min(sums, key=RANKS.__getitem__), []
        if unit_id in stopping:
            reasons.append(_("one failure can stop the system"))
        elif RANKS[worst] <= RANKS["critical"]:
            reasons.append(_("the severity of its effect"))
        if probability_class(sums.get("marginal", 0.0)) == "frequent":
            reasons.append(_("a marginal effect is frequent"))
        if any(unit.id in short_lived for unit in study.units_within([unit_id])):
            reasons.append(_("a life shorter than the assigned one"))
        if reasons:
            items.append(_Item(unit_id, worst, sums[worst], reasons))
    return sorted(items, key=lambda item: (RANKS[item.severity], -item.criticality))


def _severity(line: Line) -> str:
    name = _(SEVERITIES[line.severity])
    return name if line.mode.row.severity else _(PROPOSED).format(severity=name)


def _modes(labels: Labels, lines: Sequence[Line]) -> Table:
    columns = [
        Column("unit", _("Unit")),
        Column("mode", _("Failure mode")),
        Column("effect", _("Effect")),
        Column("severity", _("Severity")),
        Column("share", _("Share α"), PERCENT),
        Column("chance", _("β of the effect"), PERCENT),
        Column("criticality", _("Criticality C")),
        Column("detection", _("How it is detected")),
        Column("measures", _("Measures")),
    ]
    rows: list[list[Cell]] = [
        [
            *(labels[line.unit_id], mode_name(line.mode.row), line.effect.text, _severity(line)),
            *(line.mode.share, line.chance, line.criticality),
            *(line.mode.row.detection, line.mode.row.measures),
        ]
        for line in lines
    ]
    return Table("modes", _("Failure modes and their effects"), columns, rows, is_wordy=True)


def _matrix(labels: Labels, by_severity: dict[str, dict[str, float]]) -> Table:
    cells = defaultdict(list)
    for unit_id, sums in by_severity.items():
        for severity, criticality in sums.items():
            cells[probability_class(criticality), severity].append(labels[unit_id])
    order = [*reversed(SEVERITIES)]
    columns = [Column("class", _("Probability"))] + [Column(k, _(SEVERITIES[k])) for k in order]
    rows: list[list[Cell]] = []
    above = 1.0
    for key, (label, least) in CLASSES.items():
        span = (
            f"≥\xa0{format_number(least, digits=1)}"
            if least
            else f"<\xa0{format_number(above, digits=1)}"
        )
        rows.append(
            [f"{_(label)} ({span})", *("; ".join(cells[key, each]) or NO_VALUE for each in order)]
        )
        above = least
    return Table("matrix", _("Criticality matrix"), columns, rows, is_wordy=True)


def _items(labels: Labels, items: Sequence[_Item]) -> Table:
    columns = [
        Column("unit", _("Unit")),
        Column("severity", _("Worst severity")),
        Column("criticality", _("Criticality C")),
        Column("reasons", _("Why it is listed")),
    ]
    rows: list[list[Cell]] = [
        [
            labels[item.unit_id],
            _(SEVERITIES[item.severity]),
            item.criticality,
            "; ".join(item.reasons),
        ]
        for item in items
    ]
    return Table("critical", _("Critical items"), columns, rows, is_wordy=True)


def _short(labels: Labels, short: Sequence[PartLife]) -> Table:
    columns = [
        Column("unit", _("Unit")),
        Column("part", _("Part")),
        Column("basis", _("Index of life")),
        Column("life", _("Value"), HOURS),
    ]
    rows: list[list[Cell]] = [
        [labels[each.unit_id], _part_name(each), each.basis, each.life]
        for each in sorted(short, key=lambda each: each.life or 0.0)
    ]
    return Table(
        "short_lives", _("Parts and units with a short life"), columns, rows, is_wordy=True
    )


def _part_name(stated: PartLife) -> str:
    if (part := stated.part) is None:
        return _("the unit as a whole")
    return f"{part.name} ({part.designators})".strip() if part.designators else part.name


def _places(labels: Labels, places: Sequence[Position], rates: dict[str, float]) -> Table:
    columns = [
        Column("unit", _("Unit")),
        Column("where", _("Place in the structure")),
        Column("pieces", _("Fitted"), PIECES),
        Column("ageing", _("Of them ageing, n"), PIECES),
        Column("rate", _("Mean rate λ"), PER_MILLION_HOURS),
        Column("effect", _("Worst effect")),
    ]
    rows: list[list[Cell]] = [
        [
            *(labels[place.unit_id], place.where, place.pieces),
            int(place.ageing) if place.ageing % 1 == 0 else place.ageing,
            rates[place.unit_id],
            max((effect for effect, _share in place.effects), key=lambda each: each.harm).text,
        ]
        for place in places
    ]
    return Table("places", _("Places of the units, and their rates"), columns, rows, is_wordy=True)


def _left_over(labels: Labels, modes: Sequence[ModeRow]) -> Table:
    columns = [
        Column("unit", _("Unit")),
        Column("mode", _("Failure mode")),
        Column("detection", _("How it is detected")),
        Column("measures", _("Measures")),
    ]
    rows = [
        [unit_name(labels, each.row), mode_name(each.row), each.row.detection, each.row.measures]
        for each in modes
    ]
    return Table("left_over", _("Rows of units that no system has"), columns, rows, is_wordy=True)


def _named(names: Sequence[str]) -> str:
    if len(names) <= _MOST_NAMED:
        return quoted(names)
    return _("{names} and others").format(names=quoted(names[:_MOST_NAMED]))


def _headline(labels: Labels, items: Sequence[_Item], types: int) -> Statement:
    if not items:
        return finding(_("No unit type is critical."))
    text = _("Critical unit types: {count} of {total}. The most critical is “{unit}”.")
    return finding(text.format(count=len(items), total=types, unit=labels[items[0].unit_id]))


def _stoppages(labels: Labels, lines: Sequence[Line], expected: float, time: float) -> Statement:
    names = [*dict.fromkeys(labels[line.unit_id] for line in lines if line.effect.is_stoppage)]
    if not names:
        return finding(_("No single failure stops the system."))
    text = _(
        "One failure of these units can stop the system: {names}. The expected number of such "
        "stoppages in {time} is {count}."
    )
    count = format_number(expected, digits=3)
    return finding(text.format(names=_named(names), time=format_quantity(time, HOURS), count=count))


def _of_lives(
    stated: Sequence[PartLife], short: Sequence[PartLife], life: float
) -> Iterator[Statement]:
    assigned = format_quantity(life, HOURS)
    if short:
        text = _("Parts and units whose life is shorter than the assigned {life}: {count}.")
        yield finding(text.format(life=assigned, count=len(short)))
    elif any(each.life is not None for each in stated):
        yield finding(
            _("No stated life is shorter than the assigned {life}.").format(life=assigned)
        )
    lasting = (each for each in stated if each.life is not None and each.life >= life)
    others = []
    if count := sum((each.warranted or life) < life for each in lasting):
        text = _("Further parts whose minimum operating time alone is shorter: {count}.")
        others.append(text.format(count=count))
    if count := sum(each.life is None for each in stated):
        text = _("Parts that state no life, and could not be checked: {count}.")
        others.append(text.format(count=count))
    if others:
        yield finding(" ".join(others))


def _to_review(lines: Sequence[Line], left_over: Sequence[ModeRow]) -> Iterator[Statement]:
    if any(line.mode.row.severity is None for line in lines):
        yield invitation(
            _("Review the proposed severities: the structure says nothing of harm or damage."),
            _(
                "A severity that is marked as proposed follows from the structure alone, and "
                "takes no account of harm to people or damage to other equipment."
            ),
        )
    if left_over:
        text = _(
            "Rows that are kept at the end of the table, but not counted, since no system has "
            "their unit: {count}."
        )
        fact = _("Rows that are left out, since no system has their unit: {count}.")
        yield invitation(text.format(count=len(left_over)), fact.format(count=len(left_over)))


def _method() -> Iterator[Statement]:
    yield assumption(
        _(
            "Each effect is that of one failure while all else works. Stoppages by failures that "
            "add up are counted in the indices in service."
        )
    )
    yield assumption(
        _(
            "The rate λ is the mean over the assigned life, with wear, and with every failed "
            "piece replaced at once."
        )
    )
    text = _(
        "A stoppage is proposed as critical, a loss of several channels or of {loss} of the range "
        "as marginal, and any other effect as minor."
    )
    yield explanation(text.format(loss=percent(NOTICEABLE_LOSS)))
    yield Statement(
        _(
            "C = β·α·λ·t·n is the expected number of failures with the effect. The matrix places "
            "each type by the chance 1 − exp(−C) of its modes of one severity."
        ),
        Role.EXPLANATION,
        signed="",
    )
