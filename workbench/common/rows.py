"""A row of a table that the user types into."""

from dataclasses import dataclass, field, replace
from typing import Any, Self

from workbench.common.durations import parse_duration
from workbench.common.errors import InputError
from workbench.common.field_specs import Number, numbers
from workbench.common.i18n import _


@dataclass(frozen=True, slots=True)
class Row:
    """Every field has a default, and a row that holds only defaults is blank."""

    # Text that could not be read, by field. It stays in its cell, and is saved, until corrected.
    unread: tuple[tuple[str, str], ...] = field(default=(), kw_only=True)

    @classmethod
    def numbers(cls) -> dict[str, Number]:
        owner: type = cls
        return numbers(owner)

    @property
    def is_blank(self) -> bool:
        return self == type(self)()

    def with_value(self, name: str, value: Any) -> Self:
        """The row with one field set, and whatever was unread there forgotten."""
        return replace(self, unread=self._unread_but(name), **{name: value})

    def with_unread(self, name: str, text: str) -> Self:
        """The row with text that is no valid value kept in one of its cells."""
        cleared = {name: getattr(type(self)(), name)}
        return replace(self, unread=(*self._unread_but(name), (name, text)), **cleared)

    def with_text(self, name: str, text: str, mark: str | None = None) -> Self:
        """The row after the user has typed `text`, in the column's unit, into a number's cell."""
        try:
            return self.with_value(name, self.numbers()[name].parse(text, mark))
        except InputError:
            return self.with_unread(name, text)

    def why_unread(self, name: str) -> str:
        text = dict(self.unread)[name]
        if name in self.numbers():
            try:
                number = self.numbers()[name]
                if number.clock and parse_duration(text):
                    return _("“{text}” cannot be used here. Type it in hours.").format(text=text)
                number.parse(text)
            except InputError as error:
                return str(error)
        return _("“{text}” cannot be used here. Type it again.").format(text=text)

    def _unread_but(self, *names: str) -> tuple[tuple[str, str], ...]:
        return tuple(entry for entry in self.unread if entry[0] not in names)
