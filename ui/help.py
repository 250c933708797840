"""F1: the manual's page for the panel at hand."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .main_window import MainWindow


def show_help(window: "MainWindow") -> None:
    raise NotImplementedError
