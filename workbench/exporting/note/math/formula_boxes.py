"""Sets a formula as boxes of vector text. Distances are shares of the type size."""

from workbench.exporting.note.layout.boxes import (
    ASCENT,
    DESCENT,
    Stroke,
    Text,
    TextBox,
    beside,
    overlaid,
    text_box,
)
from workbench.exporting.note.layout.fonts import printable, width_of
from workbench.exporting.note.math.line_breaks import lines_of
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
    terms_of,
)

_AXIS = 0.33  # the height of a minus sign, and so of a fraction's bar
_RULE = 0.045
_SCRIPT = 0.7
_BRACKET_HEIGHT = 0.87
_BRACKET_MIDDLE = 0.26


def formula_lines(source: str, size: float, width: float) -> list[Terms]:
    return lines_of(terms_of(source), lambda terms: formula_box(terms, size).width <= width)


def formula_box(terms: Terms, size: float, is_script: bool = False) -> TextBox:
    boxes = []
    for at, term in enumerate(terms):
        box = _box(term, size, is_script)
        operator = "" if is_script else operator_of(term)
        is_unary = at == 0 or operator_of(terms[at - 1]) not in ("", ")", "]")
        if operator in RELATIONS or operator == "×" or (operator in SIGNS and not is_unary):
            box = _padded(box, 0.24 * size, 0.24 * size)
        elif operator in PUNCTUATION:
            box = _padded(box, 0, 0.3 * size)
        elif operator == "·":
            box = _padded(box, 0.06 * size, 0.06 * size)
        boxes.append(box)
    return beside(boxes)


def _padded(box: TextBox, left: float, right: float) -> TextBox:
    return TextBox(left + box.width + right, box.ascent, box.descent, [(left, 0, box)])


def _box(term: Term, size: float, is_script: bool) -> TextBox:
    def inner(terms: Terms) -> TextBox:
        return formula_box(terms, size, is_script)

    def script(terms: Terms) -> TextBox:
        return formula_box(terms, size * (0.8 if is_script else _SCRIPT), True)

    match term:
        case Atom(text, "variable"):
            # Italic letters extend beyond their widths.
            before, after = (0.14 if text in "fj" else 0.02), (0.15 if text == "f" else 0.05)
            return _padded(text_box(text, size, "Italic"), before * size, after * size)
        case Atom(text):
            return text_box(printable(text).replace("\n", " "), size)
        case Fraction(top, bottom):
            return _fraction(inner(top), inner(bottom), size)
        case Marked("sqrt", terms):
            return _root(inner(terms), size)
        case Marked(command, terms):
            is_low = all(isinstance(t, Atom) and t.text in "acemnprsuvxyzαγημντ" for t in terms)
            return _accented(inner(terms), command, size, is_low)
        case Scripts(base, below, above):
            return _scripted(inner(base), script(below), script(above), size)
        case Nary(sign, below, above, operand):
            large = _large_sign(sign, script(below), script(above), size)
            return beside([_padded(large, 0.08 * size, 0.15 * size), inner(operand)])
        case Fenced(opening, closing, terms):
            box = inner(terms)
            return beside([_bracket(opening, box, size), box, _bracket(closing, box, size)])


def _line(size: float, *points: tuple[float, float]) -> TextBox:
    xs, ys = zip(*points, strict=True)
    return TextBox(max(xs), max(ys), -min(ys), [(0, 0, Stroke(points, _RULE * size))])


def _fraction(top: TextBox, bottom: TextBox, size: float) -> TextBox:
    width, axis, gap = max(top.width, bottom.width) + 0.2 * size, _AXIS * size, 0.14 * size
    box = overlaid(
        ((width - top.width) / 2, axis + gap + top.descent, top),
        (0, 0, _line(size, (0, axis), (width, axis))),
        ((width - bottom.width) / 2, axis - gap - bottom.ascent, bottom),
    )
    return _padded(box, 0.08 * size, 0.08 * size)


def _root(box: TextBox, size: float) -> TextBox:
    top, foot, lead = box.ascent + 0.14 * size, -box.descent, 0.62 * size
    tick = foot + 0.5 * size
    points = (0.04 * size, tick - 0.08 * size), (0.16 * size, tick), (0.34 * size, foot)
    sign = _line(size, *points, (lead - 0.05 * size, top), (lead + box.width + 0.05 * size, top))
    return overlaid((0, 0, sign), (lead, 0, box))


def _accented(box: TextBox, command: str, size: float, is_low: bool) -> TextBox:
    y = (0.47 * size if is_low else box.ascent) + 0.09 * size
    middle = box.width / 2 + (0.03 if is_low else 0.08) * size
    if command == "hat":
        half = 0.16 * size
        mark = _line(size, (middle - half, y), (middle, y + 0.14 * size), (middle + half, y))
    else:
        mark = _line(size, (middle - 0.4 * box.width, y), (middle + 0.4 * box.width, y))
    return overlaid((0, 0, box), (0, 0, mark))


def _scripted(base: TextBox, below: TextBox, above: TextBox, size: float) -> TextBox:
    up = max(base.ascent - 0.3 * size, above.descent + 0.2 * size)
    down = max(base.descent, below.ascent - 0.32 * size) + (0.08 * size if above.width else 0)
    scripts = [(base.width, y, box) for y, box in ((-down, below), (up, above)) if box.width]
    return _padded(overlaid((0, 0, base), *scripts), 0, 0.04 * size)


def _large_sign(sign: str, below: TextBox, above: TextBox, size: float) -> TextBox:
    large = 1.5 * size
    if sign == "∫":
        glyph = TextBox(
            0.45 * large,
            1.3 * size,
            0.6 * size,
            [(2, -0.43 * size, Text(sign, large, stretch=1.25))],
        )
        return _scripted(glyph, below, above, size)
    glyph = TextBox(
        width_of(sign, large), 0.98 * size, 0.42 * size, [(0, -0.08 * size, Text(sign, large))]
    )
    width, gap = max(glyph.width, below.width, above.width), 0.08 * size
    stack = (
        (0.0, glyph),
        (-glyph.descent - gap - below.ascent, below),
        (glyph.ascent + gap + above.descent, above),
    )
    return overlaid(*(((width - box.width) / 2, y, box) for y, box in stack if box.width))


def _bracket(mark: str, content: TextBox, size: float) -> TextBox:
    ascent, descent = max(content.ascent, ASCENT * size), max(content.descent, DESCENT * size)
    if ascent + descent < 1.35 * size:
        return text_box(mark, size)
    wide = 1.25 * size
    stretch = (ascent + descent) / (_BRACKET_HEIGHT * wide)
    y = (ascent - descent) / 2 - _BRACKET_MIDDLE * wide * stretch
    return TextBox(
        width_of(mark, wide), ascent, descent, [(0, y, Text(mark, wide, stretch=stretch))]
    )
