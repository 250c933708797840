"""`apaa report STUDY OUT [--lang uk|en] [--template FILE]`."""

import argparse
from contextlib import suppress
from pathlib import Path

from workbench.cli.outcome import report_errors
from workbench.common.errors import InputError
from workbench.common.i18n import LANGUAGES, N_, _
from workbench.common.places import with_value
from workbench.exporting.report import write_report
from workbench.study.storage import study_file

SUMMARY = N_("Write a study's design note as .docx or .pdf, or its workbook as .xlsx.")


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("study", metavar="STUDY", help=_("the .apaa file to compute"))
    parser.add_argument("out", metavar="OUT", help=_("the file to write or replace"))
    parser.add_argument(
        "--lang", choices=list(LANGUAGES), default="", help=_("the report's language")
    )
    parser.add_argument("--template", metavar="FILE", help=_("a .docx whose styles the note takes"))


def run(arguments: argparse.Namespace) -> None:
    out = Path(arguments.out)
    with suppress(OSError):
        if out.samefile(arguments.study):
            cause = _("That is the study itself. Give the report another name.")
            raise InputError(_("Cannot write “{file}”. {cause}").format(file=out, cause=cause))
    study = study_file.load_to_compute(arguments.study)
    if arguments.template:
        study = with_value(study, ("note", "template"), str(Path(arguments.template).absolute()))
    sections = write_report(study, out, arguments.lang, folder=Path(arguments.study).parent)
    report_errors(arguments.study, sections)
