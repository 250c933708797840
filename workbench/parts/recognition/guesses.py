"""Weighs a row's clues: first its family of parts, then the kind within the family."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Literal, NamedTuple

from workbench.common.caches import collector_paused
from workbench.common.cancellation import checkpoint
from workbench.common.i18n import N_, _
from workbench.parts.part import Part
from workbench.parts.recognition.clues import Clue, Source, clues_of
from workbench.parts.recognition.pins import pins_of
from workbench.parts.recognition.rules import rules

Certainty = Literal["sure", "likely", "guess"]

_WEIGHTS: dict[Source, float] = {
    "type": 4.5,
    "word": 3,
    "designator": 2.6,
    "package": 2,
    "value": 2,
    "mention": 1.5,
}
_LATER = 0.4  # the weight left to a source's later clues, as to LED in "connector for the LED"
_SECOND_CHOICE = 0.9
_PLAIN = 3  # a test point is named after its signal, which may read like any part
_OF_CLASS = 5
_ENOUGH = 2
_FIRM = 4
_CLEAR_LEAD = 1.5
_NAMED: dict[Source, str] = {
    "type": N_("the type {text}"),
    "word": N_("the word “{text}”"),
    "mention": N_("the word “{text}”"),
    "package": N_("the package {text}"),
    "value": N_("the value {text}"),
    "designator": N_("the designator {text}"),
}
_BEYOND = N_("The handbook has no row for such a part, so this is the nearest one.")
_USUAL = N_("Nothing tells the exact kind, so this is the usual one.")
_DISPUTED = N_("Other clues disagree.")


class Guess(NamedTuple):
    kind: str
    certainty: Certainty
    reason: str
    # Any stress would move the row from parts count to part stress, so none is derived.
    stresses: str = ""
    pins: int | None = None


def recognise(part: Part) -> Guess | None:
    """None if nothing tells what the part is, or if the handbook has nothing like it."""
    if part.module is not None:
        return None
    clues = clues_of(part)
    ranked = ranked_families(clues, part.part_class)
    if not ranked:
        return _unnamed_item(part)
    (score, name), rival = ranked[0], ranked[1][0] if len(ranked) > 1 else 0
    family = rules().families[name]
    if family.usual is None:
        return None
    own = [clue for clue in clues if name in clue.meaning.families]
    kind, deciding = _kind(name, own, clues)
    remark = ""
    certainty: Certainty = "likely"
    if any("beyond" in clue.meaning.marks for clue in deciding):
        certainty, remark = "guess", _BEYOND
    elif score - rival < _CLEAR_LEAD and rival >= _WEIGHTS["word"]:
        certainty, remark = "guess", _DISPUTED
    elif kind is None and len(family.kinds) and family.kinds != (family.usual,):
        certainty, remark = "guess" if family.is_broad or score < _FIRM else "likely", _USUAL
        if name == "coil" and score >= _FIRM:
            certainty, remark = "sure", ""
    elif all(clue.source == "designator" for clue in deciding or own) and family.is_broad:
        certainty, remark = "guess", _USUAL
    elif score >= _FIRM and score >= 2 * rival:
        certainty = "sure"
    kind = kind or family.usual
    return Guess(kind, certainty, _reason([*deciding, *own], remark), "", pins_of(part, name, kind))


@collector_paused()
def recognise_all(parts: Iterable[Part]) -> list[Guess | None]:
    guesses = []
    for index, part in enumerate(parts):
        if index % 1000 == 0:
            checkpoint()
        guesses.append(recognise(part))
    return guesses


def with_guess(part: Part, guess: Guess) -> Part:
    stresses = part.stresses if part.kind in ("", guess.kind) else ""
    return replace(
        part, kind=guess.kind, certainty=guess.certainty, stresses=stresses or guess.stresses
    )


def ranked_families(clues: Sequence[Clue], part_class: str | None) -> list[tuple[float, str]]:
    """The families that the clues speak for, each after its score, the likeliest first."""
    scores: dict[str, float] = {}
    heard: dict[Source, set[str]] = {}
    for source, _text, (families, marks) in clues:
        if not families:
            continue
        weight = _WEIGHTS[source] * (_PLAIN if "plain" in marks else 1)
        if source in heard:
            weight *= _LATER
        named = heard.setdefault(source, set())
        for at, family in enumerate(families):
            if family not in named:
                named.add(family)
                scores[family] = scores.get(family, 0) + weight * (_SECOND_CHOICE if at else 1)
    if part_class not in (None, "other"):
        stated = "semiconductor" if str(part_class).startswith("hf_") else part_class
        fitting = [name for name, each in rules().families.items() if each.part_class == stated]
        for family in fitting:
            if family in scores or len(fitting) == 1:
                scores[family] = scores.get(family, 0) + _OF_CLASS
    ranked = sorted([(score, name) for name, score in scores.items()], key=lambda pair: -pair[0])
    return ranked if ranked and ranked[0][0] >= _ENOUGH else []


def _kind(family: str, own: list[Clue], clues: list[Clue]) -> tuple[str | None, list[Clue]]:
    """The kind within the family, if anything tells it, and the clues that do."""
    marked = {mark: clue for clue in reversed(clues) for mark in clue.meaning.marks}
    if "gan" in marked and family in ("ic", "transistor"):
        return "gan", [marked["gan"]]
    told = [clue for clue in own if clue.meaning.families[family]]
    for clue in told:
        if clue.source == "type":
            return clue.meaning.families[family], [clue]
    for marks, kind in rules().refinements.get(family, ()):
        if marks <= marked.keys():
            return kind, [marked[mark] for mark in sorted(marks)]
    if told:
        return told[0].meaning.families[family], told[:1]
    return None, []


def _reason(clues: list[Clue], remark: str) -> str:
    first: dict[Source, str] = {}
    for clue in clues:
        first.setdefault(clue.source, clue.text)
    named = [_(_NAMED[source]).format(text=text) for source, text in first.items()]
    text = _("Clues: {clues}.").format(clues=", ".join(named) or _("the row's class"))
    return f"{text} {_(remark)}" if remark else text


def _unnamed_item(part: Part) -> Guess | None:
    """KiCad lists a board's drawings and loose pads as a row of bare commas."""
    texts = (part.name, part.description, part.value, part.package, part.part_number)
    if "," in part.designators and not part.designators.strip(", ") and not any(texts):
        reason = _("These items have no designator, value or package, like drawings on a board.")
        return Guess("not_counted", "guess", reason)
    return None
