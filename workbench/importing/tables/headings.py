"""Tells what a column's heading names, by a vocabulary of patterns."""

import re
import unicodedata
from collections.abc import Callable, Collection
from dataclasses import dataclass

from workbench.importing.tables.questions import Topic

_RAISED_RUN = re.compile("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺]+")
_PUNCTUATION = str.maketrans("−–—‐‑_×∙⋅•*ёʼ’", "----- ·····е''", "\xad")
_HYPHEN = re.compile(r"(?<=[^\W\d])-\s*(?=[^\W\d])")
_CYRILLIC_WORD = re.compile(r"[a-zа-яіїєґ]*[а-яіїєґ]{2}[a-zа-яіїєґ]*")
_LOOK_ALIKES = str.maketrans("aceiopxykmthb", "асеіорхукмтнв")
_LONGEST_HEADING = 300
# The Symbol font keeps its letters in a private range, or leaves Latin ones in plain text.
_SYMBOL_FONT = str.maketrans("\uf06c\uf053\uf0e5\uf061\uf070\uf0d7\uf0b4\uf02d´", "λΣΣαπ··-·")
_OF_A_RATE = re.compile(r"10 ?\^?- ?\d|· ?10\^?[5-9]|1 ?/ ?[hчг]|ni? ?· ?l|^l0i?$|нтенсивн")
_LATIN_LAMBDA = re.compile(r"\b(ni?)?l(s|[0oоiіjбэе]{0,2})\b")
# A narrow column breaks these words, and a space stays where the line ended.
_LONG_WORDS = (
    "интенсивность інтенсивність количество кількість наименование найменування коэффициент "
    "коефіцієнт обозначение позначення поправочн эксплуатац експлуатац суммарн сумарн базова "
    "номинальн номінальн элемент елемент отказ відмов нагрузк навантаж температура наработка "
    "напрацювання наробіток quantity failure designator description"
)
_SPLIT_WORD = re.compile(rf"\b(?:{'|'.join(' ?'.join(word) for word in _LONG_WORDS.split())})")


def normalised(heading: str) -> str:
    """In lower case, on one line, without hyphens, with ^ before a raised number."""
    text = _RAISED_RUN.sub(r"^\g<0>", heading[:_LONGEST_HEADING].translate(_SYMBOL_FONT))
    text = unicodedata.normalize("NFKC", text).casefold().translate(_PUNCTUATION)
    text = " ".join(_HYPHEN.sub("", text).split())
    text = _CYRILLIC_WORD.sub(lambda word: word[0].translate(_LOOK_ALIKES), text)
    if " " in text:
        text = _SPLIT_WORD.sub(lambda word: word[0].replace(" ", ""), text)
    if "l" in text and _OF_A_RATE.search(text):
        text = _LATIN_LAMBDA.sub(lambda it: f"{it[1] or ''}λ{it[2].replace('s', 'σ')}", text)
    return text


@dataclass(frozen=True)
class HeadingTerm:
    """A kind of column. Its patterns are searched for in normalised headings, the surest first."""

    key: str
    label: str
    patterns: tuple[str, ...]
    topic: Topic  # names the column outright
    unless: str = ""

    def rank(self, heading: str) -> int | None:
        if self.unless and re.search(self.unless, heading):
            return None
        found = (at for at, pattern in enumerate(self.patterns) if re.search(pattern, heading))
        return next(found, None)


@dataclass(frozen=True)
class Vocabulary:
    """A heading goes to the first of `terms` that takes it, and to none if it is `ignored`."""

    terms: tuple[HeadingTerm, ...]
    is_enough: Callable[[Collection[str]], bool]  # whether these keys make a header
    no_header: str  # untranslated: which headings are needed
    ignored: str = ""

    def ignores(self, heading: str) -> bool:
        return bool(self.ignored and re.search(self.ignored, normalised(heading)))

    def columns(self, headings: dict[int, str]) -> dict[str, list[int]]:
        """For each key that is named, the columns that name it best."""
        ranked: dict[str, dict[int, list[int]]] = {}
        for column, heading in headings.items():
            if self.ignores(heading):
                continue
            text = normalised(heading)
            for term in self.terms:
                if (rank := term.rank(text)) is not None:
                    ranked.setdefault(term.key, {}).setdefault(rank, []).append(column)
                    break
        return {key: by_rank[min(by_rank)] for key, by_rank in ranked.items()}
