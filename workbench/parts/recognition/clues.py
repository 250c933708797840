"""What the texts of a row say of its part: type names, words, values, packages, designators."""

import re
from typing import Literal, NamedTuple

from workbench.common.caches import plain_cache
from workbench.parts.part import Part
from workbench.parts.recognition.rules import Meaning, folded, rules

Source = Literal["type", "word", "mention", "package", "value", "designator"]

_LONGEST_TEXT = 300
_CACHED = 2**15
# A comma between digits is a decimal mark, and a unit belongs to its number.
_PIECE = re.compile(
    r"(?:[^\s,;:_()\[\]\"«»/±]+|(?<=\d),(?=\d)"
    r"|(?<=\d) (?=(?:[pnuµμm][FH]|W|Вт|[kKMG]?(?:Hz|[Oo]hm|Ω|Ом|Гц)"
    r"|[кМГ](?:Ом|Гц)|(?:[пнм]|мк)(?:Ф|Гн))\b))+"
)
_WORD = re.compile(r"[^\W\d_]+(?:['’ʼ`][^\W\d_]+)?|\d+")
_ENDING_VALUE = re.compile(r"-([\d.,]+(?:[pnu]f|\w{1,2}ф))$")
_AFTER_PREFIX = re.compile(r"[a-z]{2,5}-([a-z]+\d\w{3}.*)")
_LETTERS = re.compile(r"\d{0,3}([^\W\d_]+\$?) *[\d?*]|([^\W\d_]{3,})$")


class Clue(NamedTuple):
    source: Source
    text: str  # as the row spells it
    meaning: Meaning


def clues_of(part: Part) -> list[Clue]:
    """In the order in which they are trusted."""
    # An imported name is made of the other fields, and must not count them twice.
    fields = (part.part_number, part.package.rpartition(":")[2], part.value)
    name = ", ".join([piece for piece in part.name.split(", ") if piece not in fields])
    clues = [
        *_read(part.part_number, "type", "mention"),
        *_read(part.description, "mention", "word"),
        *_read(name, "type", "word"),
        *_read(part.value, "type", "word"),
        *_read(part.package, "package", "package"),
    ]
    if found := _LETTERS.match(part.designators):
        first = _designator(found[1] or found[2])
        _others, comma, end = part.designators.rpartition(",")
        found = _LETTERS.match(end.lstrip()) if comma else None
        last = found and _designator(found[1] or found[2])
        if first and (not last or last.meaning is first.meaning):
            clues.append(first)
    return clues


@plain_cache(256)
def _designator(letters: str) -> Clue | None:
    known = rules().designators
    meaning = known.get(letters.lower()) or known.get(folded(letters))
    return Clue("designator", letters, meaning) if meaning else None


@plain_cache(_CACHED)
def _read(text: str, of_types: Source, of_words: Source) -> tuple[Clue, ...]:
    """A type name or a word says more in one field than in another: hence their sources."""
    clues: list[Clue] = []
    words: list[str] = []
    for piece in _PIECE.findall(text[:_LONGEST_TEXT]):
        clue, own = _piece(piece, of_types)
        if clue:
            clues.append(clue)
        words += own
    is_used = False
    for word, following in zip(words, [*words[1:], ""], strict=False):
        if is_used:
            is_used = False
            continue
        clue, is_used = _phrase(word, following, of_words)
        if clue:
            clues.append(clue)
    return tuple(clues)


@plain_cache(_CACHED)
def _piece(text: str, source: Source) -> tuple[Clue | None, list[str]]:
    """A value or a type name, or else the words that the piece holds."""
    spelt = folded(text).replace(" ", "")
    if meaning := rules().values.meaning(spelt):
        return Clue("value", text, meaning), []
    if meaning := rules().types.meaning(spelt):
        return Clue(source, text, meaning), []
    if (end := _ENDING_VALUE.search(spelt)) and (meaning := rules().values.meaning(end[1])):
        return Clue("value", text, meaning), _WORD.findall(text)
    # A library may put its own letters first, as in LIB-BC847.
    own = _AFTER_PREFIX.match(spelt)
    meaning = rules().types.meaning(own[1]) if own else None
    return Clue("mention", text, meaning) if meaning else None, _WORD.findall(text)


@plain_cache(_CACHED)
def _phrase(word: str, following: str, source: Source) -> tuple[Clue | None, bool]:
    """The clue that begins at a word, and whether it takes in the following one."""
    if following and (clue := _word(f"{word} {following}", source)):
        return clue, True
    return _word(word, source), False


@plain_cache(_CACHED)
def _word(text: str, source: Source) -> Clue | None:
    spelt = folded(text).replace(" ", "_")
    word, package = rules().words.meaning(spelt), rules().packages.meaning(spelt)
    if package:
        marks = package.marks | word.marks if word else package.marks
        return Clue("package", text, Meaning(package.families, marks))
    return Clue(source, text, word) if word else None
