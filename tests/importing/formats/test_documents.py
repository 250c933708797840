"""Tables from Word, in a file and on the clipboard."""

from zipfile import ZIP_DEFLATED, ZipFile

import pytest

from workbench.common.errors import InputError
from workbench.importing.field_data.life_data import read_lives
from workbench.importing.formats import cells, zip_xml
from workbench.importing.formats.files import Pasted, read_sheets
from workbench.importing.formats.word_clipboard import word_block
from workbench.importing.parts.parts_list import read_parts
from workbench.importing.tables.questions import SHEET, QuestionError
from workbench.importing.tables.skipped_rows import Skip

HEADER = ["Найменування", "Кількість", "λ, 10⁻⁶ 1/год"]
ROWS = [["Стабілітрон", "2", "0,3"], ["Пайка", "400", "0,001"], ["Реле", "5", "0,2"]]
RIGHT = [("Стабілітрон", 2), ("Пайка", 400), ("Реле", 5)]


def run(text, font=""):
    return f"<w:r><w:rPr>{font}</w:rPr><w:t>{text}</w:t></w:r>"


def p(text):
    return f"<w:p>{text if text.startswith('<') else run(text)}</w:p>"


def tc(text, settings=""):
    content = text if text.startswith(("<w:p>", "<w:tbl>")) else p(text)
    return (
        text if text.startswith("<w:tc>") else f"<w:tc><w:tcPr>{settings}</w:tcPr>{content}</w:tc>"
    )


def tbl(*rows):
    lines = (row if isinstance(row, str) else "".join(map(tc, row)) for row in rows)
    return "<w:tbl>" + "".join(f"<w:tr>{line}</w:tr>" for line in lines) + "</w:tbl>"


@pytest.fixture
def docx(tmp_path):
    def write(*body):
        path = tmp_path / "перелік.docx"
        with ZipFile(path, "w", ZIP_DEFLATED) as archive:
            link = '<Relationship Id="1" Type="a/officeDocument" Target="word/document.xml"/>'
            archive.writestr("_rels/.rels", f"<Relationships>{link}</Relationships>")
            archive.writestr(
                "word/document.xml",
                '<w:document xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main"'
                f"><w:body>{''.join(body)}</w:body></w:document>",
            )
        return path

    return write


def listed(found):
    assert not found.unreadable
    return [(part.name, part.quantity) for part in found.parts]


def texts(source):
    return [[cell.text for cell in row.cells.values()] for row in read_sheets(source)[0].rows]


WHOLE = tbl(HEADER, *ROWS)
STAMP = ["Зм.", "Арк.", "№ докум.", "Підпис", "Дата"]
BOX = f"<w:p><w:r><w:pict><w:txbxContent>{WHOLE}</w:txbxContent></w:pict></w:r></w:p>"


@pytest.mark.parametrize(
    "body",
    [
        [p("Таблиця 1 — Перелік"), WHOLE, p("5 реле стоять на платі.")],
        [tbl(HEADER, ROWS[0]), p("Продовження таблиці 1"), tbl(HEADER, *ROWS[1:])],
        [tbl(HEADER, ROWS[0]), p(""), tbl(*ROWS[1:])],
        [tbl(HEADER, ROWS[0]), p("Кінець таблиці 1"), tbl(["1", "2", "3"], *ROWS[1:])],
        [tbl(HEADER, ROWS[0]), tbl(STAMP), tbl(HEADER, *ROWS[1:])],
        [tbl(["Інв. №", tbl(HEADER, *ROWS[:2])], STAMP), tbl(ROWS[2])],
        [BOX],
        [tbl(["Позначка", "Зміст"], ["n", "кількість"]), p("Таблиця 2"), WHOLE],
        [tbl(HEADER, ["".join(map(p, column)) for column in zip(*ROWS, strict=True)])],
    ],
    ids=["prose", "repeated", "bare", "numbered", "stamp", "frame", "box", "second", "stacked"],
)
def test_a_list_is_found_whole_however_it_is_laid_out(docx, body):
    assert listed(read_parts(docx(*body))) == RIGHT


def test_different_tables_are_chosen_as_sheets_are(docx):
    path = docx(p("Таблиця 1 — Блок А"), tbl(HEADER, ROWS[0]), p("Таблиця 2 — Блок Б"), WHOLE)
    with pytest.raises(QuestionError) as asked:
        read_parts(path)
    assert "Блок Б" in asked.value.options["2"]
    assert listed(read_parts(path, {SHEET.key: "2"})) == RIGHT


def test_a_piece_with_other_columns_is_not_dropped_in_silence(docx):
    found = read_parts(docx(WHOLE, p(""), tbl(["4", "Діод", "1", "0,1"])))
    assert any("Table 2 follows" in each.text for each in found.warnings)


def test_a_page_may_begin_with_a_line_that_has_no_figures(docx):
    header, last = ["Поз. позначення", "Найменування", "Кіл."], ["", "ОЖ0.467.093 ТУ", "2"]
    path = docx(tbl(header, ["C1", "Конденсатор", "1"]), tbl(["R1, R2", "Резистор", ""], last))
    assert [part.quantity for part in read_parts(path, needs_rates=False).parts] == [1, 2]


def test_a_paragraph_below_may_give_the_unit_and_is_listed(docx):
    table = tbl([*HEADER[:2], "Інтенсивність відмов"], ROWS[2])
    found = read_parts(docx(table, p("Інтенсивності відмов наведено в 10⁻⁶ 1/год.")))
    assert found.parts[0].rate == pytest.approx(2e-7)
    assert [each.reason for each in found.skipped] == [Skip.PARAGRAPH]


def test_figures_on_two_lines_are_not_run_together(docx):
    assert read_parts(docx(tbl(HEADER, ["Пайка", p("2") + p("400"), "0,1"]))).unreadable


def test_fonts_and_tracked_changes(docx):
    raised = run("-6", '<w:vertAlign w:val="superscript"/>')
    rate = run("l", '<w:rFonts w:ascii="Symbol"/>') + run(", 10") + raised + run(" 1/год")
    changed = f"<w:del><w:r><w:delText>4</w:delText></w:r></w:del><w:ins>{run('2')}</w:ins>"
    path = docx(
        tbl(
            [*HEADER[:2], rate],
            ["Стабілітрон", changed, "0,3"],
            "<w:trPr><w:del/></w:trPr>" + "".join(map(tc, ["Діод", "9", "1"])),
            [run(text, "<w:strike/>") for text in ("Вентилятор", "1", "5")],
            *ROWS[1:],
            ['<w:r><w:sym w:font="Symbol" w:char="F053"/></w:r>', "407", ""],
        )
    )
    found = read_parts(path)
    assert (texts(path)[0], listed(found)) == (HEADER, RIGHT)
    assert [each.reason for each in found.skipped] == [Skip.STRUCK, Skip.STRUCK, Skip.TOTAL]


def test_merged_cells_are_alike_in_the_file_and_on_the_clipboard(docx):
    top = [tc("Назва", '<w:vMerge w:val="restart"/>'), tc("λ", '<w:gridSpan w:val="2"/>'), "n"]
    path = docx(tbl(top, [tc("", "<w:vMerge/>"), "a", "b", ""], ["Реле", "1", "2", "3"]))
    html = (
        "<table><tr><td rowspan=2>Назва<td colspan=2>λ<td>n<tr><td>a<td>b<td>&nbsp;"
        "<tr><td>Реле<td>1<td>2<td>3</table>"
    )
    rows = read_sheets(path)[0].rows
    assert rows == read_sheets(Pasted("", html=html))[0].rows
    assert (rows[0].text(3), rows[1].cells[0].kind) == ("n", cells.Kind.MERGED)


def test_words_html():
    rate = "<span style='font-family:\nSymbol'>l</span>, 10<sup>-6</sup>\r\n1/год"
    quantity = "<span class=msoDel><del>4</del></span><ins>2</ins>"
    rows = [[*HEADER[:2], rate], ["Стабілітрон", quantity, "0,3"], *ROWS[1:], ["<s>Діод</s>"] * 3]
    table = "".join(
        "<tr>" + "".join(f"<td>\n<p class=MsoNormal>{c}<o:p></o:p></p></td>" for c in row) + "</tr>"
        for row in rows
    )
    pasted = Pasted("", html=f"<style>p {{}}</style><p>Таблиця 1</p><table>{table}</table>")
    assert texts(pasted)[:2] == [["Таблиця 1"], HEADER]
    assert listed(read_parts(pasted)) == RIGHT


@pytest.mark.parametrize(
    ("module", "limit"),
    [(zip_xml, "MOST_UNPACKED_MEGABYTES"), (cells, "MOST_ROWS"), (cells, "MOST_CELLS")],
)
def test_the_limits_hold(docx, monkeypatch, module, limit):
    monkeypatch.setattr(module, limit, 0)
    with pytest.raises(InputError, match="more than 0"):
        read_sheets(docx(WHOLE))


def test_what_cannot_be_read_says_what_to_do(docx):
    path = docx(p("Лише текст"))
    old = b"\xd0\xcf\x11\xe0" + "WordDocument\0".encode("utf-16-le")
    whole = path.read_bytes()
    for content, cause in (
        (whole, "no table"),
        (whole[:-30], "Open it in Word and save"),
        (old, "save it as .docx"),
        (b"{\\rtf1", "save it as .docx"),
        (b"%PDF-1.7", "PDF.*Open it in Word"),
    ):
        path.write_bytes(content)
        with pytest.raises(InputError, match=cause):
            read_sheets(path)


def test_a_paragraph_is_neither_the_header_nor_an_entry(docx):
    path = docx(
        p("Наробіток до відмови"), tbl(["Час, год"], ["100"], ["250,5"]), p("Усі відмовили.")
    )
    found = read_lives(path, {})
    assert ([life.time for life in found.rows], found.in_hours) == ([100, 250.5], True)


def test_cells_from_word_are_pasted_as_they_read():
    html = (
        '<html xmlns:w="urn:schemas-microsoft-com:office:word"><table>'
        "<tr><td><s>4</s>2<td>&nbsp;<td>3·10<sup>-7</sup></table>"
    )
    assert word_block(html, "") == [["2", "", "3·10⁻⁷"]]
