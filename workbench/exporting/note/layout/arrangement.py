"""Which blocks go on turned sheets, and how each table is set there."""

from collections.abc import Sequence
from dataclasses import dataclass

from workbench.exporting.note.blocks import Block, Heading, Paragraph, TableBlock
from workbench.exporting.note.layout.fit import TableLayout, layouts_of

_FEWEST_UPRIGHT = 4  # headings and paragraphs; fewer between two wide tables get no sheet of theirs


@dataclass
class Arranged:
    block: Block
    is_turned: bool = False
    layouts: Sequence[TableLayout] = ()


def arranged(
    blocks: Sequence[Block], width: float, turned_width: float, width_factor: float = 1
) -> list[Arranged]:
    """A table takes smaller type, then a turned sheet, and only then is cut into parts."""
    result = [Arranged(block) for block in blocks]
    for at, each in enumerate(result):
        if not isinstance(each.block, TableBlock):
            continue
        each.layouts = layouts_of(each.block, width, width_factor)
        if len(each.layouts) > 1 and turned_width > width:
            each.is_turned = True
            each.layouts = layouts_of(each.block, turned_width, width_factor)
            for before in _lead_in(result[:at]):
                before.is_turned = True
    return result


def _lead_in(before: Sequence[Arranged]) -> Sequence[Arranged]:
    """The text that turns with a table, so that no sheet holds only a heading or a sentence."""
    text = _last(before, Heading, Paragraph)
    rest = before[: len(before) - len(text)]
    follows_turned = bool(rest) and rest[-1].is_turned
    for at, each in enumerate(text):
        if isinstance(each.block, Heading) and each.block.starts_page:
            return _few_or_headings(text[at:])
    return _few_or_headings(text) if follows_turned else _last(text, Heading)


def _few_or_headings(text: Sequence[Arranged]) -> Sequence[Arranged]:
    return text if len(text) < _FEWEST_UPRIGHT else _last(text, Heading)


def _last(blocks: Sequence[Arranged], *kinds: type) -> Sequence[Arranged]:
    start = len(blocks)
    while start and isinstance(blocks[start - 1].block, kinds):
        start -= 1
    return blocks[start:]
