"""The commands that help to fill in a parts list's rates."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .parts_editor import PartsEditor


def add_rate_tools(editor: "PartsEditor") -> None:
    pass
