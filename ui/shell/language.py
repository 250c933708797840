"""The window's language: the system's, unless the user has chosen another."""

from pathlib import Path

from PySide6.QtCore import QCoreApplication, QLibraryInfo, QSettings, QTranslator

from workbench.common.i18n import LANGUAGES, SOURCE_LANGUAGE, set_language, system_language


def preferences_in(home: Path) -> QSettings:
    return QSettings(str(home / "preferences.ini"), QSettings.Format.IniFormat)


def apply_language(preferences: QSettings) -> None:
    """Windows made after this are in the chosen language, Qt's own dialogs too."""
    chosen = str(preferences.value("language", ""))
    code = chosen if chosen in LANGUAGES else system_language()
    set_language(code)
    application = QCoreApplication.instance()
    assert application is not None
    for old in application.findChildren(QTranslator):
        application.removeTranslator(old)
        old.deleteLater()
    if code != SOURCE_LANGUAGE:
        translator = QTranslator(application)
        if translator.load(
            f"qtbase_{code}", QLibraryInfo.path(QLibraryInfo.LibraryPath.TranslationsPath)
        ):
            application.installTranslator(translator)
