"""What a reader hands to the window."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

from workbench.common.notices import Notice
from workbench.importing.tables.body import Skipped

Item = TypeVar("Item")


@dataclass(frozen=True)
class Imported(Generic[Item]):
    """`item` is the study's item with the file's rows in it. Notices name their file and cell."""

    item: Item
    count: int
    notices: Sequence[Notice] = ()
    skipped: Sequence[Skipped] = ()
    inner: Sequence[Item] = ()  # the modules inside a parts list, which come with it
