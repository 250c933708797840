"""The lettering of pictures."""

import textwrap
from functools import cache
from pathlib import Path

import matplotlib
from matplotlib.font_manager import FontProperties, get_font
from matplotlib.textpath import text_to_path

FONT = "DejaVu Sans"  # comes with matplotlib, and has Cyrillic, Greek and the mathematical signs
FONT_SIZE = 9.0
POINTS_AN_INCH = 72
PAGE_WIDTH = 16 / 2.54  # inches


@cache
def _letters() -> frozenset[int]:
    file = Path(matplotlib.get_data_path()) / "fonts" / "ttf" / "DejaVuSans.ttf"
    return frozenset(get_font(file).get_charmap())


def drawable(text: str) -> str:
    """The text on one line, with a visible sign for each character that the font lacks."""
    letters = _letters()
    return "".join(
        letter if ord(letter) in letters else " " if letter.isspace() else "\ufffd"
        for letter in text
    )


def wrapped(text: str, width: int, most_lines: int = 3) -> str:
    return "\n".join(textwrap.wrap(drawable(text), width, max_lines=most_lines, placeholder="…"))


def clipped(text: str, length: int) -> str:
    return drawable(text if len(text) <= length else text[: length - 1] + "…")


def width_of(text: str, size: float = FONT_SIZE) -> float:
    """The width of the text's longest line, in points."""
    font = FontProperties(family=FONT, size=size)
    return max(
        float(text_to_path.get_text_width_height_descent(line, font, ismath=False)[0])
        for line in text.split("\n")
    )
