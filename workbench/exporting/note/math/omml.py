"""Formulas as Word's own equations (Office Math Markup Language)."""

from html import escape

from workbench.exporting.note.layout.fonts import printable
from workbench.exporting.note.math.terms import (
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

_FONT = '<w:rPr><w:rFonts w:ascii="Cambria Math" w:hAnsi="Cambria Math"/><w:noProof/></w:rPr>'
_ACCENTS = {"hat": "\N{COMBINING CIRCUMFLEX ACCENT}", "bar": "\N{COMBINING OVERLINE}"}
_ZERO_WIDTH = Atom("\N{ZERO WIDTH SPACE}")
# LibreOffice reads any other sign as its own markup, unless it is marked as plain text.
_MATH_OPERATORS = (RELATIONS | SIGNS | set("·×")) - {"|"}


def omml_of(terms: Terms) -> str:
    return f"<m:oMath>{_row(terms)}</m:oMath>"


def _row(terms: Terms) -> str:
    # An empty slot shows as a dotted box, and a sign that lacks an operand as an error.
    if not terms or operator_of(terms[-1]) in _MATH_OPERATORS:
        terms = (*terms, _ZERO_WIDTH)
    if operator_of(terms[0]) in _MATH_OPERATORS - SIGNS:
        terms = (_ZERO_WIDTH, *terms)
    return "".join(map(_term, terms))


def _slot(tag: str, terms: Terms) -> str:
    return f"<m:{tag}>{_row(terms)}</m:{tag}>"


def _centred(terms: Terms) -> Terms:
    """LibreOffice pushes a numerator or denominator to the left if it starts with plain text."""
    first = terms[0] if terms else _ZERO_WIDTH
    while isinstance(first, Fenced) and not first.opening and first.inner:
        first = first.inner[0]
    if not isinstance(first, Atom) or first.kind != "upright" or _is_math_text(first):
        return terms
    return (Atom(_ZERO_WIDTH.text, "variable"), *terms)


def _is_math_text(atom: Atom) -> bool:
    is_whole = atom.text.isascii() and atom.text.isdigit()
    return is_whole or atom.kind == "variable" or operator_of(atom) in _MATH_OPERATORS


def _term(term: Term) -> str:
    match term:
        case Atom():
            return _run(term)
        case Fraction(top, bottom):
            return f"<m:f>{_slot('num', _centred(top))}{_slot('den', _centred(bottom))}</m:f>"
        case Marked("sqrt", inner):
            degree = '<m:radPr><m:degHide m:val="1"/></m:radPr><m:deg/>'
            return f"<m:rad>{degree}{_slot('e', inner)}</m:rad>"
        case Marked(command, inner):
            accent = f'<m:accPr><m:chr m:val="{_ACCENTS[command]}"/></m:accPr>'
            return f"<m:acc>{accent}{_slot('e', inner)}</m:acc>"
        case Scripts(base, below, above):
            if not below and not above:
                return _row(base)
            tag = "s" + "Sub" * bool(below) + "Sup" * bool(above)
            scripts = (_slot(name, row) for name, row in (("sub", below), ("sup", above)) if row)
            return f"<m:{tag}>{_slot('e', base)}{''.join(scripts)}</m:{tag}>"
        case Nary():
            return _nary(term)
        case Fenced(opening, closing, inner):
            if not opening:
                return _row(inner)
            marks = f'<m:dPr><m:begChr m:val="{opening}"/><m:endChr m:val="{closing}"/></m:dPr>'
            return f"<m:d>{marks}{_slot('e', inner)}</m:d>"


def _nary(nary: Nary) -> str:
    place = "subSup" if nary.sign == "∫" else "undOvr"
    properties = f'<m:chr m:val="{nary.sign}"/><m:limLoc m:val="{place}"/>'
    limits = ""
    for tag, row in (("sub", nary.below), ("sup", nary.above)):
        properties += "" if row else f'<m:{tag}Hide m:val="1"/>'
        limits += _slot(tag, row) if row else f"<m:{tag}/>"
    return f"<m:nary><m:naryPr>{properties}</m:naryPr>{limits}{_slot('e', nary.operand)}</m:nary>"


def _run(atom: Atom) -> str:
    """Plain text is upright, and Word puts no gap after a comma in it."""
    text = printable(atom.text).replace("\n", " ").replace('"', "”") or _ZERO_WIDTH.text
    if operator_of(atom) in PUNCTUATION:
        text += " "
    elif operator_of(atom) == "|":
        text = " | "
    elif operator_of(atom) == "·":
        text = "\N{DOT OPERATOR}"
    plain = "" if _is_math_text(atom) else "<m:rPr><m:nor/></m:rPr>"
    return f'<m:r>{plain}{_FONT}<m:t xml:space="preserve">{escape(text, quote=False)}</m:t></m:r>'
