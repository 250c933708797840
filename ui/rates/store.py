"""The window's parts library, which is read off its thread whenever the file has changed."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QSettings

from workbench.common.file_versions import fingerprint_on_disk
from workbench.common.i18n import _
from workbench.importing.library.library_file import Library, read_library, starter_library


class LibraryStore:
    def __init__(self, preferences: QSettings) -> None:
        self._preferences = preferences
        self._last: tuple[object, Library] | None = None

    @property
    def path(self) -> Path | None:
        name = self._preferences.value("library", "")
        return Path(str(name)) if name else None

    def remember(self, path: Path) -> None:
        self._preferences.setValue("library", str(path))

    def reader(self, path: Path | None) -> Callable[[], Library]:
        """Work for a pool. It gives the same object for as long as the file stays the same.

        With no path it gives the starter library.
        """

        def read() -> Library:
            # File-system notifications do not reach a network folder reliably.
            stamp = path, fingerprint_on_disk(path) if path else None
            last = self._last
            if last is None or last[0] != stamp:
                library = _with_sources(read_library(path), path) if path else starter_library()
                last = self._last = stamp, library
            return last[1]

        return read


def _with_sources(library: Library, path: Path) -> Library:
    fallback = _("Library “{file}”, no source given").format(file=path.name)
    entries = (one if one.source else replace(one, source=fallback) for one in library.entries)
    return replace(library, entries=tuple(entries))
