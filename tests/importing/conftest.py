import pytest
from openpyxl import Workbook


@pytest.fixture
def write_text(tmp_path):
    def write(text, encoding="utf-8"):
        path = tmp_path / "перелік.csv"
        path.write_bytes(text.encode(encoding))
        return path

    return write


@pytest.fixture
def write_book(tmp_path):
    """Sheets by name; `adjust` is given the first one before the workbook is saved."""

    def write(adjust=None, **sheets):
        book = Workbook()
        book.remove(book.active)
        for name, rows in sheets.items():
            sheet = book.create_sheet(name)
            for row in rows:
                sheet.append(row)
        if adjust:
            adjust(book.worksheets[0])
        path = tmp_path / "перелік.xlsx"
        book.save(path)
        return path

    return write
