"""Figures that look to be in the wrong unit, whether they were typed, pasted or imported.

Most texts quote no figure of the row, so that a long list with one slip gets one notice.
"""

import re
from collections.abc import Iterator, Sequence

from workbench.common.errors import Place
from workbench.common.i18n import _
from workbench.common.measures import HOURS, PER_MILLION_HOURS, PERCENT
from workbench.common.notices import Notice, Severity
from workbench.common.numerals import format_exact, format_quantity
from workbench.parts.part import Part
from workbench.parts.rates import operating_rate
from workbench.parts.recognition import guessed_class

# Per hour: from below the best resistor's rate to above a power tube's.
LEAST_LIKELY_RATE, MOST_LIKELY_RATE = 1e-11, 1e-3
LEAST_LIKELY = {"rate": LEAST_LIKELY_RATE, "base_rate": 1e-12, "dormant_rate": 1e-14}
# In hours. A wear-out law's mean may lie far beyond any life that a maker states.
LONGEST_LIKELY = {"min_time": 2e6, "gamma_life": 5e6, "weibull_mean": 1e12, "dn_mean": 1e12}
# No electronic part wears out within this many hours while its rate promises millions.
_SHORTEST_LIKELY_LIFE = 2000.0
_LEAST_LIKELY_FAILURES_IN_A_LIFE = 5e-4
# A row's times share their unit, so only the first short one is named. A maker may warrant a part
# for a tenth of its life.
_SHORT_LIVES = {"gamma_life": 1, "weibull_mean": 1, "dn_mean": 1, "min_time": 10}
# Per hour: neither a microcircuit nor the worst part of a module is better than this.
_LEAST_ACTIVE_RATE = 1e-10
_ACTIVE = ("microcircuit", "hf_transistor")
# A wrapped or welded joint fails far more rarely than any part.
_LEAST_JOINT_RATE = 1e-12
_JOINT = re.compile(
    r"па[йєе]к|паян|накрут|обтиск|обжим|звар|сварк|сварн|з.?єднанн|соединени|отв[іео]р"
    r"|solder|joint|wrap|crimp|weld|\bvias?\b|\bholes?\b|connection",
    re.IGNORECASE,
)
_ONE_PERCENT = 0.01


def life_looks_too_short(rate: float | None, life: float | None) -> bool:
    """Whether the life reads like thousands of hours that were taken for hours."""
    if not rate or life is None:
        return False
    return life < _SHORTEST_LIKELY_LIFE and rate * life < _LEAST_LIKELY_FAILURES_IN_A_LIFE


def is_joint(name: str) -> bool:
    return _JOINT.search(name) is not None


def unlikely_figures(part: Part) -> Iterator[Notice]:
    """Each notice's place is the field that it concerns."""
    if part.module is None and not _is_ordinary(part):
        yield from unlikely_rates(part)
        yield from _unlikely_lives(part)
        for field in ("sudden_share", "gradual_share", "gamma"):
            if looks_like_a_fraction(getattr(part, field)):
                text = _("The figure is below 1 %. Is it a fraction? In percent, 0.9 is 90.")
                yield Notice(Severity.WARNING, text, (field,))


def _is_ordinary(part: Part) -> bool:
    """A quick test that passes most rows of a long list, and none that deserves a warning."""
    rate, share, least, life = part.rate, part.sudden_share, part.min_time, part.gamma_life
    return (
        (rate is None or _LEAST_ACTIVE_RATE < rate <= MOST_LIKELY_RATE)
        and not (part.base_rate or part.dormant_rate or part.weibull_mean or part.dn_mean)
        and (least is None or _SHORTEST_LIKELY_LIFE <= least <= LONGEST_LIKELY["min_time"])
        and (life is None or _SHORTEST_LIKELY_LIFE <= life <= LONGEST_LIKELY["gamma_life"])
        and (share in (None, 0, 1) or 2 * _ONE_PERCENT < (share or 0) < 1 - 2 * _ONE_PERCENT)
        and not looks_like_a_fraction(part.gamma)
    )


def unlikely_rates(part: Part) -> Iterator[Notice]:
    for field in LEAST_LIKELY:
        if not (rate := getattr(part, field)):
            continue
        if rate > MOST_LIKELY_RATE:
            text = _("The rate is too high to be likely. Is it in FIT? In 10⁻⁶/h, 2000 FIT is 2.")
            yield Notice(Severity.WARNING, text, (field,))
        elif rate <= _LEAST_ACTIVE_RATE and rate <= _least_rate(part, field):
            yield Notice(Severity.WARNING, too_low_text(), (field,))


def too_low_text() -> str:
    return _("The rate is too low to be likely. Is it per hour? In 10⁻⁶/h, 1e-7 per hour is 0.1.")


def _least_rate(part: Part, field: str) -> float:
    if is_joint(part.name):
        return LEAST_LIKELY[field] * _LEAST_JOINT_RATE / LEAST_LIKELY_RATE
    kind = part.part_class or guessed_class(part.name, part.designators)
    return _LEAST_ACTIVE_RATE if field == "rate" and kind in _ACTIVE else LEAST_LIKELY[field]


def _unlikely_lives(part: Part) -> Iterator[Notice]:
    for field, longest in LONGEST_LIKELY.items():
        if (getattr(part, field) or 0) > longest:
            text = _("The time runs to centuries. Is it in hours? In 10³ h, 25000 hours is 25.")
            yield Notice(Severity.WARNING, text, (field,))
    rate = operating_rate(part)
    for field, allowance in _SHORT_LIVES.items():
        if (life := getattr(part, field)) and life_looks_too_short(rate, life * allowance):
            text = _(
                "A life of {life} is far too short for a rate of {rate}. "
                "Is it in thousands of hours?"
            ).format(
                life=format_quantity(life, HOURS), rate=format_quantity(rate, PER_MILLION_HOURS)
            )
            yield Notice(Severity.WARNING, text, (field,))
            return


def unlikely_list(parts: Sequence[Part]) -> Iterator[Notice]:
    """Rates that could each be true, but not all together. The place is a row and its field."""
    rows = []
    for row, part in enumerate(parts):
        if part.module is None and (rate := operating_rate(part)):
            if rate > _LEAST_ACTIVE_RATE:
                return
            rows.append(row)
    rows = [row for row in rows if not is_joint(parts[row].name)]
    if rows and not all(any(unlikely_rates(parts[row])) for row in rows):
        text = _(
            "Every rate of the list is too low to be likely. Are they per hour? "
            "In 10⁻⁶/h, 1e-7 per hour is 0.1."
        )
        yield Notice(Severity.WARNING, text, (rows[0], "rate"))


def looks_like_a_fraction(share: float | None) -> bool:
    return share is not None and 0 < share < _ONE_PERCENT


def unlikely_share(label: str, share: float, place: Place) -> Iterator[Notice]:
    """For a field in percent that is hardly ever below 1 %."""
    if looks_like_a_fraction(share):
        text = _("“{field}” is only {share}. If that is a fraction, type {percent}.").format(
            field=label,
            share=format_quantity(share, PERCENT),
            percent=format_exact(round(100 * share, 12), PERCENT),
        )
        yield Notice(Severity.WARNING, text, place)
