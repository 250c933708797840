"""Where each row's rate would come from, and the list as it is put to the user for review."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto
from typing import NamedTuple

from workbench.common.caches import collector_paused
from workbench.common.cancellation import checkpoint
from workbench.common.errors import InputError
from workbench.common.i18n import _
from workbench.common.notices import Notice, Severity
from workbench.parts.conditions import Conditions
from workbench.parts.handbook.kinds import KINDS, NOT_COUNTED
from workbench.parts.handbook.stresses import parse_stresses, stresses_text
from workbench.parts.library import (
    MatchKind,
    filled,
    has_rate,
    is_own_part,
    kinds_by_name,
    matches,
    remembered_name,
)
from workbench.parts.names import name_key
from workbench.parts.part import Part
from workbench.parts.rates import row_rate
from workbench.parts.recognition import Guess, recognise_all, solder_joints, with_guess

_OF_THE_PACKAGE = ("pins", "package")
_DOUBT = {"guess": 0, "likely": 1, "sure": 2, None: 3}


class Basis(Enum):
    TYPED = auto()
    LIBRARY = auto()
    REMEMBERED = auto()
    CHOSEN = auto()
    RECOGNISED = auto()
    UNKNOWN = auto()


class Proposal(NamedTuple):
    """`part` is the row as it would become. A `row` past the list's end is one to be added."""

    row: int
    part: Part
    basis: Basis
    reason: str = ""


class Proposals(NamedTuple):
    rows: list[Proposal]
    joints: list[Proposal]


@collector_paused()
def proposals(parts: Sequence[Part], rates: Sequence[Part], kinds: Iterable[Part]) -> Proposals:
    """`rates` and `kinds` are the entries of the user's library."""
    found = matches(parts, rates, is_exact=True) if rates else []
    exact = {match.row: match.entry for match in found if match.fit is MatchKind.EXACT}
    disputed = {match.row for match in found} - exact.keys()
    remembered, guesses = kinds_by_name(kinds), recognise_all(parts)
    rows = []
    for at, (part, guess) in enumerate(zip(parts, guesses, strict=True)):
        checkpoint()
        if not is_own_part(part):
            continue
        known = remembered.get(name_key(remembered_name(part))) if remembered else None
        if has_rate(part):
            rows.append(Proposal(at, part, Basis.TYPED, part.source))
        elif at in exact:
            rows.append(Proposal(at, filled(part, exact[at]), Basis.LIBRARY, exact[at].source))
        elif part.kind and part.certainty is None:
            rows.append(Proposal(at, part, Basis.CHOSEN))
        elif known is not None:
            part = with_guess(part, guess) if guess and not part.kind else part
            rows.append(Proposal(at, with_kind(part, known.kind), Basis.REMEMBERED))
        else:
            rows.append(_recognised(at, part, guess))
        if at in disputed and not has_rate(part):
            text = _("Your library has several rates for it: choose one by matching the names.")
            rows[-1] = rows[-1]._replace(reason=f"{rows[-1].reason} {text}".strip())
    joints = enumerate(solder_joints(parts, guesses), len(parts))
    added = (Proposal(at, part, Basis.RECOGNISED, part.description) for at, part in joints)
    return Proposals(rows, list(added))


def _recognised(at: int, part: Part, guess: Guess | None) -> Proposal:
    if part.kind:
        is_same = guess is not None and guess.kind == part.kind
        reason = guess.reason if guess and is_same else _("Assumed earlier.")
        return Proposal(at, part, Basis.RECOGNISED, reason)
    if guess is None:
        return Proposal(at, part, Basis.UNKNOWN)
    if part.unread:
        part = part.with_value("kind", "")  # a mistyped kind gives way
    return Proposal(at, with_guess(part, guess), Basis.RECOGNISED, guess.reason)


def with_kind(part: Part, kind: str) -> Part:
    """The row as a kind that the user chose, less the inputs that belonged to the old kind."""
    stresses = part.stresses
    if kind != part.kind and stresses:
        try:
            given = parse_stresses(stresses)
        except InputError:
            pass  # the text stays, to be corrected
        else:
            inputs = KINDS[kind].inputs if kind in KINDS else ()
            stresses = stresses_text(
                {
                    each.key: given[each.key]
                    for each in inputs
                    if each.key in _OF_THE_PACKAGE
                    and each.key in given
                    and (not each.options or each.option(given[each.key]))
                }
            )
    unread = tuple(each for each in part.unread if each[0] not in ("kind", "certainty"))
    return replace(part, kind=kind, certainty=None, stresses=stresses, unread=unread)


class Line(NamedTuple):
    """`rate` is of one piece and `total` of the row. `problem` is the gravest of its notices."""

    proposal: Proposal
    rate: float | None
    total: float | None
    problem: Notice | None


class Group(NamedTuple):
    """The rows of one kind, or with no `kind` those that have a rate or are not recognised."""

    kind: str
    basis: Basis | None
    lines: list[Line]
    total: float


@dataclass(frozen=True)
class Tally:
    """`total` is the sum over the rows that have a rate and a quantity; `lacking` have not."""

    groups: Sequence[Group] = ()
    total: float = 0.0
    guessed: float = 0.0
    lacking: int = 0


@collector_paused()
def tally(rows: Iterable[Proposal], conditions: Conditions, life_factor: float = 1.0) -> Tally:
    """The groups and their rows come with the doubtful first, and then the influential."""
    grouped: dict[tuple[str, Basis | None], list[Line]] = {}
    for proposal in rows:
        checkpoint()
        part = proposal.part
        in_use = row_rate(part, conditions)
        is_refused = any(each.severity is Severity.ERROR for each in in_use.notices)
        rate = None if in_use.mean is None or is_refused else in_use.mean / life_factor
        if part.quantity == 0 or rate == 0:
            total: float | None = 0.0
        else:
            total = None if rate is None or part.quantity is None else rate * part.quantity
        grave = [each for each in in_use.notices if each.severity is not Severity.NOTE]
        if rate and part.quantity is None:
            grave.append(Notice(Severity.ERROR, _("The quantity is missing.")))
        problem = min(grave, key=lambda each: each.severity is not Severity.ERROR, default=None)
        is_apart = proposal.basis in (Basis.TYPED, Basis.LIBRARY, Basis.UNKNOWN)
        key = ("", proposal.basis) if is_apart else (part.kind, None)
        grouped.setdefault(key, []).append(Line(proposal, rate, total, problem))
    groups = [
        Group(*key, sorted(lines, key=_line_order), _sum(lines)) for key, lines in grouped.items()
    ]
    every = [line for group in groups for line in group.lines]
    return Tally(
        sorted(groups, key=_group_order),
        _sum(every),
        _sum(line for line in every if _doubt(line) == _DOUBT["guess"]),
        sum(line.total is None for line in every),
    )


def _sum(lines: Iterable[Line]) -> float:
    return math.fsum(line.total or 0.0 for line in lines)


def _doubt(line: Line) -> int:
    is_recognised = line.proposal.basis is Basis.RECOGNISED
    return _DOUBT[line.proposal.part.certainty if is_recognised else None]


def _line_order(line: Line) -> tuple[bool, bool, int, float]:
    return line.total is not None, line.problem is None, _doubt(line), -(line.total or 0.0)


def _group_order(group: Group) -> tuple[bool, bool, bool, float]:
    first = group.lines[0]
    is_doubtful = first.problem is not None or _doubt(first) == _DOUBT["guess"]
    return first.total is not None, not is_doubtful, group.kind == NOT_COUNTED, -group.total
