"""Wide tables, the title page, the contents and the frame. PDFium reads the PDFs back."""

import io
import re
from dataclasses import replace
from itertools import product

import docx
import pypdfium2
import pytest
from docx.enum.section import WD_ORIENTATION
from docx.shared import Mm

from workbench.common.errors import InputError
from workbench.exporting.note.blocks import Heading, Note, NumberedCaption, Paragraph, TableBlock
from workbench.exporting.note.docx.document import docx_of
from workbench.exporting.note.layout.arrangement import arranged
from workbench.exporting.note.layout.fonts import width_of
from workbench.exporting.note.layout.frame import frame_of
from workbench.exporting.note.pdf.document import pdf_of
from workbench.study.schema.note import Pages

MM = 72 / 25.4
FIELDS = Pages(
    code="ABCD.464349.001",
    product="Surveillance radar",
    organisation="Design bureau",
    letter="O A",
    developed="Developer",
    checked="Checker",
    norm_control="Controller",
    approved="Approver",
    approver_post="Chief designer",
    city="Kyiv",
    year="2026",
)
ALL = replace(FIELDS, title_page=True, contents=True, frame=True)
NAMES = ("Surveillance radar", "Design bureau", "Developer", "Checker", "Controller", "Approver")


def table(columns, heading="Інтенсивність відмов"):
    headings = ["No.", "Name", *[heading] * columns]
    rows = [["1", "Module", *(f"{at}.5" for at in range(columns))]]
    worded = [at == 1 for at in range(len(headings))]
    return TableBlock(NumberedCaption("Table", "1.", 1, "Rates"), headings, rows, worded)


def note_of(pages, chapters=4):
    blocks = [Heading(1, "1", "Reliability")]
    for at in range(1, chapters + 1):
        blocks += [Heading(2, f"1.{at}", f"Chapter{at}."), Paragraph(["word\n" * 11])]
        blocks += [table(11)] * (at == chapters - 1)
    return Note("Study", "en", "stamp", blocks, pages)


def read(note):
    """Each page's size in mm, its text, and the bounds in mm of its lines."""
    pages = []
    with pypdfium2.PdfDocument(pdf_of(note)) as document:
        for page in document:
            paths = page.get_objects([pypdfium2.raw.FPDF_PAGEOBJ_PATH])
            lines = [[edge / MM for edge in path.get_bounds()] for path in paths]
            size = tuple(round(side / MM) for side in page.get_size())
            pages.append((size, " ".join(page.get_textpage().get_text_range().split()), lines))
    return pages


def has_line(lines, *bounds):
    return any(line == pytest.approx(bounds, abs=0.6) for line in lines)


def opened(note, template=None):
    return docx.Document(io.BytesIO(docx_of(note, template)))


def words_in(part):
    return " ".join(part._element.xpath(".//w:t/text()"))


def test_a_table_takes_smaller_type_then_a_turned_sheet_and_only_then_is_cut():
    def setting(columns):
        (each,) = arranged([table(columns)], 175 * MM, 257 * MM)
        return each.is_turned, len(each.layouts), each.layouts[0].size

    settings = [setting(columns) for columns in range(1, 25)]
    assert settings == sorted(settings, key=lambda each: (each[0], each[1], -each[2]))
    assert {(False, 1, 12), (False, 1, 8), (True, 1, 8)} <= set(settings)
    assert {each[:2] for each in settings} == {(False, 1), (True, 1), (True, 2), (True, 3)}


def test_the_parts_of_a_table_hold_each_column_once_after_the_number_and_the_name():
    (each,) = arranged([table(30)], 175 * MM, 257 * MM)
    assert {tuple(layout.columns[:2]) for layout in each.layouts} == {(0, 1)}
    assert [at for layout in each.layouts for at in layout.columns[2:]] == list(range(2, 32))


@pytest.mark.parametrize("word", ["Інтенсивність", "Ремонтопридатність", "Ш" * 20])
def test_a_word_in_a_heading_is_never_broken(word):
    for columns in 2, 5, 9, 14:
        note = Note("", "uk", "", [table(columns, f"{word} відмов")])
        assert sum(text.count(word) for _size, text, _lines in read(note)) == columns


def test_headings_and_a_sentence_between_wide_tables_get_no_upright_sheet_of_their_own():
    text, heading, wide = Paragraph(["text"]), Heading(2, "", "Title"), table(11)
    blocks = [text, heading, wide, text, wide, *[text] * 4, wide, text]
    turned = [each.is_turned for each in arranged(blocks, 175 * MM, 257 * MM)]
    assert turned == [False, *[True] * 4, *[False] * 4, True, False]


@pytest.mark.parametrize(("title_page", "frame"), list(product([False, True], repeat=2)))
def test_the_contents_give_the_page_of_each_heading(title_page, frame):
    note = note_of(replace(ALL, title_page=title_page, frame=frame), chapters=40)
    texts = [text for _size, text, _lines in read(note)]
    listed = dict(re.findall(r"(Chapter\d+\.) ?\.+ ?(\d+)", " ".join(texts)))
    found = {
        title: str(number)
        for number, text in enumerate(texts, 1)
        for title in re.findall(r"(Chapter\d+\.) word", text)
    }
    assert listed == found
    assert len(found) == 40
    body = opened(note).element.body
    assert [link.xpath("w:r/w:t/text()")[-1] for link in body.xpath("w:p/w:hyperlink")][1:] == [
        *found.values()
    ]


def test_words_contents_are_one_field_whose_lines_lead_to_the_headings():
    document = opened(note_of(Pages(contents=True)))
    body = document.element.body
    assert body.xpath(".//w:instrText/text()")[0].strip() == r'TOC \o "1-3" \h \z'
    marks = body.xpath(".//w:fldChar/@w:fldCharType")
    assert marks.count("begin") == marks.count("separate") == marks.count("end")
    links = body.xpath(".//w:hyperlink/@w:anchor")
    assert len(set(links)) == 5
    assert links == body.xpath(".//w:bookmarkStart/@w:name")
    assert document.settings.element.xpath("w:updateFields/following-sibling::w:compat")


def test_the_frame_and_its_title_blocks_have_their_sizes_and_fields():
    title, first, later, *rest = pages = read(note_of(ALL))
    for _size, _text, lines in title, first, later:
        for side in (20, 5, 20, 292), (205, 5, 205, 292), (20, 5, 205, 5), (20, 292, 205, 292):
            assert has_line(lines, *side)
    assert [has_line(page[2], 20, 45, 205, 45) for page in pages[:3]] == [False, True, False]
    assert [has_line(page[2], 20, 20, 205, 20) for page in (title, later)] == [False, True]
    (turned,) = (lines for size, _text, lines in rest if size == (297, 210))
    assert has_line(turned, 5, 190, 292, 190)  # the binding is at the top
    assert has_line(turned, 20, 5, 20, 190)
    assert all(name in title[1] and name in first[1] for name in NAMES)
    assert "Chief designer" in title[1]
    assert "Kyiv 2026" in title[1]
    assert first[1].endswith(f" 2 {len(pages)}")
    for number, (_size, text, _lines) in enumerate(pages[2:], 3):
        assert text.endswith(f"ABCD.464349.001 Sheet {number}")


@pytest.mark.parametrize("contents", [False, True])
def test_the_text_keeps_clear_of_the_title_blocks(contents):
    with pypdfium2.PdfDocument(pdf_of(note_of(Pages(frame=True, contents=contents), 40))) as pdf:
        for at in 0, 1:
            block = pdf[at].get_textpage().get_text_bounded(top=(22 if at else 47) * MM)
            assert "Doc. No." in block
            assert not re.search("word|Chapter", block)


def test_long_values_shrink_and_wrap_and_lose_nothing():
    long = "Державне підприємство «Конструкторське бюро радіолокаційних систем» " * 2
    pages = replace(ALL, organisation=long, product=long, code="X" * 90, checked="Прізвище" * 4)
    labels = frame_of(note_of(pages), is_first=True).labels
    for label in labels:
        assert max(width_of(line, label.size) for line in label.lines) < label.area.width
        assert len(label.lines) * label.size < label.area.height
    written = ["".join(label.lines).replace(" ", "") for label in labels]
    assert written.count(long.replace(" ", "")) == 2
    assert {pages.code, pages.checked} <= set(written)


@pytest.mark.parametrize("write", [pdf_of, docx_of])
def test_a_value_that_cannot_be_read_in_its_box_is_refused_by_name(write):
    with pytest.raises(InputError, match="“Checked by” is too long") as refusal:
        write(note_of(replace(ALL, checked="name " * 40)))
    assert refusal.value.place == ("note", "pages", "checked")


def test_word_has_a_section_for_the_title_page_and_for_each_turn():
    document = opened(note_of(ALL))
    title, text, turned, last = document.sections
    assert [each.orientation == WD_ORIENTATION.LANDSCAPE for each in document.sections] == [
        *(False, False, True, False)
    ]
    assert [round(each.page_width.mm) for each in (text, turned, last)] == [210, 297, 210]
    assert [each.different_first_page_header_footer for each in (text, turned)] == [True, False]
    assert (words_in(title.header), words_in(title.footer)) == ("", "")
    assert all(name in words_in(text.first_page_header) for name in NAMES)
    fields = text.first_page_header._element.xpath(".//w:instrText/text()")
    assert [code.strip() for code in fields] == ["PAGE", "NUMPAGES"]
    for section in text, turned, last:
        assert FIELDS.code in words_in(section.header)
        assert (b"layout-flow:vertical" in section.header.part.blob) == (section is turned)


@pytest.fixture
def template(tmp_path):
    document = docx.Document()
    document.add_paragraph("Own text")
    document.sections[0].left_margin = Mm(40)
    document.sections[0].footer.paragraphs[0].text = "Own footer"
    document.save(tmp_path / "template.docx")
    return tmp_path / "template.docx"


def test_a_templates_footer_skips_the_title_page_and_its_sheets_do_not_turn(template):
    document = opened(note_of(replace(ALL, frame=False)), template)
    assert [words_in(each.footer) for each in document.sections] == ["Own footer", "", "Own footer"]
    assert {round(each.left_margin.mm) for each in document.sections} == {40}
    assert len(document.tables) > 1


def test_the_frame_replaces_a_templates_page_only_after_its_own_text(template):
    own, *framed = opened(note_of(replace(FIELDS, frame=True)), template).sections
    assert (words_in(own.footer), round(own.left_margin.mm)) == ("Own footer", 40)
    assert [words_in(each.footer) for each in framed] == [""] * 3
    assert all(FIELDS.code in words_in(each.header) for each in framed)
    assert round(framed[0].left_margin.mm) == 25


def test_by_default_there_is_only_the_text():
    _size, text, lines = read(note_of(FIELDS))[0]
    assert text.startswith("1 Reliability 1.1 Chapter1. word")
    assert not lines
