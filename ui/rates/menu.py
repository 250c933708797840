"""The menu of the commands that help to fill in a parts list's rates."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QMenu, QToolButton

from workbench.common.i18n import _

from ..widgets.controls import action
from .calculator import CALCULATORS
from .commands import RateCommand, RateCommands


def rates_button(run: Callable[[RateCommand], None]) -> QToolButton:
    tool = QToolButton(popupMode=QToolButton.ToolButtonPopupMode.InstantPopup)
    tool.setText(_("Rates"))
    tool.setObjectName("rates")
    menu = QMenu(tool)
    groups: list[dict[str, RateCommand]] = [
        {
            _("Predict the failure rates…"): RateCommands.predict,
            _("Working and inputs…"): RateCommands.show_working,
        },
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
    return tool
