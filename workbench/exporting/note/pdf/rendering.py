"""A PDF's pages as pixels. Any thread may call it."""

import threading
from contextlib import closing
from typing import NamedTuple

import pypdfium2

# PDFium may not be entered by two threads at once. So each object is closed here, under the lock,
# and none is left to the garbage collector.
_ONE_AT_A_TIME = threading.Lock()


class Pixels(NamedTuple):
    """One byte of grey for each pixel, and `stride` bytes to a line."""

    data: bytes
    width: int
    height: int
    stride: int


def page_sizes(pdf: bytes) -> list[tuple[float, float]]:
    """In points."""
    with _ONE_AT_A_TIME, closing(pypdfium2.PdfDocument(pdf)) as document:
        return [document.get_page_size(at) for at in range(len(document))]


def page_pixels(pdf: bytes, index: int, pixels_a_point: float) -> Pixels:
    with (
        _ONE_AT_A_TIME,
        closing(pypdfium2.PdfDocument(pdf)) as document,
        closing(document[index]) as page,
        closing(page.render(scale=pixels_a_point, grayscale=True)) as bitmap,
    ):
        return Pixels(bytes(bitmap.buffer), bitmap.width, bitmap.height, bitmap.stride)
