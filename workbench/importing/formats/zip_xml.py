"""The XML parts of a zipped workbook or document, read piece by piece to bound the memory."""

import io
import posixpath
import zlib
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from xml.etree.ElementTree import Element, ParseError, TreeBuilder, XMLParser
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile

from workbench.common.cancellation import checkpoint
from workbench.common.errors import InputError
from workbench.common.i18n import _
from workbench.importing.formats.cell_formats import damaged
from workbench.importing.formats.cells import located

MOST_UNPACKED_MEGABYTES = 100
_MOST_TAGS = 8_000_000
_LARGEST_ELEMENT = 4 << 20  # bytes of one row or one string
_DEEPEST = 64
_CHUNK = 1 << 16
_DAMAGE = (BadZipFile, ParseError, zlib.error, EOFError, LookupError, ValueError, RuntimeError)

Found = tuple[Element, tuple[Element, ...]]
"""A whole element, and its ancestors, of which only the tags and attributes are kept."""


class Package:
    """Raises ValueError for XML that no spreadsheet program writes."""

    def __init__(self, archive: ZipFile, file: str) -> None:
        self.file = file
        self._items = {_key(item.filename): item for item in archive.infolist()}
        self._archive = archive
        self._bytes = self._tags = 0
        self._check_size(sum(item.file_size for item in archive.infolist()))

    def __contains__(self, part: str) -> bool:
        return _key(part) in self._items

    def links(self, part: str) -> dict[str, str]:
        """The parts that `part` refers to, by the link's id and by its kind."""
        folder, name = posixpath.split(part)
        listing = posixpath.join(folder, "_rels", f"{name}.rels")
        links = {}
        for link in self.whole(listing) if listing in self else ():
            path = posixpath.join(folder, link.attrib["Target"].replace("\\", "/"))
            target = posixpath.normpath(path).lstrip("/")
            links[link.attrib["Id"]] = links[posixpath.basename(link.attrib["Type"])] = target
        return links

    def whole(self, part: str) -> Element:
        """The root of a small part."""
        parser, size = XMLParser(), 0
        for chunk in self._chunks(part):
            if (size := size + len(chunk)) > _LARGEST_ELEMENT:
                raise ValueError(part)
            parser.feed(chunk)
        root: Element = parser.close()
        return root

    def elements(self, part: str, tags: Collection[str]) -> Iterator[Found]:
        builder = TreeBuilder()
        top = builder.start("", {})  # a handle on the tree while it grows
        parser, held = XMLParser(target=builder), 0
        for chunk in self._chunks(part):
            parser.feed(chunk)
            finished: list[Found] = []
            held = 0 if _prune((top,), tags, finished, is_open=True) else held + len(chunk)
            if held > _LARGEST_ELEMENT:
                raise ValueError(part)
            yield from finished
        parser.close()
        finished = []
        _prune((top,), tags, finished, is_open=False)
        yield from finished

    def _chunks(self, part: str) -> Iterator[bytes]:
        # The other methods unpack without a bound on each step.
        item = self._items[_key(part)]
        if item.compress_type not in (ZIP_STORED, ZIP_DEFLATED):
            raise ValueError(part)
        tail = b""
        with self._archive.open(item) as stream:
            while chunk := stream.read(_CHUNK):
                checkpoint()
                self._bytes += len(chunk)
                self._check_size(self._bytes)
                self._tags += chunk.count(b"<")
                if self._tags > _MOST_TAGS:
                    cause = _("The file is too large. Copy the table into a file of its own.")
                    raise InputError(located(self.file, cause))
                # Entities can swell a few bytes to gigabytes. Zeros are dropped for UTF-16.
                text = tail + chunk.replace(b"\0", b"")
                if b"<!DOCTYPE" in text:
                    raise ValueError(part)
                tail = text[-8:]
                yield chunk

    def _check_size(self, size: int) -> None:
        if size > MOST_UNPACKED_MEGABYTES << 20:
            cause = _("The file unpacks to more than {limit} MB.")
            raise InputError(located(self.file, cause.format(limit=MOST_UNPACKED_MEGABYTES)))


@contextmanager
def opened(data: bytes, file: str) -> Iterator[Package]:
    """Damage that is met while the package is open becomes a refusal."""
    try:
        with ZipFile(io.BytesIO(data)) as archive:
            yield Package(archive, file)
    except InputError:
        raise
    except (*_DAMAGE, ArithmeticError, OSError) as error:
        if b"word/document" in data:
            cause = _("The document is damaged or incomplete. Open it in Word and save it again.")
            raise InputError(located(file, cause)) from error
        raise damaged(file) from error


def _key(part: str) -> str:
    """Excel finds a part whatever the case of its name and the slant of its slashes."""
    return part.replace("\\", "/").lstrip("/").lower()


def _prune(
    path: tuple[Element, ...], tags: Collection[str], found: list[Found], *, is_open: bool
) -> int:
    """Take the finished elements out of the tree, keep those wanted, and count them all."""
    if len(path) > _DEEPEST:
        raise ValueError(path[-1].tag)
    node = path[-1]
    count = len(node) - 1 if is_open and len(node) else len(node)
    for child in node[:count]:
        if child.tag in tags:
            found.append((child, path))
        elif len(child):
            _prune((*path, child), tags, found, is_open=False)
    del node[:count]
    if len(node) and node[0].tag not in tags:
        count += _prune((*path, node[0]), tags, found, is_open=True)
    return count
