"""`apaa parts FILE [--json]`."""

import argparse
import sys
from dataclasses import replace

from workbench.analyses.units.parts_summary import parts_section, parts_summary
from workbench.common.errors import InputError
from workbench.common.i18n import N_, _, ngettext
from workbench.common.notices import Notice, Severity
from workbench.exporting import json_output, plain_text
from workbench.importing.parts.headings import PARTS_QUESTIONS
from workbench.importing.parts.parts_list import PartsImport, read_parts
from workbench.importing.tables.questions import add_flags, answers_from
from workbench.parts.plausibility import unlikely_figures
from workbench.parts.rates import operating_rate

NAME = "parts"
SUMMARY = N_("Compute a module's life from a parts list, under the three models.")


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help=_("the parts list, such as .xlsx or .csv"))
    parser.add_argument("--json", action="store_true", help=_("print JSON, in hours and per hour"))
    add_flags(parser, PARTS_QUESTIONS)


def run(arguments: argparse.Namespace) -> None:
    found = read_parts(arguments.file, answers_from(arguments))
    _refuse_unreadable_cells(found)
    # The reader and the module make the same checks. The reader's notice names the file's cell.
    causes = {notice.text for part in found.parts for notice in unlikely_figures(part)}
    told = {cause for cause in causes if any(cause in each.text for each in found.warnings)}

    def is_new(text: str) -> bool:
        return not any(cause in text for cause in told)

    if arguments.json:
        summary = parts_summary(found.parts, found.name)
        for row, part in zip(summary["parts"], found.parts, strict=True):
            row["rate"] = operating_rate(part)
        own = (text for text in summary["warnings"] if is_new(text))
        summary["warnings"] = [*(notice.text for notice in found.warnings), *own]
        sys.stdout.write(json_output.dumps(summary))
    else:
        section = parts_section(found.parts, found.name)
        skipped = [Notice(Severity.NOTE, str(row)) for row in found.skipped if row.text]
        notices = (notice for notice in section.notices if is_new(notice.text))
        section = replace(section, notices=[*found.warnings, *notices, *skipped])
        sys.stdout.write(plain_text.render([section]))


def _refuse_unreadable_cells(found: PartsImport) -> None:
    if not found.unreadable:
        return
    first, others = found.unreadable[0].text, len(found.unreadable) - 1
    if not others:
        raise InputError(first)
    message = ngettext(
        "{error} {count} more cell cannot be read.",
        "{error} {count} more cells cannot be read.",
        others,
    )
    raise InputError(message.format(error=first, count=others))
