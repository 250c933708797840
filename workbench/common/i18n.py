"""Translation of every user-visible string, for the engine and the window alike.

Wrap a string in `_()` where it is shown, or mark it with `N_()` where it is defined and
translate it later. Use named `{placeholders}`, so that a translation may reorder them.
"""

import gettext
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from importlib import resources

DOMAIN = "workbench"
SOURCE_LANGUAGE = "en"
# Each is named in itself, so that it can be found from the other.
LANGUAGES = {"uk": "Українська", "en": "English"}
_WINDOWS_UKRAINIAN = 0x22

_program_language = SOURCE_LANGUAGE
# A document may be written in another language than the window's, on another thread.
_override: ContextVar[str | None] = ContextVar("language", default=None)


def system_language() -> str:
    names = (os.environ.get(name) for name in ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG"))
    named = next(filter(None, names), None)
    if named is None and sys.platform == "win32":
        import ctypes

        # A Ukrainian desktop often has English menus and Ukrainian regional settings.
        system = ctypes.windll.kernel32
        ids = (system.GetUserDefaultUILanguage(), system.GetUserDefaultLangID())
        named = "uk" if any(each & 0x3FF == _WINDOWS_UKRAINIAN for each in ids) else None
    return "uk" if named and named.startswith("uk") else SOURCE_LANGUAGE


def current_language() -> str:
    return _override.get() or _program_language


def set_language(code: str) -> None:
    """Choose the language of the whole program."""
    global _program_language
    _program_language = code


@contextmanager
def language(code: str) -> Iterator[None]:
    """Use another language on this thread, inside the block only."""
    token = _override.set(code)
    try:
        yield
    finally:
        _override.reset(token)


@cache
def _catalogue(code: str) -> gettext.NullTranslations:
    if code == SOURCE_LANGUAGE:
        return gettext.NullTranslations()
    folder = resources.files("workbench.resources") / "translations"
    return gettext.translation(DOMAIN, str(folder), [code], fallback=True)


def _(message: str) -> str:
    # gettext answers the empty string with the catalogue's header.
    return _catalogue(current_language()).gettext(message) if message else ""


def ngettext(singular: str, plural: str, count: int) -> str:
    return _catalogue(current_language()).ngettext(singular, plural, count)


def N_(message: str) -> str:  # noqa: N802 - gettext's customary name
    """Mark a string for the catalogue without translating it yet."""
    return message
