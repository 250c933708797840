"""`apaa parts FILE [--predict --environment GF] [--json]`."""

import argparse
import sys
from dataclasses import replace
from typing import Any

from workbench.analyses.units.parts_summary import inner_notices, unit_section, unit_summary
from workbench.common.errors import InputError
from workbench.common.i18n import N_, _, ngettext
from workbench.common.notices import Notice, Severity
from workbench.exporting import json_output, plain_text
from workbench.importing.formats.cells import located
from workbench.importing.parts.headings import PARTS_QUESTIONS
from workbench.importing.parts.parts_import import PartsImport
from workbench.importing.parts.parts_list import read_parts
from workbench.importing.tables.questions import add_flags, answers_from
from workbench.parts.conditions import AS_STATED
from workbench.parts.handbook.environments import ENVIRONMENTS
from workbench.parts.handbook.kinds import KINDS
from workbench.parts.plausibility import unlikely_figures
from workbench.parts.rates import operating_rate
from workbench.parts.recognition import recognise_all, with_guess

SUMMARY = N_("Compute a module's life from a parts list, under the three models.")


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help=_("the parts list, such as .xlsx or .csv"))
    parser.add_argument("--json", action="store_true", help=_("print JSON, in hours and per hour"))
    parser.add_argument(
        "--predict",
        action="store_true",
        help=_("recognise the parts that have no rate, and predict it by MIL-HDBK-217F"),
    )
    parser.add_argument(
        "--environment",
        type=str.upper,
        choices=[key for key in ENVIRONMENTS if key != AS_STATED.works_in],
        help=_("the handbook's environment that rates are predicted for"),
    )
    parser.add_argument(
        "--parts-quality",
        choices=("commercial", "military"),
        help=_("for the predicted rows with no quality level of their own; commercial by default"),
    )
    add_flags(parser, PARTS_QUESTIONS)


def run(arguments: argparse.Namespace) -> None:
    chosen = _chosen_conditions(arguments)
    found = read_parts(arguments.file, answers_from(arguments), needs_rates=not arguments.predict)
    _refuse_unreadable_cells(found)
    if arguments.predict:
        found = _recognised(found)
    unit, *inner = (
        replace(each.unit, conditions=replace(each.settings.conditions, **chosen))
        for each in (found, *found.inner)
    )
    # The reader and the module make the same checks. The reader's notice names the file's cell.
    parts = (part for each in (unit, *inner) for part in each.parts)
    causes = {notice.text for part in parts for notice in unlikely_figures(part)}
    told = {cause for cause in causes if any(cause in each.text for each in found.warnings)}

    def is_new(text: str) -> bool:
        return not any(cause in text for cause in told)

    if arguments.json:
        summary = unit_summary(unit, inner)
        own = (text for text in summary["warnings"] if is_new(text))
        summary["warnings"] = [*(notice.text for notice in found.warnings), *own]
        sys.stdout.write(json_output.dumps(summary))
    else:
        section = unit_section(unit, inner)
        skipped = [Notice(Severity.NOTE, str(row)) for row in found.skipped if row.text]
        notices = (
            notice
            for notice in (*section.notices, *inner_notices(unit, inner))
            if is_new(notice.text)
        )
        section = replace(section, notices=[*found.warnings, *notices, *skipped])
        sys.stdout.write(plain_text.render([section]))


def _chosen_conditions(arguments: argparse.Namespace) -> dict[str, Any]:
    """Those that the flags give. They hold over an exported sheet's own."""
    if arguments.predict and not arguments.environment:
        raise InputError(_("A prediction needs an environment. Add --environment GF, or another."))
    flags = {"works_in": arguments.environment, "parts_quality": arguments.parts_quality}
    return {key: value for key, value in flags.items() if value}


def _recognised(found: PartsImport) -> PartsImport:
    """Gives a kind to each row that has no rate and no kind, and tells of the doubtful ones."""
    parts, notices = list(found.parts), []
    bare = [
        at
        for at, part in enumerate(parts)
        if not (part.kind or part.module) and operating_rate(part) is None
    ]
    for at, guess in zip(bare, recognise_all(parts[at] for at in bare), strict=True):
        if guess is None:
            text = _("“{name}” was not recognised, so its rate stays missing.")
            cause = text.format(name=parts[at].name)
        else:
            parts[at] = with_guess(parts[at], guess)
            if guess.certainty != "guess":
                continue
            text = _("The kind “{kind}” is a guess. {reason}")
            cause = text.format(kind=KINDS[guess.kind].label, reason=guess.reason)
        notices.append(Notice(Severity.WARNING, located(found.where((at,)), cause)))
    inner = tuple(map(_recognised, (replace(each, warnings=()) for each in found.inner)))
    notices += (notice for each in inner for notice in each.warnings)
    return replace(found, parts=tuple(parts), inner=inner, warnings=(*found.warnings, *notices))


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
