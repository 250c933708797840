"""Breaks a formula that is too wide into lines, and repeats the sign at each break."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from workbench.common.cancellation import checkpoint
from workbench.exporting.note.math.terms import (
    PRODUCTS,
    PUNCTUATION,
    RELATIONS,
    SIGNS,
    Atom,
    Fenced,
    Fraction,
    Marked,
    Nary,
    Scripts,
    Term,
    Terms,
    operator_of,
)

Fits = Callable[[Terms], bool]

_BREAKS = (RELATIONS - {"|"}, SIGNS | PUNCTUATION, PRODUCTS)  # the best first
_EQUALS = Atom("=", "operator")
_TIMES = Atom("×", "operator")


def lines_of(terms: Terms, fits: Fits) -> list[Terms]:
    if fits(terms):
        return [terms]

    def fits_with_signs(part: Terms) -> bool:
        return fits((*part, _EQUALS))

    def fits_alone(part: Terms) -> bool:
        return fits((_EQUALS, *part, _EQUALS))

    lines: list[Terms] = []
    line: Terms = ()
    for piece in _pieces(_breakable(terms, fits_alone), fits_with_signs, 0):
        checkpoint()
        if not line or fits_with_signs(line + piece):
            line += piece
            continue
        operator = operator_of(piece[0])
        if operator in PUNCTUATION:
            lines.append((*line, piece[0]))
            line = piece[1:]
        elif operator in RELATIONS | SIGNS | PRODUCTS:
            sign = _TIMES if operator == "·" else piece[0]
            lines.append((*line, sign))
            line = (sign, *piece[1:])
        else:
            lines.append(line)
            line = piece
    return [*lines, line] if line else lines


def _pieces(terms: Terms, fits: Fits, rank: int) -> Iterator[Terms]:
    if fits(terms):
        yield terms
    elif rank == len(_BREAKS):
        # An operator stays with the term that follows it, if there is room.
        for piece in _cut(terms, lambda at: not operator_of(terms[at - 1])):
            yield from [piece] if fits(piece) else ((term,) for term in piece)
    else:

        def is_break(at: int) -> bool:
            before = operator_of(terms[at - 1])
            return operator_of(terms[at]) in _BREAKS[rank] and before in ("", ")", "]")

        for piece in _cut(terms, is_break):
            yield from _pieces(piece, fits, rank + 1)


def _cut(terms: Terms, is_break: Callable[[int], bool]) -> Iterator[Terms]:
    starts = [0, *filter(is_break, range(1, len(terms)))]
    for start, end in zip(starts, [*starts[1:], len(terms)], strict=True):
        yield terms[start:end]


def _breakable(terms: Terms, fits: Fits) -> Terms:
    """Whatever is wider than a line is rewritten as a row, which can be broken."""
    row: list[Term] = []
    for at, term in enumerate(terms):
        # A function's name must not be left on the line above its bracket.
        is_argument = at > 0 and isinstance(term, Fenced) and not operator_of(terms[at - 1])
        if fits(terms[at - is_argument : at + 1]):
            row.append(term)
        elif isinstance(term, Fraction) and at and operator_of(terms[at - 1]) == "/":
            row += _as_row(Fenced("(", ")", (term,)), fits)
        else:
            row += _as_row(term, fits)
    return tuple(row)


def _as_row(term: Term, fits: Fits) -> Terms:
    match term:
        case Fenced(opening, closing, inner):
            row = _breakable(inner, fits)
            return (Atom(opening, "operator"), *row, Atom(closing, "operator")) if opening else row
        case Fraction(top, bottom):
            return _breakable((_bracketed(top), Atom("/", "operator"), _bracketed(bottom)), fits)
        case Nary(operand=operand) if operand:
            first, *rest = _breakable(operand, fits)
            return (replace(term, operand=(first,)), *rest)
        case Scripts(base=(base,)):
            *rest, last = _as_row(base, fits)
            return (*rest, replace(term, base=(last,)))
        case Marked("sqrt", inner):
            return _breakable((Scripts((Fenced("(", ")", inner),), above=(Atom("1/2"),)),), fits)
        case Atom(text, "upright") if " " in text.strip():
            return tuple(Atom(word + " ") for word in text.split())
    return (term,)


def _bracketed(terms: Terms) -> Term:
    return terms[0] if len(terms) == 1 and isinstance(terms[0], Atom) else Fenced("(", ")", terms)
