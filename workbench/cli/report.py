"""`apaa report STUDY OUT [--lang uk|en]`."""

import argparse
from contextlib import suppress
from importlib import resources
from pathlib import Path

from workbench.analyses.plan import analyse
from workbench.cli.outcome import report_errors, warn
from workbench.errors import InputError
from workbench.i18n import N_, SOURCE_LANGUAGE, _, language
from workbench.study import storage

NAME = "report"
SUMMARY = N_("Write the results of a study to an Excel workbook.")


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("study", metavar="STUDY", help=_("the .apaa file to compute"))
    parser.add_argument("out", metavar="OUT", help=_("the .xlsx file to write or replace"))
    parser.add_argument(
        "--lang", choices=("uk", "en"), default=SOURCE_LANGUAGE, help=_("the report's language")
    )


def run(arguments: argparse.Namespace) -> None:
    from workbench.exchange import workbook  # openpyxl is slow to import

    out = Path(arguments.out)
    if out.suffix.lower() != workbook.SUFFIX:
        cause = _("A report can be written only as a workbook. End its name with .xlsx.")
        raise _refusal(out, cause)
    with suppress(OSError):
        if out.samefile(arguments.study):
            raise _refusal(out, _("That is the study itself. Give the report another name."))
    study = storage.load(arguments.study)
    is_translated = _is_translated(arguments.lang)
    with language(arguments.lang if is_translated else SOURCE_LANGUAGE):
        sections = analyse(study)
        workbook.write_workbook(study.title, sections, out)
    report_errors(arguments.study, sections)
    if not is_translated:
        message = _("There is no translation into “{language}”, so the report is in English.")
        warn(message.format(language=arguments.lang))


def _refusal(out: Path, cause: str) -> InputError:
    return InputError(_("Cannot write “{file}”. {cause}").format(file=out, cause=cause))


def _is_translated(code: str) -> bool:
    folder = resources.files("workbench.resources") / "translations" / code
    return code == SOURCE_LANGUAGE or folder.is_dir()
