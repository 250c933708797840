"""What each entry of the Rates menu does."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from workbench.common.errors import InputError, Place
from workbench.common.file_versions import backup_of
from workbench.common.files import is_there
from workbench.common.i18n import N_, _
from workbench.importing.library.library_file import (
    Library,
    add_to_library,
    create_library,
    remember_kinds,
)
from workbench.parts.library import Addition, Match, matches
from workbench.parts.part import Part
from workbench.parts.proposals import Proposals, proposals

from .assignment import Assignment
from .calculator import Calculator
from .prediction import Prediction
from .review import Review
from .search import LibrarySearch
from .target import RateContext, Target
from .working import Working

_KINDS = N_("Excel workbooks (*.xlsx)")


class RateCommands:
    def __init__(self, target: Target) -> None:
        self._target, self._context, self._store = target, target.context, target.context.store

    def calculate(self, kind: type) -> None:
        Calculator(self._target, kind).open()

    def predict(self) -> None:
        path = self._store.path

        def work() -> tuple[Proposals, str]:
            library, caution = Library((), (), ()), ""
            try:
                library = self._store.reader(path)() if path else library
            except InputError as error:
                # The handbook needs no library, so an unreachable one does not bar the way.
                caution = _("Your library is not used. {cause}").format(cause=error)
            return proposals(self._target.parts, library.entries, library.kinds), caution

        def show(found: tuple[Proposals, str]) -> None:
            if found[0].rows:
                Prediction(self._target, found[0], self._remember, found[1]).open()
            else:
                self._context.dialogs.refuse(_("The list has no parts yet."))

        self._run(work, show, _("Recognising the parts"))

    def _remember(self, parts: Sequence[Part]) -> None:
        def tell(added: Addition) -> None:
            text = _("Entries added to the library: {count}.").format(count=len(added.new))
            self._context.say(f"{text} {added.warning}".strip())

        def write() -> None:
            if path := self._store.path:
                self._run(lambda: remember_kinds(path, parts), tell, _("Writing the library"))

        if self._store.path:
            write()
        else:
            self.create(write)

    def show_working(self) -> None:
        if self._target.selected:
            Working(self._target).open()
        else:
            self._context.dialogs.refuse(self._target.selection_text)

    def choose(self) -> None:
        def show(library: Library) -> None:
            assert path is not None
            self._store.remember(path)
            self._show(path, library)

        if path := self._context.dialogs.file_to_open(_("Choose a library"), _(_KINDS)):
            self._run(self._store.reader(path), show)

    def create(self, then: Callable[[], None] = lambda: None) -> None:
        def tell(_nothing: None) -> None:
            assert path is not None
            self._store.remember(path)
            text = _("“{file}” is now your library. Fill it in Excel, or add a module's rows.")
            self._context.say(text.format(file=path.name))
            then()

        name = _("Parts library") + ".xlsx"
        if path := self._context.dialogs.file_to_write(_("Create a library"), _(_KINDS), name):
            self._run(lambda: create_library(path), tell, _("Writing the library"))

    def search(self) -> None:
        path = self._store.path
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
        def work(path: Path | None) -> tuple[Library, list[Match]]:
            library = self._store.reader(path)()
            return library, matches(self._target.parts, library.entries)

        path = self._store.path
        self._run(lambda: work(path), lambda found: Review(self._target, *found).open())

    def assign(self) -> None:
        def show(library: Library | None = None) -> None:
            Assignment(self._target, library.entries if library else ()).open()

        # A typed rate needs no library, so an unreachable one does not bar the way.
        self._run(self._store.reader(self._store.path), show, after_refusal=show)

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

    def _show(self, path: Path | None, library: Library) -> None:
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
