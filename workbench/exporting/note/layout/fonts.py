"""The note's typeface and its measurements, with another font for each glyph that it lacks."""

import io
import os
import re
import threading
import unicodedata
from contextlib import suppress
from functools import cache
from importlib import resources
from itertools import groupby
from pathlib import Path
from typing import Literal

from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFError, TTFont

from workbench.common.caches import plain_cache

Face = Literal["Regular", "Bold", "Italic"]

_TIMES_FILES = {"Regular": "times.ttf", "Bold": "timesbd.ttf", "Italic": "timesi.ttf"}
_FALLBACKS = ("STIXGeneral", "DejaVuSerif", "DejaVuSans")
_LINE_END = re.compile(r"\r\n|[\r\v\f\x85\u2028\u2029]")
_UNPRINTABLE = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_HYPHEN = re.compile(r"(?<=[^\W\d]{3}-)(?=[^\W\d]{3})")

SUBSETTING = threading.Lock()
"""Held while a PDF is saved: reportlab reads each font through one shared cursor."""


def printable(text: str) -> str:
    """Control characters, which neither XML nor a font can hold, become spaces."""
    return _UNPRINTABLE.sub(" ", _LINE_END.sub("\n", text))


def parts_of(word: str) -> list[str]:
    """A compound word may be broken after its hyphen, and a part number may not."""
    return _HYPHEN.split(word)


@plain_cache(50_000)
def runs_of(text: str, face: Face) -> tuple[tuple[str, str, float], ...]:
    """Each run's font, its text, and its width at a size of 1."""
    glyphs = (_glyph(character, face) for character in unicodedata.normalize("NFC", text))
    runs = []
    for font, group in groupby(glyphs, lambda glyph: glyph[0]):
        run = "".join(shown for _font, shown in group)
        runs.append((font, run, pdfmetrics.stringWidth(run, font, 1)))
    return tuple(runs)


def width_of(text: str, size: float, face: Face = "Regular") -> float:
    return size * sum(run[2] for run in runs_of(text, face))


def borrowed_glyphs(text: str, face: Face) -> int:
    return sum(len(run) for font, run, _width in runs_of(text, face) if font != font_name(face))


def font_name(face: Face) -> str:
    return _main_font(face).fontName


@cache
def _glyph(character: str, face: Face) -> tuple[str, str]:
    main = _main_font(face)
    if unicodedata.category(character) == "Cf":
        return main.fontName, ""
    if _has(main, character):
        return main.fontName, character
    if character.isspace():
        return main.fontName, " "
    for name in _FALLBACKS:
        if _has(_fallback_font(name), character):
            return name, character
    return main.fontName, f"[U+{ord(character):04X}]"


def _has(font: TTFont, character: str) -> bool:
    return bool(font.face.charToGlyph.get(ord(character)))


@cache
def _main_font(face: Face) -> TTFont:
    name = f"Note-{face}"
    if windows := os.environ.get("WINDIR"):
        with suppress(OSError, TTFError):
            return _registered(name, Path(windows, "Fonts", _TIMES_FILES[face]).read_bytes())
    # Liberation Serif has the widths of Times New Roman, so lines break in the same places.
    file = resources.files("workbench.resources") / "fonts" / f"LiberationSerif-{face}.ttf"
    return _registered(name, file.read_bytes())


@cache
def _fallback_font(name: str) -> TTFont:
    import matplotlib

    folder = Path(matplotlib.get_data_path(), "fonts", "ttf")
    return _registered(name, (folder / f"{name}.ttf").read_bytes())


def _registered(name: str, content: bytes) -> TTFont:
    font = TTFont(name, io.BytesIO(content))
    pdfmetrics.registerFont(font)
    return font
