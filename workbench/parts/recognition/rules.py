"""The rules of recognition, read from their file and indexed for matching."""

import re
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from importlib import resources
from typing import Literal, NamedTuple

from workbench.parts.classes import PartClass

Certainty = Literal["sure", "likely", "guess"]

_FOLDING = str.maketrans("авекмнорстухії–—−‑’ʼ`", "abekmhopctyxii----'''")
_SERIES = "(?:[кэ]?[рмфсан]?|б)[1-9]#{2,3}"
# The characters that every match of a pattern begins with.
_FIXED_START = re.compile(r"(?:[^\W_](?![?*{]))*")


def folded(text: str) -> str:
    """In lower case, with the Cyrillic letters that look like Latin ones made Latin."""
    return text.lower().translate(_FOLDING)


@dataclass(frozen=True)
class Family:
    kinds: tuple[str, ...]
    part_class: PartClass
    usual: str | None
    at_best: Certainty


@dataclass(frozen=True, slots=True, eq=False)
class Meaning:
    families: Mapping[str, str | None]  # the likeliest first, each with its kind if that is told
    marks: frozenset[str]


class Refinement(NamedTuple):
    marks: frozenset[str]
    kind: str
    is_sure: bool


class Patterns:
    """Finds the pattern that a text begins with. The rules' file says which of two wins."""

    def __init__(self, rules: list[tuple[str, Meaning]], end: str = "") -> None:
        self._rules = sorted(
            ((_fixed_start(pattern), pattern, meaning) for pattern, meaning in rules),
            key=lambda rule: (-len(rule[0]), -len(rule[1])),
        )
        self.meanings = [meaning for _pattern, meaning in rules]
        self._end = end
        self._by_initial: dict[str, tuple[re.Pattern[str], list[Meaning]]] = {}

    def meaning(self, text: str) -> Meaning | None:
        for initial in (text[0], ""):
            expression, meanings = self._by_initial.get(initial) or self._compile(initial)
            if (found := expression.match(text)) and found.lastindex:
                return meanings[found.lastindex - 1]
        return None

    def _compile(self, initial: str) -> tuple[re.Pattern[str], list[Meaning]]:
        rules = [rule for rule in self._rules if rule[0][:1] == initial]
        # A group at the end of a branch, not round it, lets `re` skip the branch at once.
        branches = "|".join(f"{pattern}{self._end}()" for _start, pattern, _meaning in rules)
        self._by_initial[initial] = re.compile(branches), [rule[2] for rule in rules]
        return self._by_initial[initial]


def _fixed_start(pattern: str) -> str:
    found = _FIXED_START.match(pattern)
    return found[0] if found else ""


class Rules:
    def __init__(self, text: str) -> None:
        data = tomllib.loads(text)
        self.families: dict[str, Family] = {
            name: Family(
                tuple(each["kinds"].split()),
                each.get("class", "other"),
                each.get("usual"),
                each.get("at_best", "likely"),
            )
            for name, each in data["families"].items()
        }
        self.refinements: dict[str, list[Refinement]] = {}
        for key, kind in data["refinements"].items():
            rule = Refinement(self._meaning(key).marks, kind.rstrip("?"), "?" not in kind)
            self.refinements.setdefault(key.split()[0], []).append(rule)
        self.designators = {
            letters: self._meaning(key)
            for key, listed in data["designators"].items()
            for letters in listed.split()
        }
        self.types = Patterns(self._rules(data["types"]))
        self.values = Patterns(self._rules(data["values"]), "$")
        self.words = Patterns(self._rules(data["words"]), "$")
        self.packages = Patterns(self._rules(data["packages"]), "$")

    def family_of(self, kind: str) -> str:
        return next(name for name, each in self.families.items() if kind.startswith(each.kinds))

    def _meaning(self, key: str) -> Meaning:
        words = key.replace(",", " ").split()
        families: dict[str, str | None] = {}
        for word in words:
            if word in self.families:
                families[word] = None
            elif not word.startswith("+"):
                families[self.family_of(word)] = word
        return Meaning(families, frozenset(word[1:] for word in words if word.startswith("+")))

    def _rules(self, section: Mapping[str, str]) -> list[tuple[str, Meaning]]:
        rules = []
        for key, listed in section.items():
            meaning = self._meaning(key)
            for pattern in listed.split():
                if pattern.startswith("@"):
                    pattern = f"{_SERIES}{pattern[1:]}#"
                rules.append((folded(pattern).replace("#", r"\d").replace("~", r"[^_]*"), meaning))
        return rules


@cache
def rules() -> Rules:
    file = resources.files("workbench.resources") / "reference" / "recognition.toml"
    return Rules(file.read_text("utf-8"))
