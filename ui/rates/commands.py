"""What each entry of the Rates menu does."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from workbench.common.errors import InputError, Place
from workbench.common.file_versions import backup_of
from workbench.common.files import is_there
from workbench.common.i18n import N_, _
from workbench.importing.library.library_file import Library, add_to_library, create_library
from workbench.parts.library import Addition, Match, matches

from .assignment import Assignment
from .calculator import Calculator
from .review import Review
from .search import LibrarySearch
from .target import RateContext, Target

_KINDS = N_("Excel workbooks (*.xlsx)")


class RateCommands:
    def __init__(self, target: Target) -> None:
        self._target, self._context, self._store = target, target.context, target.context.store

    def calculate(self, kind: type) -> None:
        Calculator(self._target, kind).open()

    def choose(self) -> None:
        def show(library: Library) -> None:
            assert path is not None
            self._store.remember(path)
            self._show(path, library)

        if path := self._context.dialogs.file_to_open(_("Choose a library"), _(_KINDS)):
            self._run(self._store.reader(path), show)

    def create(self) -> None:
        def tell(_nothing: None) -> None:
            assert path is not None
            self._store.remember(path)
            text = _("“{file}” is now your library. Fill it in Excel, or add a module's rows.")
            self._context.say(text.format(file=path.name))

        name = _("Parts library") + ".xlsx"
        if path := self._context.dialogs.file_to_write(_("Create a library"), _(_KINDS), name):
            self._run(lambda: create_library(path), tell, _("Writing the library"))

    def search(self) -> None:
        if path := self._path():
            self._run(self._store.reader(path), lambda library: self._show(path, library))

    def search_previous(self) -> None:
        if (path := self._path()) is None:
            return
        if is_there(backup := backup_of(path)):
            self._run(self._store.reader(backup), lambda library: self._show(backup, library))
        else:
            self._context.dialogs.refuse(
                _("There is no previous version yet. One is kept when rows are added.")
            )

    def match(self) -> None:
        def work(path: Path) -> tuple[Library, list[Match]]:
            library = self._store.reader(path)()
            return library, matches(self._target.parts, library.entries)

        if path := self._path():
            self._run(lambda: work(path), lambda found: Review(self._target, *found).open())

    def assign(self) -> None:
        def show(library: Library | None = None) -> None:
            Assignment(self._target, library.entries if library else ()).open()

        if path := self._store.path:
            # A typed rate needs no library, so an unreachable one does not bar the way.
            self._run(self._store.reader(path), show, after_refusal=show)
        else:
            show()

    def add_rows(self) -> None:
        if path := self._path():
            parts = self._target.parts
            self._run(lambda: add_to_library(path, parts), self._tell, _("Writing the library"))

    def _tell(self, added: Addition) -> None:
        lines = [_("Entries added to the library: {count}.").format(count=len(added.new))]
        if added.warning:
            lines.append(added.warning)
        if added.incomplete:
            text = _("Rows left out for want of a name, a rate or a readable figure: {count}.")
            lines.append(text.format(count=added.incomplete))
        if added.differing:
            lines.append(_("The library has the parts below with other figures, and keeps those."))
        self._context.dialogs.inform("\n".join(lines), "\n".join(added.differing))

    def _show(self, path: Path, library: Library) -> None:
        LibrarySearch(self._target, path, library, self._store.reader(path)).open()

    def _path(self) -> Path | None:
        if self._store.path is None:
            self._context.dialogs.refuse(
                _("There is no library yet. Choose or create one in the Rates menu.")
            )
        return self._store.path

    def _run(
        self,
        work: Callable[[], Any],
        on_result: Callable[[Any], None],
        title: str = "",
        after_refusal: Callable[[], None] = lambda: None,
    ) -> None:
        def fail(error: Exception) -> None:
            if not isinstance(error, InputError):
                raise error
            self._context.dialogs.refuse(str(error))
            after_refusal()

        self._context.runner.run(title or _("Reading the library"), work, on_result, fail)


RateCommand = Callable[[RateCommands], object]


def run_rate_command(
    context: RateContext, command: RateCommand, place: Place, selected: Sequence[int]
) -> None:
    """The page that asked may be gone before a file is read, so the command holds only a place."""
    command(RateCommands(Target(context, place, selected)))
