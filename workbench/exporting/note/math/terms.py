"""What a formula's characters mean: numbers, names, brackets, and sums with their operands.

These are the parts that Word's equations are made of. The PDF sets the same tree.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import groupby
from typing import Literal

from workbench.analyses.core import notation

RELATIONS = frozenset("=≈≠<>≤≥→∈∉|")
SIGNS = frozenset("+−±")
PRODUCTS = frozenset("·×/")
PUNCTUATION = frozenset(",;:")
_OPERATORS = RELATIONS | SIGNS | PRODUCTS | PUNCTUATION
_LARGE = frozenset("∑∏∫")
_CLOSING = {"(": ")", "[": "]", "⌈": "⌉", "⌊": "⌋"}
_SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺"
_SUBSCRIPTS = "₀₁₂₃₄₅₆₇₈₉"
_TO_PLAIN_DIGITS = str.maketrans(_SUPERSCRIPTS + _SUBSCRIPTS, "0123456789−+0123456789")
_TOKEN = re.compile(
    rf"""(?P<number>[0-9]+(?:\xa0[0-9]{{3}})*(?:[.,][0-9]+)?)(?:·10(?P<power>[{_SUPERSCRIPTS}]+))?
    |(?P<above>[{_SUPERSCRIPTS}]+)|(?P<below>[{_SUBSCRIPTS}]+)|(?P<space>\s+)
    |(?P<variable>d[a-z](?![a-z])|[A-Za-z](?![A-Za-z])|[α-ω])
    |[A-Za-z]+|[\u0400-\u04ff]+|.""",
    re.VERBOSE,
)


@dataclass(frozen=True)
class Atom:
    text: str
    kind: Literal["variable", "upright", "operator", "space"] = "upright"


@dataclass(frozen=True)
class Fraction:
    top: "Terms"
    bottom: "Terms"


@dataclass(frozen=True)
class Marked:
    """Under a root sign or an accent."""

    command: str
    inner: "Terms"


@dataclass(frozen=True)
class Scripts:
    base: "Terms"
    below: "Terms" = ()
    above: "Terms" = ()


@dataclass(frozen=True)
class Nary:
    sign: str
    below: "Terms"
    above: "Terms"
    operand: "Terms"


@dataclass(frozen=True)
class Fenced:
    """With no brackets it only holds its terms together, as in 1.2·10⁻⁶."""

    opening: str
    closing: str
    inner: "Terms"


Term = Atom | Fraction | Marked | Scripts | Nary | Fenced
Terms = tuple[Term, ...]


def terms_of(source: str) -> Terms:
    return _terms(notation.parse(source))


def operator_of(term: Term) -> str:
    return term.text if isinstance(term, Atom) and term.kind == "operator" else ""


def _terms(row: notation.Row) -> Terms:
    # Each open bracket starts a level, whose first term is the bracket itself.
    levels: list[list[Term]] = [[]]
    for term in _flat(row):
        level = levels[-1]
        text = operator_of(term)
        opening = operator_of(level[0]) if len(levels) > 1 else ""
        if text in _CLOSING:
            levels.append([term])
        elif text and text == _CLOSING.get(opening):
            levels.pop()
            levels[-1].append(Fenced(opening, text, _with_operands(level[1:])))
        elif isinstance(term, Scripts) and not term.base:
            level.append(_attached(level.pop() if level else Atom(""), term))
        else:
            level.append(term)
    return _with_operands([term for level in levels for term in level])


def _attached(base: Term, scripts: Scripts) -> Term:
    if isinstance(base, Nary) or (
        isinstance(base, Scripts) and not (base.above and scripts.above) and not scripts.below
    ):
        return replace(base, below=scripts.below or base.below, above=scripts.above or base.above)
    if isinstance(base, Fenced) and not base.opening:
        base = Fenced("(", ")", base.inner)  # or the power would seem to be of the ten alone
    return replace(scripts, base=(base,))


def _flat(row: notation.Row) -> Iterator[Term]:
    """Scripts follow their base, since the parser attaches them to its last character only."""
    nodes: list[str | notation.Command | Scripts] = []
    for node in row:
        if isinstance(node, notation.Scripted):
            assert not isinstance(node.base, notation.Scripted)
            nodes += [node.base, Scripts((), _terms(node.below), _terms(node.above))]
        else:
            nodes.append(node)
    for is_text, group in groupby(nodes, lambda node: isinstance(node, str)):
        if is_text:
            yield from map(_token, _TOKEN.finditer("".join(map(str, group))))
        else:
            yield from (_command(n) if isinstance(n, notation.Command) else n for n in group)  # type: ignore[misc]


def _command(command: notation.Command) -> Term:
    first = command.arguments[0]
    if command.name == "frac":
        return Fraction(_terms(first), _terms(command.arguments[1]))
    if command.name != "text":
        return Marked(command.name, _terms(first))
    if all(isinstance(node, str) for node in first):
        return Atom("".join(map(str, first)))
    return Fenced("", "", _terms(first))


def _token(found: re.Match[str]) -> Term:
    text = found[0]
    if found["power"]:
        power = Scripts((Atom("10"),), above=_script(found["power"]))
        return Fenced("", "", (Atom(found["number"]), Atom("·", "operator"), power))
    if found["above"]:
        return Scripts((), above=_script(text))
    if found["below"]:
        return Scripts((), below=_script(text))
    if found["space"]:
        return Atom(" ", "space")
    if found["variable"]:
        return Atom(text, "variable")
    if text in _LARGE:
        return Nary(text, (), (), ())
    is_operator = text in _OPERATORS or text in _CLOSING or text in _CLOSING.values()
    return Atom(text, "operator" if is_operator else "upright")


def _script(text: str) -> Terms:
    return (Atom(text.translate(_TO_PLAIN_DIGITS)),)


def _with_operands(row: list[Term]) -> Terms:
    """The parser keeps no groups, so an operand runs to the next sign or relation."""
    terms = [term for at, term in enumerate(row) if not _is_redundant_space(row, at)]
    for at in reversed(range(len(terms))):
        if isinstance(nary := terms[at], Nary):
            end = at + 1
            while end < len(terms) and not _ends_operand(terms, end):
                end += 1
            terms[at:end] = [replace(nary, operand=tuple(terms[at + 1 : end]))]
    return tuple(terms)


def _ends_operand(terms: list[Term], at: int) -> bool:
    operator = operator_of(terms[at])
    if operator in PRODUCTS:
        return operator == "/" and any(isinstance(term, Nary) for term in terms[at + 1 : at + 2])
    return bool(operator)


def _is_redundant_space(row: list[Term], at: int) -> bool:
    """Operators have their own spacing."""
    if row[at] != Atom(" ", "space"):
        return False
    if at in (0, len(row) - 1) or isinstance(row[at - 1], Nary):
        return True
    if isinstance(following := row[at + 1], Atom) and following.text.startswith(" "):
        return True
    return bool(operator_of(row[at - 1]) or operator_of(row[at + 1]))
