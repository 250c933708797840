"""A sheet whose columns follow from the annotated fields of its rows."""

import textwrap
from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

from workbench.common.errors import InputError, Place
from workbench.common.field_specs import Choice, Link, Number, captions
from workbench.common.i18n import _
from workbench.common.numerals import format_exact
from workbench.common.rows import Row
from workbench.study.editing.typed_times import read_number

from ..files.document import Document
from .columns import SheetColumn
from .model import SheetModel

_TITLE_LETTERS = 18


class RecordsModel(SheetModel):
    """A choice or a link is typed, copied and pasted as its name."""

    def __init__(
        self, document: Document, place: Place, blank: Row, keys: Sequence[str] = ()
    ) -> None:
        owner: type = type(blank)
        self.captions = {**captions(owner), **blank.numbers()}
        super().__init__(
            document, place, [self.column(key) for key in keys or self.captions], blank
        )

    def column(self, key: str) -> SheetColumn:
        caption = self.captions[key]
        text = partial(self.text_of, key)
        if isinstance(caption, Number):
            title = textwrap.fill(caption.heading, _TITLE_LETTERS, break_long_words=False)
            heading = (
                f"{_(caption.label)}, {_(caption.clock.in_full)}"
                if caption.clock
                else caption.heading
            )
            hint = f"{heading}\n{_(caption.hint)}".strip()
            return SheetColumn(key, title, hint, text, lambda row: getattr(row, key))
        has_options = isinstance(caption, Choice | Link)
        return SheetColumn(
            key,
            _(caption.label),
            _(caption.hint),
            text,
            lambda row: text(row).casefold() or None,
            is_number=False,
            choices=(lambda: list(self.options(key).values())) if has_options else None,
            letters=19 if isinstance(caption, Link) else 12,
        )

    def options(self, key: str) -> dict[Any, str]:
        caption = self.captions[key]
        if isinstance(caption, Choice):
            return {value: _(label) for value, label in caption.options.items()}
        assert isinstance(caption, Link)
        items = getattr(self.document.study, caption.target)
        return {item.id: item.name for item in items if item.id != self.place[1]}

    def text_of(self, key: str, row: Row) -> str:
        caption, value = self.captions[key], getattr(row, key)
        if row.unread and key in (unread := dict(row.unread)):
            return unread[key]
        if isinstance(caption, Number):
            return format_exact(value, caption.measure)
        if value is None or (isinstance(caption, Choice) and row.is_blank):
            return ""
        if isinstance(caption, Choice | Link):
            return self.options(key).get(value, _("(deleted)"))
        return str(value)

    def _with_number(self, row: Row, key: str, number: Number, text: str, mark: str | None) -> Row:
        try:
            reading = read_number(self.document.study, self.place, number, text, mark)
        except InputError:
            return row.with_unread(key, text)
        return row.with_value(key, reading.value)

    def written(self, row: Any, texts: Mapping[str, str], mark: str | None) -> Any:
        for key, typed in texts.items():
            caption, text = self.captions[key], " ".join(typed.split())
            if isinstance(caption, Number):
                row = self._with_number(row, key, caption, text, mark)
            elif not text:
                row = row.with_value(key, getattr(self._blank, key))
            elif not isinstance(caption, Choice | Link):
                row = row.with_value(key, text)
            else:
                options = self.options(key).items()
                named = [value for value, label in options if label.casefold() == text.casefold()]
                row = (
                    row.with_value(key, named[0]) if len(named) == 1 else row.with_unread(key, text)
                )
        return row
