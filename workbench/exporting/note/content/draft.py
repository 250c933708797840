"""A note being written: its blocks, and the numbers of its headings, tables and formulas."""

import re
from collections import Counter
from collections.abc import Iterable

from workbench.analyses.core.chart import Chart, Diagram
from workbench.analyses.core.notation import SYMBOLS_IN_TEXT, with_one_stop
from workbench.analyses.core.section import Formula, Table
from workbench.common.cancellation import checkpoint
from workbench.common.i18n import _, current_language
from workbench.exporting.note.blocks import (
    Block,
    Equation,
    Heading,
    Math,
    NumberedCaption,
    Paragraph,
    Picture,
    TableBlock,
)
from workbench.exporting.note.content.tables import excerpt, is_worded, worded

_APPENDIX_LETTERS = {"uk": "\N{CYRILLIC CAPITAL LETTER A}БВ"}
# A line may not part a number from its sign, nor from the word that refers to it.
_UNBREAKABLE = re.compile(r"(?<=\d) (?=%)|(?<=[≥≤№]) | (?=\(?\w+\.\d+(–\w+\.\d+)?(\)|\.$|\. ))")
_DOTS_AN_INCH = 200

Pictures = dict[tuple[int, str], tuple[Chart | Diagram, bytes]]


class Draft:
    def __init__(self, number: int, pictures: Pictures | None = None) -> None:
        """`pictures` may be shared by drafts of the same sections, so that each is drawn once."""
        self._pictures = {} if pictures is None else pictures
        self.blocks: list[Block] = []
        self._prefix = f"{number}."
        self._counts: Counter[str] = Counter()
        self._appendices = 0
        self._formulas: dict[object, str] = {}
        self._meanings: dict[str, str] = {}

    def _next(self, what: str) -> int:
        self._counts[what] += 1
        return self._counts[what]

    def chapter(self, title: str) -> str:
        number = f"{self._prefix}{self._next('chapter')}"
        self._counts["clause"] = 0
        self.blocks.append(Heading(2, number, title))
        return number

    def clause(self, title: str) -> None:
        number = f"{self._prefix}{self._counts['chapter']}.{self._next('clause')}"
        self.blocks.append(Heading(3, number, title))

    def appendix(self, title: str) -> None:
        letter = _APPENDIX_LETTERS.get(current_language(), "ABC")[self._appendices]
        self._appendices += 1
        self._prefix, self._counts = f"{letter}.", Counter()
        text = _("Appendix {letter}. {title}").format(letter=letter, title=title)
        self.blocks.append(Heading(1, "", text, starts_page=True))

    def say(self, *sentences: str, is_bold: bool = False) -> None:
        if text := " ".join(filter(None, sentences)):
            self.blocks.append(Paragraph(_pieces(text), is_bold=is_bold))

    def items(self, lead: str, texts: Iterable[str]) -> None:
        """A list after its leading sentence; nothing if the list is empty."""
        if listed := list(dict.fromkeys(texts)):
            self.say(lead)
            self.blocks += [Paragraph(_pieces(text), "item") for text in listed]

    def formula(self, label: str, formula: Formula) -> None:
        """Leads in to a result. A formula is displayed once, and referred to afterwards."""
        key = (formula.symbols, *formula.legend.items())
        is_new = key not in self._formulas
        if is_new:
            self._formulas[key] = f"{self._prefix}{self._next('formula')}"
        number = self._formulas[key]
        self.say(_("{label}, by formula ({number}):").format(label=label, number=number))
        if is_new:
            self.blocks.append(Equation(formula.symbols, number))
            self._explain(formula)

    def _explain(self, formula: Formula) -> None:
        """A symbol keeps the meaning that it was last given, so only the others are listed."""
        new = [pair for pair in formula.meanings if pair not in self._meanings.items()]
        self._meanings.update(new)
        for at, (symbol, meaning) in enumerate(new):
            lead = [] if at else [_("where") + " "]
            end = "." if at == len(new) - 1 else ";"
            self.blocks.append(Paragraph([*lead, Math(symbol), f" – {meaning}{end}"], "legend"))

    def table(self, table: Table, *, is_whole: bool = False, is_typed: bool = False) -> None:
        """`is_typed` keeps every digit, as inputs need."""
        if not table.rows:
            return
        shown = table if is_whole else excerpt(table)
        headings, rows = worded(shown, is_typed)
        caption = NumberedCaption(_("Table"), self._prefix, self._next("table"), table.title)
        text = _("{title}: see table {first}.")
        cut = _("Rows shown: {shown} of {total}. The study's workbook holds them all.")
        is_cut = len(shown.rows) < len(table.rows)
        self.say(
            text.format(title=table.title, first=f"{caption.prefix}{caption.count}"),
            cut.format(shown=len(shown.rows), total=len(table.rows)) if is_cut else "",
        )
        unbroken = [_unbroken(heading) for heading in headings]
        marked = sorted(shown.marked)
        self.blocks.append(TableBlock(caption, unbroken, rows, is_worded(shown), marked))

    def figure(self, picture: Chart | Diagram) -> None:
        from workbench.exporting.pictures.images import chart_image, diagram_image  # slow to import

        checkpoint()
        # The picture is kept beside its image, so that no other can come to have its id.
        key = id(picture.curves if isinstance(picture, Chart) else picture), picture.title
        if key not in self._pictures:
            self._pictures[key] = (
                picture,
                (
                    chart_image(picture, "png", False, monochrome=True, dots_an_inch=_DOTS_AN_INCH)
                    if isinstance(picture, Chart)
                    else diagram_image(picture, "png", monochrome=True, dots_an_inch=_DOTS_AN_INCH)
                ),
            )
        caption = NumberedCaption(_("Figure"), self._prefix, self._next("figure"), picture.title)
        number = f"{caption.prefix}{caption.count}"
        self.say(_("{title}: see figure {number}.").format(title=picture.title, number=number))
        self.blocks.append(Picture(caption, self._pictures[key][1]))


def _unbroken(text: str) -> str:
    return _UNBREAKABLE.sub("\N{NO-BREAK SPACE}", text)


def _pieces(text: str) -> list[str | Math]:
    split = SYMBOLS_IN_TEXT.split(with_one_stop(_unbroken(text)))
    return [Math(piece) if at % 2 else piece for at, piece in enumerate(split) if piece]
