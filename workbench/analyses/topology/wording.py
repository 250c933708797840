"""The names by which the diagram and the tables call the parts of a system."""

from collections.abc import Iterator

from workbench.common.field_specs import captions
from workbench.common.i18n import _
from workbench.common.measures import DECIBELS, PERCENT
from workbench.common.numerals import format_quantity
from workbench.study.schema.arrays import Array, ArrayLevel, SlotReserve
from workbench.study.schema.criteria import Criteria
from workbench.study.schema.stations import Member
from workbench.study.schema.study import Study


def percent(share: float, digits: int = 6) -> str:
    return format_quantity(share, PERCENT, digits)


def item_name(study: Study, item_id: str | None) -> str:
    if item_id is None:
        return _("(not chosen)")
    item = study.array(item_id) or study.unit(item_id)
    return _("(deleted)") if item is None else item.name


def member_name(study: Study, member: Member) -> str:
    return item_name(study, member.item)


def level_name(array: Array, index: int) -> str:
    return array.levels[index].name.strip() or _("Level {number}").format(number=index + 1)


def slot_name(slot: str) -> str:
    return _(captions(ArrayLevel)[slot].label)


def reserve_name(reserve: SlotReserve) -> str:
    """Such as "1+1, hot"; empty for a single piece."""
    if not reserve.reserve:
        return f"{reserve.needed}+0" if reserve.needed > 1 else ""
    text = _("{needed}+{reserve}, hot") if reserve.ageing else _("{needed}+{reserve}, cold")
    return text.format(needed=reserve.needed, reserve=reserve.reserve)


def standby_name(member: Member | SlotReserve) -> str:
    if isinstance(member, Member) and member.standby == "warm":
        return _("Warm standby, {share} ageing").format(share=percent(member.dormant_ageing))
    return _("Hot standby") if member.standby == "hot" else _("Cold standby")


def pooled_limits(given: Criteria) -> Iterator[str]:
    """Each criterion that is on and concerns the array as a whole."""
    if given.by_channels:
        yield _("Channels that may fail: {count}").format(count=given.allowed_channels)
    if given.by_transmit_range:
        loss = percent(given.transmit_range_loss)
        yield _("Transmit range may fall by {loss}").format(loss=loss)
    if given.by_two_way_range:
        yield _("Two-way range may fall by {loss}").format(loss=percent(given.two_way_range_loss))
    if given.by_side_lobes:
        rise = format_quantity(given.side_lobe_rise, DECIBELS)
        yield _("Side lobes may rise by {rise}").format(rise=rise)
    if given.by_peak:
        level = format_quantity(given.peak_level, DECIBELS)
        yield _("The peak side lobe may reach {level}").format(level=level)
    if given.by_subarrays:
        yield _("Subarrays that may fail: {count}; channels in each: {channels}").format(
            count=given.allowed_subarrays, channels=given.allowed_in_subarray
        )
