"""Breaks plain text into lines."""

from workbench.exporting.note.layout.fonts import Face, parts_of, printable, width_of


def wrapped(text: str, size: float, face: Face, width: float) -> list[str]:
    lines = []
    for part in printable(text).split("\n"):
        if width_of(part, size, face) <= width:
            lines.append(part)
            continue
        line = ""
        for word in filter(None, part.split(" ")):
            if line and width_of(f"{line} {word}", size, face) <= width:
                line += " " + word
            else:
                lines += [line] if line else []
                *whole, line = cut_word(word, size, face, width)
                lines += whole
        lines.append(line)
    return lines


def cut_word(word: str, size: float, face: Face, width: float) -> list[str]:
    """A word wider than the line goes on in the next one."""
    if width_of(word, size, face) <= width:
        return [word]
    if len(parts := parts_of(word)) > 1:
        return [piece for part in parts for piece in cut_word(part, size, face, width)]
    pieces, used = [""], 0.0
    for character in word:
        step = width_of(character, size, face)
        if pieces[-1] and used + step > width:
            pieces.append("")
            used = 0
        pieces[-1] += character
        used += step
    return pieces
