import io
import zipfile

import docx
import pytest
from docx.shared import Mm, Pt
from PIL import Image
from reportlab.pdfgen.canvas import Canvas
from reportlab.pdfgen.textobject import PDFTextObject

from workbench.common.errors import InputError
from workbench.exporting.note.blocks import (
    Equation,
    Heading,
    Math,
    Note,
    NumberedCaption,
    Paragraph,
    Picture,
    TableBlock,
)
from workbench.exporting.note.docx.document import docx_of
from workbench.exporting.note.layout import fit
from workbench.exporting.note.layout.fonts import runs_of, width_of
from workbench.exporting.note.pdf.document import pdf_of

TYPED = "<b>R&D</b>\x01=1+1"
STAMP = "APAA Workbench 1.0, 3fa9"


def png(width, height, dpi):
    output = io.BytesIO()
    Image.new("L", (width, height)).save(output, "PNG", dpi=(dpi, dpi))
    return output.getvalue()


def grid(rows, count=1):
    headings = [f"Head{at}" for at in range(len(rows[0]))]
    worded = [at == 0 for at in range(len(headings))]
    return TableBlock(
        NumberedCaption("Таблиця", "5.", count, "Перелік"), headings, rows, worded, [0]
    )


def note_of(*blocks):
    return Note("Надійність", "uk", STAMP, blocks)


NOTE = note_of(
    Heading(1, "5", "Надійність"),
    Heading(3, "5.1.1", TYPED, starts_page=True),
    Paragraph([TYPED, " ", Math("T_γ")]),
    Equation(" + ".join(["0,12345·λ_i"] * 30), "5.1"),
    grid([[TYPED, "1,5"], ["Модуль", "2"]]),
    grid([["x", "3"]], count=2),
    Picture(NumberedCaption("Рисунок", "5.", 1, "Схема"), png(600, 300, 300)),
)


def opened(note, template=None):
    return docx.Document(io.BytesIO(docx_of(note, template)))


def test_the_page_and_the_styles_are_those_of_a_technical_report():
    document = opened(NOTE)
    page = document.sections[0]
    sizes = page.page_width, page.page_height, page.left_margin, page.right_margin, page.top_margin
    assert [round(size.mm) for size in sizes] == [210, 297, 25, 10, 20]
    defaults = document.styles.element.xpath("w:docDefaults//w:rPr/*/@w:val | .//@w:ascii")
    assert defaults == ["Times New Roman", "28", "uk-UA"]
    styles = [each.style.name for each in document.paragraphs if each.text]
    assert styles == ["Heading 1", "Heading 3", "Body Text", *["Caption"] * 3]
    assert page.footer.paragraphs[0].text.startswith(STAMP)
    assert document.inline_shapes[0].width.inches == pytest.approx(2, abs=0.001)


def test_captions_count_themselves_and_headers_repeat():
    body = opened(NOTE).element.body
    assert [code.strip() for code in body.xpath(".//w:instrText/text()")] == [
        r"SEQ Таблиця \* ARABIC \r 1",
        r"SEQ Таблиця \* ARABIC",
        r"SEQ Рисунок \* ARABIC \r 1",
    ]
    assert body.xpath(".//w:tr[w:trPr/w:tblHeader]//w:t/text()") == ["Head0", "Head1"] * 2


def test_typed_text_stays_text():
    assert opened(NOTE).tables[1].cell(1, 0).text == "<b>R&D</b> =1+1"


# The sequences of the WordprocessingML schema, cut down to the elements that a note has.
ORDERS = {
    "pPr": "pStyle keepNext keepLines pageBreakBefore widowControl numPr tabs spacing ind jc "
    "outlineLvl rPr sectPr",
    "rPr": "rFonts b i noProof sz lang",
    "tblPr": "tblW jc tblBorders tblLayout tblCellMar",
    "tcPr": "tcW vAlign",
}


def test_properties_are_in_the_order_that_word_demands(template):
    for root in opened(NOTE).element, opened(NOTE).styles.element, opened(NOTE, template).element:
        for tag, order in ORDERS.items():
            for element in root.xpath(f".//w:{tag}[not(ancestor::w:style[@w:default])]"):
                places = [order.split().index(child.tag.split("}")[1]) for child in element]
                assert places == sorted(set(places))


@pytest.fixture
def template(tmp_path):
    document = docx.Document()
    document.add_paragraph("Титул")
    document.sections[0].left_margin = Mm(60)
    document.sections[0].footer.paragraphs[0].text = "Рамка"
    document.styles["Heading 1"].font.size = Pt(22)
    document.styles["Heading 1"].style_id = "1"
    document.styles["Caption"].delete()
    document.save(tmp_path / "шаблон.docx")
    return tmp_path / "шаблон.docx"


def test_a_template_keeps_what_it_has_and_gains_what_it_lacks(template):
    document = opened(NOTE, template)
    page, (first, heading, *_, last) = document.sections[0], document.paragraphs
    assert (first.text, last.text, page.footer.paragraphs[0].text) == ("Титул", STAMP, "Рамка")
    assert (heading.style.style_id, heading.style.font.size) == ("1", Pt(22))
    assert [style.name for style in document.styles].count("Caption") == 1
    room = page.page_width - Mm(60) - page.right_margin
    for table in document.tables:
        assert sum(column.width for column in table.columns) == pytest.approx(room, rel=0.001)


def test_a_dotx_serves_as_a_template(template):
    dotx = template.with_suffix(".dotx")
    with zipfile.ZipFile(template) as source, zipfile.ZipFile(dotx, "w") as target:
        for name in source.namelist():
            target.writestr(name, source.read(name).replace(b"document.main", b"template.main"))
    assert opened(NOTE, dotx).paragraphs[0].text == "Титул"


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda path: path.unlink(), "no such file"),
        (lambda path: path.write_bytes(b""), "damaged"),
        (lambda path: path.write_bytes(path.read_bytes()[:-500]), "damaged"),
        (lambda path: path.write_bytes(b"\xd0\xcf\x11\xe0 and so on"), "old .doc"),
    ],
)
def test_an_unusable_template_is_refused_with_the_cause(template, spoil, cause):
    spoil(template)
    with pytest.raises(InputError, match=f"шаблон.docx.*{cause}"):
        docx_of(NOTE, template)


@pytest.fixture
def printed(monkeypatch):
    """Sets a PDF and gives each piece of text on it: page, left, right, baseline, text."""
    seen = []
    place, write = PDFTextObject.setTextTransform, PDFTextObject.textOut

    def placed(pen, *matrix):
        place(pen, *matrix)
        pen.at = list(matrix[4:])

    def written(pen, text):
        write(pen, text)
        left, y = pen.at
        pen.at[0] += pen._canvas.stringWidth(text, pen._fontname, pen._fontsize)
        seen.append((pen._canvas.getPageNumber(), left, pen.at[0], y, text))

    monkeypatch.setattr(PDFTextObject, "setTextTransform", placed)
    monkeypatch.setattr(PDFTextObject, "textOut", written)
    return lambda note: pdf_of(note) and seen


def test_nothing_in_a_pdf_crosses_a_margin(printed):
    wide = grid([["Модуль", *(f"{at}23 456,789" for at in range(24))]])
    tall = grid([["слово " * 2500, "W" * 200]])
    texts = printed(note_of(*NOTE.blocks, wide, tall, Paragraph(["Ж" * 300, " так" * 900])))
    millimetre = 72 / 25.4
    turned = {page for page, *_, text in texts if text in wide.rows[0][1:]}
    for page, left, right, y, text in texts:
        start, end, top = (20, 277, 185) if page in turned else (25, 200, 277)
        assert start * millimetre - 0.01 <= left <= right <= end * millimetre + 0.01
        assert 20 * millimetre <= y <= top * millimetre or text == STAMP or text.isdigit()
    words = [text for *_, text in texts]
    assert {*wide.rows[0], "<b>R&D</b> =1+1"} <= set(words)
    assert "".join(words).count("слово") == 2500


def test_a_long_table_has_its_header_and_the_stamp_on_each_page(printed):
    texts = printed(note_of(grid([[f"R{at}", "x"] for at in range(200)])))
    pages = list(range(1, texts[-1][0] + 1))
    assert len(pages) > 3
    for repeated in "Head0", STAMP:
        assert [page for page, *_, text in texts if text == repeated] == pages
    assert [text for *_, text in texts if text[0] == "R"] == [f"R{at}" for at in range(200)]


@pytest.mark.parametrize("lines", range(26, 36))
def test_a_page_never_holds_only_a_row_or_two_of_a_table(printed, lines):
    before = [Paragraph(["text"])] * lines
    texts = printed(note_of(*before, grid([[f"R{at}", "x"] for at in range(7)])))
    pages = [page for page, *_, text in texts if text[0] == "R"]
    assert min(map(pages.count, pages)) >= 3


def test_word_is_told_to_keep_a_tables_first_and_last_rows_together():
    rows = opened(note_of(grid([[f"R{at}", "x"] for at in range(7)]))).tables[0].rows[1:]
    kept = [bool(row.cells[0].paragraphs[0].paragraph_format.keep_with_next) for row in rows]
    assert kept == [True, True, False, False, True, True, False]


def test_headings_become_bookmarks(monkeypatch):
    entries = []
    add = Canvas.addOutlineEntry
    monkeypatch.setattr(Canvas, "addOutlineEntry", lambda *a: (entries.append(a[1::2]), add(*a)))
    assert b"/Outlines" in pdf_of(NOTE)
    assert entries == [("5 Надійність", 0), ("5.1.1 <b>R&D</b> =1+1", 1)]


def test_a_glyph_that_times_lacks_comes_from_another_font_or_is_named():
    assert [run[:2] for run in runs_of("ґ⌈中", "Regular")] == [
        ("Note-Regular", "ґ"),
        ("STIXGeneral", "⌈"),
        ("Note-Regular", "[U+4E2D]"),
    ]


def test_figures_are_not_wrapped_to_make_room_for_words():
    (layout,) = fit.layouts_of(grid([["опис " * 80, "1 234 567 ± 890"]]), 480)
    assert layout.widths[1] >= width_of("1 234 567 ± 890", layout.size, "Bold") + 8
    assert sum(layout.widths) == pytest.approx(480)


@pytest.mark.parametrize("figures", range(4))
def test_a_long_word_is_not_cut_while_the_table_can_hold_it(figures):
    name = "USB_Micro_AB_Female_0475890001"
    (layout,) = fit.layouts_of(grid([[name, "опис " * 30, *["123 456,7"] * figures]]), 496)
    assert layout.widths[0] >= width_of(name, layout.size, "Bold") + 8


def test_a_word_too_long_for_any_type_size_does_not_shrink_the_table():
    (layout,) = fit.layouts_of(grid([["W" * 200, "1"]]), 496)
    assert layout.size == 12
