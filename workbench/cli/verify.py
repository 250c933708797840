"""`apaa verify [--json]`."""

import sys
from argparse import ArgumentParser, Namespace

from workbench.analyses.verification import has_differences, verification_sections
from workbench.common.i18n import N_, _
from workbench.exporting import json_output, plain_text

SUMMARY = N_("Recompute the published tables and compare them with the printed figures.")
_DIFFERS = 1


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help=_("print JSON"))


def run(arguments: Namespace) -> None:
    sections = verification_sections(for_json=arguments.json)
    sys.stdout.write((json_output if arguments.json else plain_text).render(sections))
    if has_differences(sections):
        sys.exit(_DIFFERS)
