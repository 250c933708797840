"""What a sheet needs to know about one column."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class SheetColumn:
    """`text` gives a row's cell as it is typed; `order` its sort key, None when empty."""

    key: str
    title: str
    hint: str
    text: Callable[[Any], str]
    order: Callable[[Any], Any]
    is_number: bool = True
    is_editable: bool = True
    is_italic: bool = False  # a computed column that stands in for an input
    choices: Callable[[], list[str]] | None = None
    letters: int = 6  # the least width
