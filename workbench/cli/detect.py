"""`apaa detect FILE [--no-standby] [--json]`."""

import sys
from argparse import ArgumentParser, Namespace
from dataclasses import replace
from pathlib import Path
from typing import Any

from workbench.analyses.monitoring.deterioration import (
    data_warnings,
    detection_of,
    deterioration_section,
)
from workbench.cli.outcome import warn
from workbench.common.errors import InputError
from workbench.common.field_specs import numbers
from workbench.common.i18n import N_, _
from workbench.common.measures import PLAIN
from workbench.common.notices import Severity
from workbench.common.numerals import parse_number
from workbench.exporting import json_output, plain_text
from workbench.importing.field_data.intervals import INTERVAL_QUESTIONS, read_intervals
from workbench.importing.formats.cells import located
from workbench.importing.tables.body import Skip
from workbench.importing.tables.questions import add_flags, answers_from
from workbench.study.schema.monitors import Monitor

SUMMARY = N_("Test a series of times between failures for deterioration.")

_FIGURES = {
    "rate": N_("a sound unit's failure rate, per hour; estimated if not given"),
    "worse_rate": N_("a deteriorated unit's failure rate, per hour; estimated if not given"),
    "alpha": N_("the false-alarm probability, from 0.01 to 0.3; 0.1 if not given"),
    "repair_time": N_("the mean repair time in hours, for the availability"),
}


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help=_("a column of times between failures"))
    parser.add_argument("--no-standby", action="store_true", help=_("a single unit, not a pair"))
    parser.add_argument("--json", action="store_true", help=_("print the verdict as JSON"))
    for name, text in _FIGURES.items():
        parser.add_argument(_flag(name), metavar="NUMBER", help=_(text))
    parser.add_argument(
        "--both-against",
        choices=("one", "normal"),
        default="one",
        help=_("what “both worse” is tested against; normal is the published way"),
    )
    add_flags(parser, INTERVAL_QUESTIONS)


def run(arguments: Namespace) -> None:
    path, figures = Path(arguments.file), _figures(arguments)
    read = read_intervals(
        path, answers_from(arguments), needs_unit=bool(figures.keys() - {"alpha"})
    )
    for notice in read.notices:
        if notice.severity is Severity.ERROR:
            raise InputError(notice.text)
    monitor = Monitor(
        "file",
        equipment="single" if arguments.no_standby else "pair",
        both_against=arguments.both_against,
        rows=read.rows,
        **figures,
    )
    try:
        found = detection_of(monitor)
    except InputError as error:
        raise InputError(located(path.name, error)) from error
    for notice in read.notices:
        warn(notice.text)
    for skipped in read.skipped:
        if skipped.reason not in (Skip.TITLE, Skip.EMPTY):
            warn(located(path.name, skipped))
    if arguments.json:
        for notice in data_warnings(monitor, found):
            warn(notice.text)
        verdict = {"verdict": found.verdict, "change_points": found.change_points}
        sys.stdout.write(json_output.dumps(verdict))
    else:
        section = deterioration_section(monitor, read.is_in_hours, is_drawn=False)
        sys.stdout.write(plain_text.render([replace(section, title=path.stem)]))


def _flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def _figures(arguments: Namespace) -> dict[str, Any]:
    figures = {}
    for name in _FIGURES:
        if (text := getattr(arguments, name)) is not None:
            # Flags are per hour and in fractions, and so must their limits be worded.
            number = replace(numbers(Monitor)[name], measure=PLAIN)
            try:
                figures[name] = number.checked(float(parse_number(text)))
            except InputError as error:
                raise InputError(located(_flag(name), error)) from error
    return figures
