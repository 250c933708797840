"""`apaa fit FILE [--law exponential|weibull|dn] [--json]`."""

import sys
from argparse import ArgumentParser, Namespace
from dataclasses import replace
from pathlib import Path
from typing import Any

from workbench.analyses.fitting.comparison import close_to_the_best, comparison
from workbench.analyses.fitting.samples import sample_of_rows
from workbench.common.errors import InputError
from workbench.common.field_specs import numbers
from workbench.common.i18n import N_, _
from workbench.common.measures import HOURS, PLAIN
from workbench.common.notices import Notice, Severity
from workbench.exporting import json_output, plain_text
from workbench.field_data.fitting import KINDS, LawFit, NoFitError, fit
from workbench.field_data.fitting_sample import Sample
from workbench.importing.field_data.life_data import QUESTIONS, read_lives
from workbench.importing.formats.cells import located
from workbench.importing.tables.questions import add_flags, answers_from
from workbench.importing.tables.unheaded import HEADER_ROW
from workbench.study.schema.life_data import USUAL_CONFIDENCE, LifeData
from workbench.study.schema.study import Settings

SUMMARY = N_("Fit life laws to times to failure, which may be censored or grouped.")
_GAMMA = Settings().gamma


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help=_("the table of lives, such as .xlsx or .csv"))
    parser.add_argument("--law", choices=KINDS, help=_("the law to fit; without it, all three"))
    parser.add_argument(
        "--confidence", metavar="PERCENT", help=_("of the two-sided bounds; 90 unless given")
    )
    parser.add_argument("--json", action="store_true", help=_("print JSON"))
    add_flags(parser, (HEADER_ROW, *QUESTIONS))


def run(arguments: Namespace) -> None:
    path, confidence = Path(arguments.file), _confidence(arguments.confidence)
    found = read_lives(path, answers_from(arguments), any_unit=True)
    for notice in found.notices:
        if notice.severity is Severity.ERROR:
            raise InputError(notice.text)
    sample = sample_of_rows(found.rows)
    kinds = [arguments.law] if arguments.law else KINDS
    notices = [
        *found.notices,
        *(Notice(Severity.NOTE, str(row)) for row in found.skipped if row.text),
    ]
    if arguments.law or arguments.json:
        fits, causes = [], {}
        for kind in kinds:
            try:
                fits.append(fit(sample, kind, confidence, _GAMMA))
            except NoFitError as error:
                causes[kind] = str(error)
        if not fits:
            raise InputError(located(path.name, causes[kinds[0]]))
    if not arguments.json:
        measure = HOURS if found.in_hours else PLAIN
        section = comparison(sample, confidence, _GAMMA, measure=measure, kinds=kinds)
        section = replace(section, title=path.stem, notices=notices)
        sys.stdout.write(plain_text.render([section]))
        return
    summary = _summary(close_to_the_best(fits)[0], sample)
    if not arguments.law:
        summary |= {"fits": [_summary(each, sample) for each in fits], "not_fitted": causes}
    summary |= {
        "confidence": confidence,
        "time_unit": "h" if found.in_hours else None,
        "warnings": [notice.text for notice in notices],
    }
    sys.stdout.write(json_output.dumps(summary))


def _confidence(text: str | None) -> float:
    try:
        return (text and numbers(LifeData)["confidence"].parse(text)) or USUAL_CONFIDENCE
    except InputError as error:
        raise InputError(located("--confidence", error)) from error


def _summary(found: LawFit, sample: Sample) -> dict[str, Any]:
    return {
        "law": found.kind,
        "parameters": found.parameters,
        "log_likelihood": found.log_likelihood,
        "aicc": found.aicc,
        "gamma_life": {str(_GAMMA): found.estimates["gamma_life"].value},
        "bounds": {key: [each.low, each.high] for key, each in found.estimates.items()},
        "bounds_method": found.bounds,
        "failed": sample.failures,
        "suspended": sample.size - sample.failures,
    }
