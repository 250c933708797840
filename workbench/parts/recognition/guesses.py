"""Weighs a row's clues: first its family of parts, then the kind within the family."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple, cast

from workbench.common.caches import collector_paused, plain_cache
from workbench.common.cancellation import checkpoint
from workbench.common.i18n import N_, _, current_language
from workbench.parts.classes import PartClass
from workbench.parts.handbook.kinds import KINDS, NOT_COUNTED
from workbench.parts.part import Part
from workbench.parts.recognition.clues import Clue, Source, clues_of
from workbench.parts.recognition.pins import pins_of
from workbench.parts.recognition.rules import Certainty, Meaning, rules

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
_NEAREST = "assume = nearest"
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
    # Never a stress itself, as that would move the row from parts count to part stress.
    stresses: str = ""
    pins: int | None = None


def recognise(part: Part) -> Guess | None:
    """None if nothing tells what the part is, or if the handbook has nothing like it."""
    if part.module is not None:
        return None
    if not (clues := clues_of(part)) and part.part_class is None:
        return _unnamed_item(part)
    sources, texts, meanings = zip(*clues, strict=True) if clues else ((), (), ())
    if not (found := _weighed(sources, meanings, part.part_class, current_language())):
        return None
    family, (kind, certainty, reason, stresses, _pins) = found
    return Guess(kind, certainty, reason.format(*texts), stresses, pins_of(part, family, kind))


@plain_cache(4096)
def _weighed(
    sources: tuple[Source, ...],
    meanings: tuple[Meaning, ...],
    part_class: str | None,
    _language: str,
) -> tuple[str, Guess] | None:
    """The family, and a guess with places for the texts: many rows differ in those alone."""
    clues = [Clue(sources[at], f"{{{at}}}", meaning) for at, meaning in enumerate(meanings)]
    ranked = _ranked_families(clues, part_class)
    if not ranked:
        return None
    (score, name), rival = ranked[0], ranked[1][0] if len(ranked) > 1 else 0
    family = rules().families[name]
    if family.usual is None:
        return None
    own = [clue for clue in clues if name in clue.meaning.families]
    kind, deciding, certainty = _kind(name, own, clues) or (family.usual, [], family.at_best)
    remark = "" if deciding or certainty == "sure" else _USUAL
    # A silicon chip beyond the handbook's sizes takes the nearest row, marked as an assumption.
    # GaN is another material, so its row asks for the maker's figure.
    is_assumed = KINDS[kind].nearest is not None and kind != "gan"
    if is_assumed or any("beyond" in clue.meaning.marks for clue in deciding):
        certainty, remark = "guess", _BEYOND
    elif score - rival < _CLEAR_LEAD and rival >= _WEIGHTS["word"]:
        certainty, remark = "guess", _DISPUTED
    elif score < _FIRM and (remark or all(len(clue.meaning.families) > 1 for clue in own)):
        certainty = "guess"
    elif certainty == "sure" and (score < _FIRM or score < 2 * rival):
        certainty = "likely"
    reason = _reason(deciding + own, remark)
    return name, Guess(kind, certainty, reason, _NEAREST if is_assumed else "")


def guessed_class(name: str, designators: str = "") -> PartClass | None:
    """The class that a part's name or its designators make plain, if they do."""
    clues = clues_of(Part(name, designators=designators))
    ranked = _ranked_families(clues, None)
    if not ranked or rules().families[family := ranked[0][1]].usual is None:
        return None
    # D is a diode in Western drawings and a microcircuit in Ukrainian ones.
    if any(rival == "ic" and score >= _SECOND_CHOICE * ranked[0][0] for score, rival in ranked[1:]):
        return None
    told = _kind(family, [clue for clue in clues if family in clue.meaning.families], clues)
    if told and family != "microwave":
        return cast(PartClass, KINDS[told[0]].part_class)
    if family == "diode" and any("rf" in clue.meaning.marks for clue in clues):
        return "hf_diode"
    return rules().families[family].part_class


@collector_paused()
def recognise_all(parts: Iterable[Part]) -> list[Guess | None]:
    guesses = []
    for index, part in enumerate(parts):
        if index % 1000 == 0:
            checkpoint()
        guesses.append(recognise(part))
    return guesses


def with_guess(part: Part, guess: Guess) -> Part:
    """The inputs that the row had for another kind do not carry over."""
    stresses = part.stresses if part.kind in ("", guess.kind) else ""
    return replace(
        part, kind=guess.kind, certainty=guess.certainty, stresses=stresses or guess.stresses
    )


def _ranked_families(clues: Sequence[Clue], part_class: str | None) -> list[tuple[float, str]]:
    """The families that the clues speak for, each after its score, the likeliest first."""
    scores: dict[str, float] = {}
    heard: dict[Source, set[str]] = {}
    for source, _text, meaning in clues:
        families, marks = meaning.families, meaning.marks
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


def _kind(
    family: str, own: list[Clue], clues: list[Clue]
) -> tuple[str, list[Clue], Certainty] | None:
    """The kind within the family, the clues that tell it, and how sure they can make it."""
    marked = {mark: clue for clue in reversed(clues) for mark in clue.meaning.marks}
    told = [(kind, clue) for clue in own if (kind := clue.meaning.families[family])]
    typed = [pair for pair in told if pair[1].source == "type"]
    if marked:
        for marks, kind, is_sure in rules().refinements.get(typed[0][0] if typed else family, ()):
            if marks <= marked.keys():
                deciding = [marked[mark] for mark in sorted(marks)]
                return kind, deciding, "sure" if is_sure else "likely"
    if not told:
        return None
    kind, clue = (typed or told)[0]
    if clue.source != "designator":
        return kind, [clue], "sure"
    # DD stands for any digital circuit, but FU for a fuse alone.
    return kind, [clue], rules().families[family].at_best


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
        return Guess(NOT_COUNTED, "guess", reason)
    return None
