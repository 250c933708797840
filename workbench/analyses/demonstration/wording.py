"""The sentences that the plan and the log share, and those on where the levels come from."""

import math
from collections.abc import Iterator

from workbench.analyses.core.section import Statement, assumption, finding
from workbench.analyses.demonstration.setup import CountedSetup, TimedSetup, mtbf_over
from workbench.common.i18n import _
from workbench.common.measures import HOURS, PERCENT
from workbench.common.notices import Notice, Severity
from workbench.common.numerals import format_number, format_quantity

# A mean rate that changes by more than this factor is not constant.
_CONSTANT_WITHIN = 1.2


def in_hours(time: float) -> str:
    return format_quantity(time, HOURS)


def in_percent(share: float) -> str:
    return format_quantity(share, PERCENT, digits=3)


def pfo_text(failure: float) -> str:
    """With three digits of the shortfall from 1."""
    return format_number(1 - failure, digits=3 - math.ceil(math.log10(max(failure, 1e-12))))


def level_text(setup: TimedSetup | CountedSetup, level: float) -> str:
    if isinstance(setup, TimedSetup):
        return _("an MTBF of {time}").format(time=in_hours(level))
    text = _("a PFO of {chance} over {time}")
    return text.format(chance=pfo_text(level), time=in_hours(setup.piece_time))


def basis(setup: TimedSetup | CountedSetup) -> Iterator[Statement]:
    """Why this object, and why this level."""
    subject = setup.subject
    names = {"system": setup.system.name, "name": subject.name, "index": subject.binding}
    if subject.is_in_redundant:
        text = _(
            "“{system}” has redundancy, so its failure rate is not constant, as these plans "
            "assume. The test is therefore of a unit type, “{name}”."
        )
        if setup.test.unit is None:
            text += " " + _("It is the type that matters most to the system's failures.")
        yield finding(text.format(**names))
    if setup.is_typed:
        text = _("The level to show is entered by the engineer.")
    elif setup.needed is None:
        text = _(
            "No requirement of “{system}” sets a level for “{name}”, so the prediction is taken "
            "as the acceptable level."
        )
    elif subject.unit_id is None:
        text = _("The level to show follows from the requirement “{index}”.")
    else:
        text = _(
            "The level to show is the lowest at which “{system}” meets the requirement “{index}”, "
            "with the other units as predicted. They are not tested."
        )
    yield finding(text.format(**names))
    if subject.beyond:
        text = _(
            "No reliability of “{name}” meets these requirements, and the test does not show "
            "them: {indices}."
        )
        yield finding(text.format(indices="; ".join(subject.beyond), **names))


def levels(setup: TimedSetup | CountedSetup) -> Statement:
    text = _(
        "The level to show is taken as the rejectable one, so that an accepted product has shown "
        "it with a confidence of {confidence}. The acceptable level is {level}."
    )
    true = setup.plan.risks(setup.acceptable, setup.rejectable)
    confidence, level = in_percent(1 - true.customer), level_text(setup, setup.acceptable)
    return finding(text.format(confidence=confidence, level=level))


def conditions(setup: TimedSetup | CountedSetup) -> Iterator[Statement]:
    text = _("The trials are independent, and each starts with a piece that is as good as new.")
    if isinstance(setup, TimedSetup):
        text = _("The failure rate is constant, and a failed piece is replaced or repaired.")
    yield assumption(text)
    yield assumption(_("The pieces work under the conditions of the study, with no acceleration."))
    law, life = setup.subject.law, setup.system.plan.assigned_life
    if mtbf_over(law, setup.piece_time) > _CONSTANT_WITHIN * mtbf_over(law, life):
        text = _(
            "“{name}” wears out later in the assigned life. The test shows only its first {time}, "
            "and the wear needs a life test of its own."
        )
        yield finding(text.format(name=setup.subject.name, time=in_hours(setup.piece_time)))


def cautions(setup: TimedSetup | CountedSetup) -> Iterator[Notice]:
    is_timed = isinstance(setup, TimedSetup)
    if setup.needed is not None and setup.is_too_lax:
        text = _(
            "The system's requirements need {level}, which is more than the test is to show. "
            "Acceptance does not confirm them."
        ).format(level=level_text(setup, setup.needed))
        yield Notice(Severity.WARNING, text, (*setup.place, "mtbf" if is_timed else "survival"))
    if not is_timed:
        return
    early, whole = mtbf_over(setup.subject.law, setup.piece_time / 4), setup.predicted
    if early > _CONSTANT_WITHIN * whole:
        text = _(
            "“{name}” wears out within the {time} on each piece, so the stated risks do not hold. "
            "Test more pieces for a shorter time."
        )
    elif whole > _CONSTANT_WITHIN * early:
        text = _(
            "The failure rate of “{name}” falls within the {time} on each piece, so the stated "
            "risks do not hold."
        )
    else:
        return
    text = text.format(name=setup.subject.name, time=in_hours(setup.piece_time))
    field = "pieces" if setup.test.pieces else "piece_time"
    yield Notice(Severity.WARNING, text, (*setup.place, field))
