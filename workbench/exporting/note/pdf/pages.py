"""Fills the note's pages with its contents and its text."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from workbench.common.cancellation import checkpoint
from workbench.exporting.note.blocks import Equation, Heading, Note
from workbench.exporting.note.layout import sheets
from workbench.exporting.note.layout.arrangement import arranged
from workbench.exporting.note.layout.sheets import Sheet
from workbench.exporting.note.pdf.items import PageItem, contents_items, page_items


@dataclass
class Page:
    """`items` come with their distances from the top margin."""

    sheet: Sheet
    is_turned: bool
    items: list[tuple[float, PageItem]] = field(default_factory=list)


def pages_of(note: Note, upright: Sheet, may_turn: bool = True) -> list[Page]:
    """All but the title page."""
    turned = sheets.turned(upright, note.pages.frame) if may_turn else upright
    runs: list[tuple[bool, list[PageItem]]] = []
    for each in arranged(note.blocks, upright.text_width, turned.text_width):
        checkpoint()
        if not runs or runs[-1][0] != each.is_turned:
            runs.append((each.is_turned, []))
        items = runs[-1][1]
        if items and isinstance(each.block, Equation) and not (items[-1].gap or items[-1].repeated):
            items[-1] = replace(items[-1], keeps_next=True)
        items += page_items(each, turned if each.is_turned else upright)
    first = upright
    if note.pages.frame:
        first = replace(upright, bottom=upright.bottom + sheets.FIRST_BLOCK - sheets.LATER_BLOCK)
    text: list[Page] = []
    for is_turned, items in runs:
        is_first = not text and not note.pages.contents
        if is_turned and is_first and note.pages.frame:
            text.append(Page(first, False))  # the large title block is on an upright sheet
        sheet = turned if is_turned else upright
        text += _filled(items, first if is_first and not is_turned else sheet, sheet, is_turned)
    if not note.pages.contents:
        return text or [Page(first, False)]

    def contents(numbers: Sequence[int]) -> list[Page]:
        items = contents_items(note.headings, numbers, upright.text_width)
        return list(_filled(items, first, upright, False))

    # Its own length does not depend on the numbers in it.
    before = note.pages.title_page + len(contents([0] * len(note.headings)))
    return contents(heading_pages(text, before)) + text


def heading_pages(pages: Sequence[Page], before: int) -> list[int]:
    """The number of each heading's page, if so many pages come `before` these."""
    return [
        number
        for number, page in enumerate(pages, before + 1)
        for _top, item in page.items
        if item.heading
    ]


def _filled(
    items: Sequence[PageItem], first: Sheet, later: Sheet, is_turned: bool
) -> Iterator[Page]:
    page, used = Page(first, is_turned), 0.0
    for at, item in enumerate(items):
        height = page.sheet.text_height
        needed, end = item.gap + item.box.height, at
        if not (at and items[at - 1].keeps_next):
            while items[end].keeps_next and end + 1 < len(items) and needed < height:
                end += 1
                needed += items[end].gap + items[end].box.height
        is_full = used + needed > height and item.box.height > 0  # a bare gap opens no page
        if page.items and (is_full or _starts_page(item.heading)):
            yield page
            page, used = Page(later, is_turned), 0
        for each in [item] if page.items else [*item.repeated, item]:
            used += each.gap if page.items else 0
            page.items.append((used, each))
            used += each.box.height
    yield page


def _starts_page(heading: Heading | None) -> bool:
    return heading is not None and heading.starts_page
