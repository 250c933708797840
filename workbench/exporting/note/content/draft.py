"""A note being written: its blocks, and the numbers of its headings, tables and formulas."""

import math
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import groupby
from string import Formatter

from workbench.analyses.core.chart import Chart, Diagram
from workbench.analyses.core.narration import Passage, Said, Shown, Symbols, Worked, can_be_redone
from workbench.analyses.core.notation import SYMBOLS_IN_TEXT, as_text, with_one_stop, words
from workbench.analyses.core.section import Formula, Table, Value
from workbench.common.cancellation import checkpoint
from workbench.common.i18n import _, current_language
from workbench.common.measures import HOURS, PIECES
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
from workbench.exporting.note.content.tables import (
    excerpt,
    is_worded,
    without_empty_columns,
    worded,
)
from workbench.exporting.note.content.wording import result_text, standing
from workbench.exporting.presentation import value_text

_APPENDIX_LETTERS = {"uk": "\N{CYRILLIC CAPITAL LETTER A}БВГДЕЖ"}
# A line may not part a number from its sign, nor from the word that refers to it.
_UNBREAKABLE = re.compile(r"(?<=\d) (?=[%±])|(?<=[≥≤№±]) | (?=\(?\w+\.\d+(–\w+\.\d+)?(\)|\.$|\. ))")
_DOTS_AN_INCH = 200
# A formula and its numbers that are longer than this as plain text take a line each.
_LETTERS_IN_A_LINE = 72
_LETTERS_WITH_FRACTIONS = 84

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
        self._open: list[str | Math] = []  # the paragraph that is being written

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
        letter = _APPENDIX_LETTERS.get(current_language(), "ABCDEFG")[self._appendices]
        self._appendices += 1
        self._prefix, self._counts = f"{letter}.", Counter()
        self._formulas, self._meanings = {}, {}
        text = _("Appendix {letter}. {title}").format(letter=letter, title=title)
        self.blocks.append(Heading(1, "", text, starts_page=True))

    def say(self, *sentences: str, is_bold: bool = False) -> None:
        if text := " ".join(filter(None, sentences)):
            self.blocks.append(Paragraph(_pieces([text]), is_bold=is_bold))

    def say_typed(self, text: str) -> None:
        """The user's own words, a paragraph for each line."""
        self.blocks += [Paragraph([line]) for line in typed_lines(text)]

    def items(self, lead: str, texts: Iterable[str]) -> None:
        """A list after its leading sentence; nothing if the list is empty."""
        if listed := list(dict.fromkeys(texts)):
            self.say(lead)
            self.blocks += [Paragraph(_pieces([text]), "item") for text in listed]

    def tell(self, passages: Iterable[Passage]) -> None:
        for passage in passages:
            match passage:
                case None:
                    self._end_paragraph()
                case Worked():
                    self._work_out(passage.value, passage.subject or _named(passage.value))
                case Shown():
                    self._show(passage)
                case _:
                    self._add(passage)
        self._end_paragraph()

    def _add(self, said: str | Said, reference: str = "") -> None:
        """`reference` goes in brackets before the sentence's full stop."""
        pieces = [said] if isinstance(said, str) else list(_filled(said))
        if not any(pieces):
            return
        if reference:
            last = pieces.pop() if isinstance(pieces[-1], str) else ""
            assert isinstance(last, str)
            before = "".join(each for each in pieces if isinstance(each, str)) + last
            pieces.append(f"{_without_stop(last, before)} ({reference}).")
        self._open += [" ", *pieces] if self._open else pieces
        for field in () if isinstance(said, str) else said.fields.values():
            if isinstance(field, Value):
                self._add(standing(field))

    def _end_paragraph(self) -> None:
        if self._open:
            self.blocks.append(Paragraph(_pieces(self._open)))
        self._open = []

    def _work_out(self, value: Value, subject: str) -> None:
        """The numbers are put in only where a checker can redo them. A formula is shown once."""
        formula = value.formula
        equals = _equals_at(formula.symbols) if formula else None
        if formula is None or not (equals or can_be_redone(formula)):
            self._add(Said(_("{subject} is {result}."), subject=subject, result=value))
            return
        key = (formula.symbols, *formula.legend.items())
        is_new = key not in self._formulas
        if is_new:
            self._formulas[key] = f"{self._prefix}{self._next('formula')}"
        number, left = self._formulas[key], formula.symbols[:equals].strip()
        is_finite = value.number is not None and math.isfinite(value.number)
        if can_be_redone(formula) and is_finite:
            result = value_text(value)
            sign, figure = ("≈", result[1:].strip()) if result.startswith("≈") else ("=", result)
            rest = f" = {formula.with_numbers} {sign} {words(figure)}"
            text = _("{subject} is") if is_new else _("{subject}, by formula ({number}), is")
            shown = [Equation(formula.symbols + rest, number) if is_new else Equation(left + rest)]
            room = _LETTERS_WITH_FRACTIONS if r"\frac" in rest else _LETTERS_IN_A_LINE
            if is_new and len(as_text(shown[0].source)) > room:
                shown = [Equation(formula.symbols, number), Equation(left + rest)]
        elif is_new:
            text = _("{subject} is {result}, as follows from the equation")
            shown = [Equation(formula.symbols, number)]
        else:
            text, shown = _("{subject} is {result}, as follows from equation ({number})."), []
        self._add(text.format(subject=subject, number=number, result=result_text(value)))
        if shown:
            self._end_paragraph()
            self.blocks += shown
        if is_new:
            self._explain(formula)
        self._add(standing(value))
        if shown and value.requirement:
            self._end_paragraph()

    def _explain(self, formula: Formula) -> None:
        """A symbol keeps the meaning that it was last given, so only the others are listed."""
        new = [pair for pair in formula.meanings if pair not in self._meanings.items()]
        self._meanings.update(new)
        for at, (symbol, meaning) in enumerate(new):
            lead = [] if at else [_("where") + " "]
            end = "." if at == len(new) - 1 else ";"
            self.blocks.append(Paragraph([*lead, Math(symbol), f" – {meaning}{end}"], "legend"))

    def _show(self, shown: Shown) -> None:
        what, cut = shown.what, ""
        block: TableBlock | Picture
        if not isinstance(what, Table):
            block, text = self._picture(what), _("figure {number}")
            if isinstance(what, Chart) and any(curve.is_pinned for curve in what.curves):
                cut = _("The pinned curves are for comparison, and are not results of this study.")
        elif what.rows:
            kept = without_empty_columns(what if shown.is_whole else excerpt(what))
            block, text = self._table(kept, shown.is_typed), _("table {number}")
            if len(kept.rows) < len(what.rows):
                cut = _("Rows shown: {shown} of {total}. The study's workbook holds them all.")
                cut = cut.format(shown=len(kept.rows), total=len(what.rows))
        else:
            return
        self._add(shown.lead, text.format(number=f"{block.caption.prefix}{block.caption.count}"))
        self._add(cut)
        self._end_paragraph()
        self.blocks.append(block)

    def _table(self, table: Table, is_typed: bool) -> TableBlock:
        headings, rows = worded(table, is_typed)
        caption = NumberedCaption(_("Table"), self._prefix, self._next("table"), table.title)
        unbroken = [_unbroken(heading) for heading in headings]
        return TableBlock(caption, unbroken, rows, is_worded(table), sorted(table.marked))

    def _picture(self, picture: Chart | Diagram) -> Picture:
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
        return Picture(caption, self._pictures[key][1])


def typed_lines(text: str) -> list[str]:
    return [line.strip() for line in text.splitlines() if line.strip()]


def _named(value: Value) -> str:
    return _("The quantity “{label}”").format(label=value.label)


def _filled(said: Said) -> Iterator[str | Math]:
    for text, name, _format, _conversion in Formatter().parse(said.text):
        yield text
        match field := said.fields[name] if name else "":
            case Symbols():
                yield Math(field.source)
            case Value():
                yield result_text(field)
            case _ if field:
                yield field


def _without_stop(last: str, sentence: str) -> str:
    """A unit such as "шт." keeps the stop that is its own."""
    units = tuple(each.label for each in (PIECES, HOURS) if each.label.endswith("."))
    is_shared = sentence.endswith(units)
    return last if is_shared else last.removesuffix(".")


def _equals_at(source: str) -> int | None:
    """Where the formula has its first relation sign outside all brackets."""
    depth = 0
    for at, letter in enumerate(source):
        depth += (letter in "({") - (letter in ")}")
        if not depth and letter in "=≥≤<>→≈":
            return at
    return None


def _unbroken(text: str) -> str:
    return _UNBREAKABLE.sub("\N{NO-BREAK SPACE}", text)


def _pieces(parts: Iterable[str | Math]) -> list[str | Math]:
    pieces: list[str | Math] = []
    for is_text, run in groupby(parts, key=lambda part: isinstance(part, str)):
        if not is_text:
            pieces += run
            continue
        split = SYMBOLS_IN_TEXT.split(with_one_stop(_unbroken("".join(map(str, run)))))
        pieces += [Math(piece) if at % 2 else piece for at, piece in enumerate(split) if piece]
    return pieces
