"""Inputs of a unit, an array or a station that look mistyped, or that are set but not used."""

from collections.abc import Iterable, Iterator
from typing import Any

from workbench.analyses.life.clock_notices import clock_notices
from workbench.common.errors import Place
from workbench.common.field_specs import captions
from workbench.common.i18n import _
from workbench.common.measures import HOURS
from workbench.common.notices import Notice, Severity
from workbench.common.numerals import format_quantity
from workbench.common.places import caption_at, value_at
from workbench.parts.plausibility import is_joint, too_low_text, unlikely_share
from workbench.study.editing.inputs import input_text
from workbench.study.schema.arrays import RECEIVE_SLOTS, TRANSMIT_SLOTS, Array
from workbench.study.schema.criteria import SWITCHES
from workbench.study.schema.stations import Member, Station
from workbench.study.schema.study import Study
from workbench.study.schema.units import PARAMETERS, Unit

# In hours: the mean lives that a whole unit is likely to have.
_SHORTEST_MEAN, _LONGEST_MEAN, _LONGEST_JOINT_MEAN = 500.0, 1e9, 1e12


def unit_notices(study: Study, unit: Unit) -> Iterator[Notice]:
    yield from _shares(("settings",), study.settings, "gamma")
    if unit.law is None:
        yield from _shares((*unit.place, "conditions"), unit.conditions, "duty")
        if unit.conditions.dormant_share is not None and unit.conditions.duty == 1:
            text = _("“Rate when off” is not used: the module is switched on all the time.")
            yield Notice(Severity.NOTE, text, (*unit.place, "conditions", "dormant_share"))
        return
    used = PARAMETERS[unit.law.family]
    shares = (name for name in ("weight", "sudden_share") if name in used)
    yield from _shares((*unit.place, "law"), unit.law, *shares)
    for name in (name for name in ("rate", "mean", "second_mean") if name in used):
        if text := _law_warning(unit, name):
            yield Notice(Severity.WARNING, text, (*unit.place, "law", name))
    if text := unapplied_text(study, unit):
        yield Notice(Severity.WARNING, text, unit.place)
    if any(not part.is_blank for part in unit.parts):
        text = _("The typed law is used, and the module's parts list is not.")
        yield Notice(Severity.NOTE, text, unit.place)


def _law_warning(unit: Unit, name: str) -> str:
    assert unit.law is not None
    if (value := getattr(unit.law, name)) is None:
        return ""
    mean = 1 / value if name == "rate" else value
    longest = _LONGEST_JOINT_MEAN if is_joint(unit.name) else _LONGEST_MEAN
    if name == "rate" and mean > longest:
        return too_low_text()
    if mean > longest:
        text = _("An MTTF of {life} is too long to be likely. Check its unit.")
    # The exponential part of a mixture may stand for early failures.
    elif mean >= _SHORTEST_MEAN or (unit.law.family, name) == ("mixture", "mean"):
        return ""
    elif name == "rate":
        text = _("This rate gives an MTTF of only {life}. Is it in FIT?")
    else:
        text = _("An MTTF of {life} is too short to be likely. Is it in thousands of hours?")
    return text.format(life=format_quantity(mean, HOURS))


def unapplied_text(study: Study, unit: Unit) -> str:
    """Names the conditions that a unit keeps but its typed law leaves out; empty if none."""
    given, at = unit.conditions, (*unit.place, "conditions")
    is_set = {
        (*at, "works_in"): given.works_in not in ("unstated", given.stated_for),
        (*at, "duty"): given.duty < 1,
        (*at, "by_quality"): given.by_quality,
        (*unit.place, "life_factor"): unit.life_factor != 1,
    }
    places = [place for place, counts in is_set.items() if counts]
    if not places:
        return ""
    return _(
        "A typed law is used as it stands, so these inputs are not applied: {inputs}. "
        "Type the law as it holds in use."
    ).format(inputs=_listed(study, places))


def array_notices(study: Study, array: Array) -> Iterator[Notice]:
    yield from clock_notices(study, array)
    criteria, at = array.criteria, (*array.place, "criteria")
    losses = ("transmit_range_loss", "two_way_range_loss")
    yield from _shares(at, criteria, *(n for n in losses if getattr(criteria, SWITCHES[n])))
    if criteria.stand_in is not None and criteria.method == "exact":
        text = _("The curve is exact, so the approximation's failures per subarray are not used.")
        yield Notice(Severity.NOTE, text, (*at, "stand_in"))
    for index, level in enumerate(array.levels):
        place = (*array.place, "levels", index)
        paths = [(*place, name) for name in TRANSMIT_SLOTS + RECEIVE_SLOTS if getattr(level, name)]
        if paths and not array.two_paths:
            text = _(
                "The array has one path, so these units of the level “{level}” are not counted: "
                "{inputs}."
            ).format(level=level.name, inputs=_listed(study, paths))
            yield Notice(Severity.WARNING, text, (*array.place, "two_paths"))
        if level.common_cause and not any(getattr(level, name) for name in array.slot_names):
            text = _(
                "The common-cause share of the level “{level}” is not applied: the level has no "
                "module or supply of its own."
            )
            yield Notice(Severity.WARNING, text.format(level=level.name), (*place, "common_cause"))


def station_notices(study: Study, station: Station) -> Iterator[Notice]:
    yield from clock_notices(study, station)
    for index, member in enumerate(station.members):
        place = (*station.place, "members", index)
        where = _("Member {number}").format(number=index + 1)
        if member.reserve:
            notices = _shares((), member, "switch_success")
            yield from (notice.under(*place, where=where) for notice in notices)
            continue
        names = ("standby", "switch_success", "common_cause")
        unused = [(*place, n) for n in names if getattr(member, n) != getattr(Member(), n)]
        if unused:
            text = _("With none in reserve, these inputs are not used: {inputs}.")
            notice = Notice(Severity.NOTE, text.format(inputs=_listed(study, unused)), ("reserve",))
            yield notice.under(*place, where=where)


def _shares(place: Place, record: Any, *names: str) -> Iterator[Notice]:
    owner: type = type(record)
    for name in names:
        label = _(captions(owner)[name].label)
        yield from unlikely_share(label, getattr(record, name), (*place, name))


def _listed(study: Study, places: Iterable[Place]) -> str:
    return "; ".join(
        f"{_(caption_at(study, place).label)} — {input_text(study, place, value_at(study, place))}"
        for place in places
    )
