"""A library of parts: finding its entries by name, and copying their figures into rows."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from enum import StrEnum
from functools import cache
from itertools import accumulate

from workbench.common.cancellation import checkpoint
from workbench.common.i18n import N_
from workbench.parts.classes import PartClass
from workbench.parts.handbook.inputs import ASSUME
from workbench.parts.handbook.kinds import KINDS
from workbench.parts.names import name_key
from workbench.parts.part import Part
from workbench.parts.recognition import guessed_class

RATES = ("rate", "base_rate")
# A life means nothing without its γ, nor a Weibull mean without its shape: they move together.
_WEAR_OUT = (
    ("sudden_share",),
    ("min_time",),
    ("gamma_life", "gamma"),
    ("cv",),
    ("weibull_shape", "weibull_mean"),
    ("dn_mean",),
)
# They qualify one rate, and must never stay behind with another.
OF_THE_RATE = ("reference_temperature", "activation_energy")
FIGURES = (*RATES, *(key for group in _WEAR_OUT for key in group), *OF_THE_RATE)
FIELDS = ("name", "part_class", *RATES, "source", *FIGURES[len(RATES) :], "kind")
_SHORTEST_TYPE, _LONGEST_NAME = 3, 200


class MatchKind(StrEnum):
    EXACT = N_("Exact name")
    PARTIAL = N_("Partial")
    CONFLICT = N_("Conflict")


@dataclass(frozen=True, slots=True)
class Match:
    row: int
    entry: Part
    fit: MatchKind


def is_own_part(part: Part) -> bool:
    """Neither a blank row nor one that stands for an inner module."""
    return not part.is_blank and part.module is None and "module" not in dict(part.unread)


def has_rate(part: Part) -> bool:
    return _is_entered(part, RATES)


def lacks_rate(part: Part) -> bool:
    """It has no rate of its own, and the handbook gives it none."""
    kind = KINDS.get(part.kind)
    is_modelled = kind and (not kind.needs_makers_figure or ASSUME.key in part.stresses)
    return not (is_modelled or has_rate(part))


def class_of(part: Part) -> PartClass | None:
    return part.part_class or guessed_class(part.name, part.designators)


def figures(part: Part, keys: Iterable[str] = FIGURES) -> tuple[float | None, ...]:
    return tuple(getattr(part, key) for key in keys)


def would_replace_rate(part: Part, entry: Part) -> bool:
    return has_rate(part) and figures(part, RATES) != figures(entry, RATES)


def filled(part: Part, entry: Part, overwrite: bool = False) -> Part:
    """The row with the entry's figures. What was entered stays, unless `overwrite`."""
    if would_replace_rate(part, entry) and not overwrite:
        return part
    if overwrite or not has_rate(part) or not part.source:
        part = part.with_value("source", entry.source)
    if _is_entered(entry, RATES) and (overwrite or not has_rate(part)):
        for key in OF_THE_RATE:
            part = part.with_value(key, getattr(entry, key))
    for group in (RATES, *_WEAR_OUT):
        if _is_entered(entry, group) and (overwrite or not _is_entered(part, group)):
            for key in group:
                part = part.with_value(key, getattr(entry, key))
    if part.part_class is None and entry.part_class is not None:
        part = part.with_value("part_class", entry.part_class)
    return part


def _is_entered(part: Part, keys: Sequence[str]) -> bool:
    return any(getattr(part, key) is not None or key in dict(part.unread) for key in keys)


def search_key(entry: Part, class_label: str = "") -> str:
    return "\n".join(map(name_key, (entry.name, class_label, entry.source)))


def is_found(query: str, key: str) -> bool:
    return all(name_key(word) in key for word in query.split())


def matches(parts: Sequence[Part], entries: Iterable[Part], is_exact: bool = False) -> list[Match]:
    """A row that several entries fit equally well has a conflicting match for each."""
    by_key: dict[str, dict[tuple[float | None, ...], Part]] = {}
    for entry in entries:
        by_key.setdefault(name_key(entry.name), {}).setdefault(figures(entry), entry)

    @cache
    def candidates(name: str) -> tuple[list[Part], MatchKind]:
        if name_key(name) in by_key:
            return list(by_key[name_key(name)].values()), MatchKind.EXACT
        if is_exact:
            return [], MatchKind.EXACT
        keys = [key for key in dict.fromkeys(_pieces(name)) if key in by_key]
        # A type says more than a word such as "capacitor", and a longer type more than its family.
        keys = [key for key in keys if re.search(r"\d", key)] or keys
        keys = [key for key in keys if not any(key != other and key in other for other in keys)]
        return [entry for key in keys for entry in by_key[key].values()], MatchKind.PARTIAL

    found = []
    for row, part in enumerate(parts):
        if row % 500 == 0:
            checkpoint(row / len(parts))
        if is_own_part(part):
            is_by_number = part.part_number and name_key(part.part_number) in by_key
            fitting, fit = candidates(part.part_number if is_by_number else part.name)
            found += [
                Match(row, one, MatchKind.CONFLICT if fitting[1:] else fit) for one in fitting
            ]
    return found


def _pieces(name: str) -> Iterator[str]:
    """The keys of the stretches that start with a word and cut no number or run of letters."""
    words = [name_key(word) for word in re.split(r"\s+|(?<=[(«“\"])", name[:_LONGEST_NAME])]
    key, edges = "".join(words), [0, *accumulate(map(len, words))]
    inner = re.finditer(r"(?<=\w)(?=[^\w.])|(?<=\d)(?=[^\W\d])", key)
    ends = sorted({*edges, *(cut.start() for cut in inner)})
    return (key[start:end] for start in edges for end in ends if end - start >= _SHORTEST_TYPE)


@dataclass(frozen=True, slots=True)
class Addition:
    """What a module's rows bring to a library."""

    new: tuple[Part, ...]
    differing: tuple[str, ...]  # names that are there already, with other figures
    incomplete: int  # rows with no name, no rate or an unreadable figure
    warning: str = ""  # why the library as it was could not be backed up


def addition(parts: Iterable[Part], entries: Iterable[Part]) -> Addition:
    known: dict[str, set[tuple[float | None, ...]]] = {}
    for entry in entries:
        known.setdefault(name_key(entry.name), set()).add(figures(entry))
    new, differing, incomplete = [], [], 0
    for part in filter(is_own_part, parts):
        key = name_key(part.name)
        if not key or not has_rate(part) or set(dict(part.unread)) & set(FIGURES):
            incomplete += 1
        elif key not in known:
            known[key] = {figures(part)}
            entry = Part(**{field: getattr(part, field) for field in FIELDS if field != "kind"})
            new.append(entry.with_value("part_class", class_of(part)))
        elif figures(part) not in known[key]:
            differing.append(part.name)
    return Addition(tuple(new), tuple(dict.fromkeys(differing)), incomplete)


def remembered_name(part: Part) -> str:
    """What tells a part from all others. A CAD list's name may be no more than "10k"."""
    words = dict.fromkeys((part.name, part.value, part.description, part.package))
    return part.part_number or " ".join(filter(None, words))


def kinds_by_name(entries: Iterable[Part]) -> dict[str, Part]:
    """By `name_key`. A library only grows, so a later entry corrects an earlier one."""
    return {name_key(entry.name): entry for entry in entries}


def kind_addition(parts: Iterable[Part], entries: Iterable[Part]) -> Addition:
    """The entries that remember the rows' kinds, less those that the library has."""
    known, nameless = kinds_by_name(entries), 0
    wanted = []
    for part in parts:
        if name_key(name := remembered_name(part)):
            wanted.append(Part(name, kind=part.kind))
        else:
            nameless += 1
    new = (
        entry
        for key, entry in kinds_by_name(wanted).items()
        if key not in known or known[key].kind != entry.kind
    )
    return Addition(tuple(new), (), nameless)
