"""The View and Help menus, which leave the study as it is."""

from collections.abc import Callable, Iterable, Mapping
from functools import partial
from pathlib import Path

from PySide6.QtCore import QSettings
from PySide6.QtGui import QActionGroup
from PySide6.QtWidgets import QDockWidget, QMainWindow, QMenu

from workbench import __version__
from workbench.common.i18n import LANGUAGES, _

from ..files.dialogs import Dialogs
from ..widgets.controls import action, open_outside
from .help import save_tutorial_files, show_help
from .run_log import log_folder
from .verification import show_verification
from .workspace import Workspace


def add_view_menu(
    window: QMainWindow,
    docks: Iterable[QDockWidget],
    preferences: QSettings,
    *,
    reset_layout: Callable[[], None],
    focus_next_panel: Callable[[], None],
    switch_language: Callable[[str], None],
    switch_theme: Callable[[str], None],
) -> None:
    view = window.menuBar().addMenu(_("&View"))
    view.addActions([dock.toggleViewAction() for dock in docks])
    view.addSeparator()
    view.addAction(action(window, _("&Reset the layout"), reset_layout))
    view.addAction(action(window, _("&Next panel"), focus_next_panel, "F6"))
    view.addSeparator()
    language, theme = preferences.value("language", ""), preferences.value("theme", "")
    _add_options(view.addMenu(_("&Language")), LANGUAGES, language, switch_language)
    themes = {"light": _("Light"), "dark": _("Dark")}
    _add_options(view.addMenu(_("&Theme")), themes, theme, switch_theme)


def _add_options(
    menu: QMenu, options: Mapping[str, str], chosen: object, choose: Callable[[str], None]
) -> None:
    group = QActionGroup(menu)
    for value, label in {"": _("As the system's"), **options}.items():
        option = action(menu, label, partial(choose, value))
        option.setCheckable(True)
        option.setChecked(value == chosen)
        menu.addAction(group.addAction(option))


def add_help_menu(window: QMainWindow, workspace: Workspace, dialogs: Dialogs, home: Path) -> None:
    about = _("APAA Workbench {version}").format(version=__version__)
    new = partial(action, window)
    window.menuBar().addMenu(_("&Help")).addActions(
        [
            new(_("&Help on this page"), partial(show_help, workspace), "F1"),
            new(_("&Glossary"), partial(show_help, workspace, "glossary")),
            new(_("Save the &tutorial's files…"), partial(save_tutorial_files, workspace, dialogs)),
            new(_("&Verification"), partial(show_verification, window, workspace.runner)),
            new(_("Open the &log folder"), partial(open_outside, log_folder(home))),
            new(_("&About"), partial(dialogs.inform, about)),
        ]
    )
