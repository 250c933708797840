"""`apaa run STUDY [--json]`."""

import argparse
import sys

from workbench.analyses.core.answer import Showing
from workbench.analyses.study_jobs import analyse
from workbench.analyses.verdict import verdict_of
from workbench.cli.outcome import report_errors
from workbench.common.i18n import N_, _
from workbench.exporting import json_output, plain_text
from workbench.exporting.verdict_table import verdict_section
from workbench.study.storage import study_file

SUMMARY = N_("Print every result of a study.")


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("study", metavar="STUDY", help=_("the .apaa file to compute"))
    parser.add_argument("--json", action="store_true", help=_("print JSON, in hours and per hour"))


def run(arguments: argparse.Namespace) -> None:
    study = study_file.load_to_compute(arguments.study)
    sections = analyse(study)
    verdict = verdict_of(study, sections)
    if arguments.json:
        sys.stdout.write(json_output.render(sections, verdict))
    else:
        shown = map(Showing.of(study).given(sections).shown, sections)
        sys.stdout.write(plain_text.render([verdict_section(verdict), *shown]))
    report_errors(arguments.study, sections)
