"""Bytes to text, in the encodings that Windows and older Cyrillic programs write."""

import codecs
import re

from workbench.common.errors import InputError
from workbench.common.i18n import _
from workbench.importing.formats.cells import located

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CYRILLIC_PAGES = ("Windows-1251", "KOI8-U", "CP866")
_WESTERN_PAGE = "Windows-1252"
# Letter pairs that are frequent in Ukrainian and Russian, and rare once a wrong page shuffles them.
_COMMON_PAIRS = re.compile("ст|ен|ов|но|ни|на|ра|ко|то|ор|ре|ер|ан|ро|те|ат|ві|ід|ні|ль|ка|ме|ти")
_CONTROLS = re.compile(r"[\x00-\x08\x0e-\x19\x1b]")
_SAMPLE = 65536


def decode(data: bytes, file: str) -> tuple[str, str]:
    """The text, and the name of its code page if that had to be judged from the letters."""
    proven = _proven_encoding(data)
    guessed = ""
    try:
        text = data.decode(proven or "utf-8")
    except UnicodeDecodeError as error:
        if proven or _is_mostly_utf8(data[:_SAMPLE]):
            cause = _("The text is damaged or mixes encodings near line {line}.")
            line = data.count(b"\n", 0, error.start) + 1
            raise InputError(located(file, cause.format(line=line))) from error
        guessed = likeliest_page(data)
        text = data.decode(guessed, "replace")
    # Old programs end a file with Ctrl-Z or pad it with zeros.
    text = text.rstrip("\x1a\x00").replace("\ufeff", "")
    if _CONTROLS.search(text):
        raise InputError(located(file, _("The file is neither a text table nor a workbook.")))
    return text, guessed


def _proven_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # In UTF-16 the high byte is 0 for digits and Latin letters, and 4 for Cyrillic ones.
    for start, encoding in ((1, "utf-16-le"), (0, "utf-16-be")):
        high = data[start:_SAMPLE:2]
        if high.count(0) + high.count(4) > 0.7 * len(high):
            return encoding
    return None


def _is_mostly_utf8(sample: bytes) -> bool:
    text = sample.decode("utf-8", "replace")
    broken = text.count("\ufffd")
    return sum(not letter.isascii() for letter in text) - broken > 2 * broken


def likeliest_page(data: bytes) -> str:
    sample = data[:_SAMPLE]

    def score(page: str) -> int:
        return len(_COMMON_PAIRS.findall(sample.decode(page, "replace").lower()))

    best = max(_CYRILLIC_PAGES, key=score)
    # Western letters such as µ and é stand alone among ASCII ones; Cyrillic ones make words.
    return best if score(best) or re.search(rb"[\xc0-\xff]{2}", sample) else _WESTERN_PAGE
