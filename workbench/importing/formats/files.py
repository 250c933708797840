"""A file or pasted text as sheets. A file's kind is told by its content, not by its ending."""

import re
from dataclasses import dataclass, replace
from pathlib import Path

from workbench.common.caches import collector_paused
from workbench.common.errors import InputError
from workbench.common.files import retried
from workbench.common.i18n import N_, _
from workbench.importing.formats.cell_formats import protected
from workbench.importing.formats.cells import Kind, Sheet, located
from workbench.importing.formats.decoding import decode
from workbench.importing.formats.delimited import split_column, split_text
from workbench.importing.formats.document_tables import document_sheets
from workbench.importing.formats.docx import read_document
from workbench.importing.formats.excel_clipboard import full_rows, split_block
from workbench.importing.formats.ods import read_open_document
from workbench.importing.formats.word_clipboard import html_blocks
from workbench.importing.formats.xlsx import read_workbook
from workbench.importing.formats.zip_xml import opened

ENDINGS = (".xlsx", ".xlsm", ".xls", ".ods", ".docx", ".csv", ".tsv", ".txt")
MOST_MEGABYTES = 50

_ZIP = b"PK"
_START = 100  # bytes within which an OpenDocument file names its kind
_MARKUP = re.compile(r"\s*(?:<(?:\?xml|!doctype|html|table|meta|head|body)\b|MIME-Version:)", re.I)
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"
_ENCRYPTED = "EncryptedPackage".encode("utf-16-le")
_OLD_DOCUMENT = "WordDocument\0".encode("utf-16-le")
_SAVE_AS_DOCX = N_(
    "This kind of document cannot be read. Open it in Word, and save it as .docx or copy the "
    "table and paste it here."
)


@dataclass(frozen=True)
class Pasted:
    """The clipboard's text, which every reader takes in place of a file."""

    text: str
    spreadsheet: bytes = b""  # the same cells in Excel's "XML Spreadsheet" format
    html: str = ""  # and as Word gives them

    @property
    def name(self) -> str:
        return _("Pasted text")

    @property
    def stem(self) -> str:
        return ""


Source = Path | Pasted


@collector_paused()
def read_sheets(path: Source) -> tuple[Sheet, ...]:
    if isinstance(path, Pasted):
        if not path.spreadsheet and (blocks := html_blocks(path.html, path.name)):
            return _unless_empty(document_sheets(blocks, path.name), path.name)
        return _unless_empty((_pasted_sheet(path),), path.name)
    data = _read_bytes(path)
    if data.startswith(b"%PDF-"):
        cause = _(
            "A PDF file does not keep a table's cells. Open it in Word, check the table and save "
            "it as .docx, or import the file that the PDF was made from."
        )
        raise InputError(located(path.name, cause))
    if data.startswith(b"{\\rtf") or _is_old_document(data):
        raise InputError(located(path.name, _(_SAVE_AS_DOCX)))
    if data.startswith(_COMPOUND_FILE):
        if _ENCRYPTED in data:
            raise protected(path.name)
        from workbench.importing.formats.xls import read_old_workbook  # xlrd is slow to import

        return _unless_empty(read_old_workbook(data, path.name), path.name)
    if data.startswith(_ZIP) and data[2:4] in (b"\x03\x04", b"\x05\x06"):
        return _unless_empty(read_zipped(data, path.name), path.name)
    text, guessed_encoding = decode(data, path.name)
    if _MARKUP.match(text):
        cause = _(
            "This is a web page or XML, not a workbook. Open it in Excel and save it as .xlsx."
        )
        raise InputError(located(path.name, cause))
    return _unless_empty((split_text(text, path.name, guessed_encoding),), path.name)


def read_zipped(data: bytes, file: str) -> tuple[Sheet, ...]:
    with opened(data, file) as package:
        if "encrypted-package" in package:
            raise protected(file)
        if "content.xml" in package:
            if b"opendocument.text" in data[:_START]:
                raise InputError(located(file, _(_SAVE_AS_DOCX)))
            return read_open_document(package)
        main = package.links("").get("officeDocument", "")
        if main.lower().startswith("word/"):
            return read_document(package, main)
    return read_workbook(data, file)


def _is_old_document(data: bytes) -> bool:
    """A workbook may hold a document, and a document a workbook: the outer one is listed first."""
    if not data.startswith(_COMPOUND_FILE) or (document := data.find(_OLD_DOCUMENT)) < 0:
        return False
    return not 0 <= data.find("Workbook\0".encode("utf-16-le")) < document


def _pasted_sheet(pasted: Pasted) -> Sheet:
    text, source = pasted.text.removeprefix("\ufeff"), pasted.name
    sheet = split_text(text, source)
    if not pasted.spreadsheet:
        return sheet
    rows = full_rows(pasted.spreadsheet, split_block(text), source)
    if rows is None:
        return replace(sheet, may_be_rounded=True)
    # A CSV file that Excel has opened as one column of text is still to be split.
    cells = (cell for row in rows for cell in row.cells.values())
    if "\t" not in text and all(cell.kind is Kind.TEXT for cell in cells):
        return sheet
    return Sheet(sheet.origin, tuple(row for row in rows if row.cells))


def _unless_empty(sheets: tuple[Sheet, ...], source: str) -> tuple[Sheet, ...]:
    if not any(sheet.rows for sheet in sheets):
        raise InputError(located(source, _("It is empty.")))
    return tuple(map(split_column, sheets))


def _read_bytes(path: Path) -> bytes:
    try:
        if path.is_dir():
            raise InputError(located(path, _("This is a folder, not a file.")))
        with retried(lambda: path.open("rb")) as stream:
            data = stream.read((MOST_MEGABYTES << 20) + 1)
    except FileNotFoundError as error:
        raise InputError(located(path, _("There is no such file."))) from error
    except PermissionError as error:
        cause = _("The file is locked by another program, or you have no right to read it.")
        raise InputError(located(path, cause)) from error
    except OSError as error:
        cause = _("The file cannot be read: {reason}.").format(reason=error.strerror)
        raise InputError(located(path, cause)) from error
    if len(data) > MOST_MEGABYTES << 20:
        cause = _("The file is larger than {limit} MB.").format(limit=MOST_MEGABYTES)
        raise InputError(located(path, cause))
    return data
