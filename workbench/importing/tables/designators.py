"""The positions that a cell of designators lists: R1, R2; R1-R4; R1–4; C1…C5; C  2."""

import re
from collections.abc import Mapping, Sequence

from workbench.importing.formats.cells import Cell, SheetRow

_LONGEST_RANGE = 10_000
_DASH = re.compile(r"\s*(?:\.{2,}|[-‐‑–—−…÷~])+\s*")
_GAP_AFTER_LETTERS = re.compile(r"(?<![\w$])([^\W\d_]{1,4})\s+(?=\d+(?![\w.]))")
_ONE = re.compile(r"(\d{0,3}[^\W\d_]{1,8}[_$]?)(\d{1,6})(?:[^\W\d]\w{0,12}|\.\d{1,2})?\**")
_RANGE = re.compile(r"(.*[^\d-])?(\d{1,6})\**-(.*[^\d-])?(\d{1,6})\**")
_LOOK_ALIKES = str.maketrans("АВСЕНКМОРТХ", "ABCEHKMOPTX")


def positions(text: str) -> list[str] | None:
    """Each position once for each time it is listed. None if the text is no such list."""
    text = re.sub(r"\([^()]*\)", " ", text).upper().translate(_LOOK_ALIKES)
    text = _DASH.sub("-", _GAP_AFTER_LETTERS.sub(r"\1", " ".join(text.split())))
    found: list[str] = []
    prefix = ""
    for group in re.split("[,;]", text):
        words = group.split()
        for word in words:
            span = _RANGE.fullmatch(word)
            if span and (start := span[1] or prefix) and span[3] in (None, start):
                prefix, first, last = start, int(span[2]), int(span[4])
                if not 0 < last - first < _LONGEST_RANGE - len(found):
                    return None
                found += [f"{prefix}{number}" for number in range(first, last + 1)]
            elif word.isdecimal() and prefix:
                found.append(prefix + word)
            elif one := _ONE.fullmatch(word):
                prefix = one[1]
                found.append(word)
            elif _is_free_name(word, is_alone=len(words) == 1):
                found.append(word)
            else:
                return None
    return found or None


def _is_free_name(word: str, is_alone: bool) -> bool:
    """A board may call a part LED, REF** or PWR_SW1, but R1-C4 and R1-R4-R6 are slips."""
    if word.startswith("-") or word.endswith("-") or re.search(r"\d-\D*\d", word):
        return False
    return bool(re.search(r"[^\W\d]", word) and (is_alone or re.search(r"[\d_*]", word)))


def looks_like_designators(text: str) -> bool:
    """Whether the text lists positions, and begins with letters and a number."""
    listed = positions(text)
    return bool(listed and _ONE.fullmatch(listed[0]))


def with_positions(row: SheetRow, columns: Mapping[str, int], kept: Sequence[str]) -> SheetRow:
    """The row with only these designators, and their number as its quantity."""
    cells = {**row.cells, columns["designators"]: Cell(", ".join(kept))}
    if "quantity" in columns:
        cells[columns["quantity"]] = Cell(str(len(kept)))
    return row._replace(cells=cells)
