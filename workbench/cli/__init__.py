"""The `apaa` command. A subcommand is the module of its name: `SUMMARY`, `configure` and `run`."""

import argparse
import atexit
import errno
import gc
import io
import multiprocessing
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from workbench import __version__
from workbench.cli.outcome import warn
from workbench.common.caches import collector_paused
from workbench.common.errors import InputError
from workbench.common.i18n import _, set_language, system_language
from workbench.importing.tables.questions import ColumnsError, QuestionError

REFUSED = 2

_COMMANDS = ("example", "run", "report", "parts", "fit", "detect", "verify")
_INTERRUPTED = 130


def main(argv: Sequence[str] | None = None) -> int:
    multiprocessing.freeze_support()  # in a bundle, simulation workers start this program again
    atexit.register(gc.freeze)  # a last search for garbage would take half a second
    _write_utf8()
    set_language(system_language())
    words = sys.argv[1:] if argv is None else argv
    with collector_paused():
        arguments = _parser(words[0] if words else "").parse_args(words)
        if argv is None:
            gc.freeze()  # the modules live as long as the process, so they need no searching
    try:
        arguments.command(arguments)
        sys.stdout.flush()
    except InputError as error:
        warn(
            f"{error} {error.flag_hint}"
            if isinstance(error, QuestionError | ColumnsError)
            else str(error)
        )
        return REFUSED
    except OSError as error:
        if not _is_broken_pipe(error):
            raise
        # The reader, such as `head`, has had enough. Python would complain again on exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except KeyboardInterrupt:
        return _INTERRUPTED
    return 0


def _is_broken_pipe(error: OSError) -> bool:
    # Windows calls a write to a closed pipe an invalid argument.
    is_invalid_write = error.errno == errno.EINVAL and error.filename is None
    return isinstance(error, BrokenPipeError) or (sys.platform == "win32" and is_invalid_write)


def _parser(first_word: str) -> argparse.ArgumentParser:
    """If that word names a command, the others are not imported."""
    parser = argparse.ArgumentParser(
        prog="apaa", description=_("Reliability and maintenance of active phased-array antennas.")
    )
    parser.add_argument("--version", action="version", version=f"APAA Workbench {__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for name in [first_word] if first_word in _COMMANDS else _COMMANDS:
        module = import_module(f"{__name__}.{name}")
        summary = _(module.SUMMARY)
        command = commands.add_parser(name, help=summary, description=summary)
        module.configure(command)
        command.set_defaults(command=module.run)
    return parser


def _write_utf8() -> None:
    # On Windows a pipe gets the local code page, which has no λ, × or superscripts.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
