"""The commands that take a chart or a diagram out of the window."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMenu, QToolButton, QWidget

from workbench.common.i18n import _

from ..widgets import theme
from ..widgets.controls import action


def picture_button(view: QWidget, export: Callable[[str], object]) -> QToolButton:
    """A button with the commands, which also become the view's context menu."""
    commands = [
        action(view, _("Copy the picture"), partial(export, "copy"), "Ctrl+C"),
        action(view, _("Save as PNG…"), partial(export, "png")),
        action(view, _("Save as SVG…"), partial(export, "svg")),
    ]
    commands[0].setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
    view.addActions(commands)
    view.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
    made = QToolButton(autoRaise=True, popupMode=QToolButton.ToolButtonPopupMode.InstantPopup)
    made.setProperty("icon_name", "picture")
    made.setIcon(theme.icon("picture"))
    made.setToolTip(_("Copy or save the picture at print quality"))
    menu = QMenu(made)
    menu.addActions(commands)
    made.setMenu(menu)
    return made
