"""The kinds of table that can be imported, behind one interface."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import chain
from typing import Any

from workbench.common.errors import InputError
from workbench.common.i18n import _
from workbench.common.rows import Row
from workbench.importing.failure_modes import read_modes
from workbench.importing.formats.files import Source
from workbench.importing.parts.into_study import placed
from workbench.importing.parts.parts_list import read_parts
from workbench.importing.tables.imported import Imported
from workbench.importing.tables.questions import ColumnsError, QuestionError
from workbench.importing.tables.table import TableGuesses
from workbench.parts.revision import RevisedRow
from workbench.study.editing.items import free_name
from workbench.study.schema.study import Study

from ..pages.study_pages import DATA_KINDS

PARTS, MODES = "units", "failure_modes"


@dataclass(frozen=True)
class Request:
    """With no `collection`, the kind is guessed. With no `target`, a new item is made."""

    source: Source
    collection: str | None
    answers: Mapping[str, str]
    target: str | None = None
    take_rates: bool = False
    array: str | None = None  # the one on show, which a new log belongs to


@dataclass(frozen=True)
class Attempt:
    """One reading of the source: what it gave, or else the question or refusal that it met."""

    collection: str
    guesses: TableGuesses
    found: Imported[Any] | None = None
    changes: Sequence[RevisedRow] = ()
    error: InputError | None = None
    is_kind_open: bool = False  # no heading tells what the table is, so the user must

    @property
    def rows(self) -> Sequence[Row]:
        if self.found is None:
            return ()
        rows: Sequence[Row] = getattr(
            self.found.item, "parts" if self.collection == PARTS else "rows"
        )
        return [*rows, *(part for each in self.found.inner for part in each.parts)]

    @property
    def owners(self) -> Sequence[str]:
        """The name of the module that each row goes into, if there are several."""
        if self.found is None or not self.found.inner:
            return ()
        return [each.name for each in (self.found.item, *self.found.inner) for _part in each.parts]


def kind_names() -> dict[str, str]:
    data = {key: _(kind.name) for key, kind in DATA_KINDS.items()}
    return {PARTS: _("Parts list"), **data, MODES: _("Failure modes")}


def targets(study: Study, collection: str) -> list[Any]:
    if collection == MODES:
        return []
    return [item for item in getattr(study, collection) if collection != PARTS or item.law is None]


def new_data(study: Study, collection: str, name: str, array: str | None) -> Any:
    """An empty table of operating data. A log belongs to `array`, or else to the only one."""
    kind = DATA_KINDS[collection]
    name = free_name(name or _(kind.name), (item.name for item in getattr(study, collection)))
    item = kind.make(study.new_id(collection.removesuffix("s")), name)
    if collection == "logs" and (array or len(study.arrays) == 1):
        item = replace(item, array=array or study.arrays[0].id)
    return item


def attempt(study: Study, request: Request) -> Attempt:
    """Runs off the window's thread."""
    if request.collection is not None:
        return _attempt(study, request, request.collection)
    first = _attempt(study, request, PARTS)
    # A table of modes names units too, so it may pass for a parts list or a log.
    if first.guesses.table is None or not {"quantity", "rate"} <= set(first.guesses.table.columns):
        modes = _attempt(study, request, MODES)
        table = modes.guesses.table if modes.guesses.is_understood else None
        if table and {"severity", "detection", "measures", "share"} & set(table.columns):
            return modes
    if first.guesses.is_understood or not isinstance(first.error, ColumnsError | QuestionError):
        return first
    # Life data says which items did not fail; a log does not.
    lives = _attempt(study, request, "life_data")
    if lives.guesses.is_understood and lives.guesses.table and len(lives.guesses.table.columns) > 1:
        return lives
    log = _attempt(study, request, "logs")
    # Beside bare times, a column that may hold states must not be dropped as a log would drop it.
    is_bare = log.guesses.table is not None and set(log.guesses.table.columns) == {"time"}
    is_asked = isinstance(lives.error, QuestionError) and lives.error.key.endswith("-column")
    if is_bare and is_asked and lives.guesses.is_understood:
        return lives
    others = (_attempt(study, request, collection) for collection in ("fleets", "monitors"))
    understood = (each for each in chain((log, lives), others) if each.guesses.is_understood)
    return next(understood, replace(first, is_kind_open=True))


def _attempt(study: Study, request: Request, collection: str) -> Attempt:
    guesses, source = TableGuesses(request.answers), request.source
    target = next((each for each in targets(study, collection) if each.id == request.target), None)
    try:
        if collection == MODES:
            return Attempt(collection, guesses, read_modes(source, guesses, study))
        if collection != PARTS:
            item = target or new_data(study, collection, source.stem, request.array)
            found = DATA_KINDS[collection].editor.read(source, guesses, study, item)
            return Attempt(collection, guesses, found)
        read = read_parts(source, guesses)
    except InputError as error:
        return Attempt(collection, guesses, error=error)
    (unit, *inner), changes = placed(study, read, target, request.take_rates)
    count = sum(len(each.parts) for each in (read, *read.inner))
    found = Imported(unit, count, (*read.unreadable, *read.warnings), read.skipped, inner)
    return Attempt(collection, guesses, found, changes)
