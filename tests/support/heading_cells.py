"""Finds the words that a note's heading cells are too narrow for."""

import re
from functools import cache
from importlib import resources

import docx
import pypdfium2
from PIL import ImageFont

_PADDING = 8


@cache
def _bold():
    file = resources.files("workbench.resources") / "fonts" / "LiberationSerif-Bold.ttf"
    return ImageFont.truetype(str(file), 1000, layout_engine=ImageFont.Layout.BASIC)


def broken_headings(word_file, pdf_file):
    """Those too wide for their cells in Word, and those that the PDF does not hold whole."""
    with pypdfium2.PdfDocument(pdf_file) as pdf:
        printed = " ".join(page.get_textpage().get_text_range() for page in pdf)
    broken = []
    for cell in docx.Document(word_file).element.xpath("//w:tr[w:trPr/w:tblHeader]/w:tc"):
        size = int(next(iter(cell.xpath(".//w:sz/@w:val")), 24)) / 2
        for word in re.split("[ -]", " ".join(cell.xpath(".//w:t/text()"))):
            is_wide = _bold().getlength(word) * size / 1000 > cell.width.pt - _PADDING
            if is_wide or any(each not in printed for each in re.findall(r"[^\W\d]{4,}", word)):
                broken.append(word)
    return broken
