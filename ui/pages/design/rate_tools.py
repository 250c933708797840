"""The commands that help to fill in a parts list's rates."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, cast

from PySide6.QtWidgets import QMenu, QToolButton

from workbench.common.i18n import _

from ...rates.calculator import CALCULATORS
from ...rates.commands import RateCommands
from ...rates.target import Target
from ...widgets.controls import action

if TYPE_CHECKING:
    from ...shell.main_window import MainWindow
    from .parts_editor import PartsEditor


def add_rate_tools(editor: "PartsEditor") -> None:
    def run(command: Callable[[RateCommands], object]) -> None:
        # The editor has no window yet while it is built, and may be gone before a file is read.
        window, view = cast("MainWindow", editor.window()), editor.panel.view
        lines = {index.row() for index in view.selectedIndexes()} or {view.currentIndex().row()}
        shown = editor.parts.lines
        selected = [shown[line] for line in sorted(lines) if 0 <= line < len(shown)]
        command(RateCommands(window, Target(window, editor.parts.place, selected)))

    tool = QToolButton(popupMode=QToolButton.ToolButtonPopupMode.InstantPopup)
    tool.setText(_("Rates"))
    tool.setObjectName("rates")
    menu = QMenu(tool)
    groups: list[dict[str, Callable[[RateCommands], object]]] = [
        {
            _("Match names with the library…"): RateCommands.match,
            _("Search the library…"): RateCommands.search,
            _("Assign by class…"): RateCommands.assign,
        },
        {
            _("{calculator}…").format(calculator=_(title)): partial(
                RateCommands.calculate, kind=kind
            )
            for kind, title in CALCULATORS.items()
        },
        {
            _("Add this module's rows to the library"): RateCommands.add_rows,
            _("Open the library's previous version…"): RateCommands.search_previous,
            _("Choose a library…"): RateCommands.choose,
            _("Create a library…"): RateCommands.create,
        },
    ]
    for group in groups:
        menu.addSeparator()
        menu.addActions([action(menu, text, partial(run, do)) for text, do in group.items()])
    tool.setMenu(menu)
    editor.panel.tools.addWidget(tool)
