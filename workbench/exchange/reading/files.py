"""A file or pasted text as sheets. A file's kind is told by its content, not by its ending."""

from dataclasses import dataclass
from pathlib import Path

from workbench.errors import InputError
from workbench.exchange.reading.cells import Sheet, located
from workbench.exchange.reading.decoding import decode
from workbench.exchange.reading.delimited import split_text
from workbench.exchange.reading.xlsx import read_workbook
from workbench.i18n import _

ENDINGS = (".xlsx", ".xlsm", ".csv", ".tsv", ".txt")
MOST_MEGABYTES = 50

_ZIP = b"PK"
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"
_ENCRYPTED = "EncryptedPackage".encode("utf-16-le")


@dataclass(frozen=True)
class Pasted:
    """The clipboard's text, which every reader takes in place of a file."""

    text: str

    @property
    def name(self) -> str:
        return _("Pasted text")

    @property
    def stem(self) -> str:
        return ""


Source = Path | Pasted


def read_sheets(path: Source) -> tuple[Sheet, ...]:
    if isinstance(path, Pasted):
        return pasted_sheets(path.text)
    data = _read_bytes(path)
    if data.startswith(_COMPOUND_FILE):
        if _ENCRYPTED in data:
            cause = _("The workbook has a password. Save a copy without one.")
        else:
            cause = _("The old .xls format cannot be read. Save the table as .xlsx or .csv.")
        raise InputError(located(path.name, cause))
    if data.startswith(_ZIP) and data[2:4] in (b"\x03\x04", b"\x05\x06"):
        return _unless_empty(read_workbook(data, path.name), path.name)
    text, guessed_encoding = decode(data, path.name)
    return _unless_empty((split_text(text, path.name, guessed_encoding),), path.name)


def pasted_sheets(text: str) -> tuple[Sheet, ...]:
    source = _("Pasted text")
    return _unless_empty((split_text(text.removeprefix("\ufeff"), source),), source)


def _unless_empty(sheets: tuple[Sheet, ...], source: str) -> tuple[Sheet, ...]:
    if not any(sheet.rows for sheet in sheets):
        raise InputError(located(source, _("It is empty.")))
    return sheets


def _read_bytes(path: Path) -> bytes:
    try:
        if path.is_dir():
            raise InputError(located(path, _("This is a folder, not a file.")))
        with path.open("rb") as stream:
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
