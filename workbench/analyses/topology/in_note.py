"""What the design note says of a system's structure, and of what drives its failure."""

from dataclasses import replace

from workbench.analyses.core.narration import Narration, Shown, signed, without
from workbench.analyses.core.section import Role, Section
from workbench.analyses.life.in_note import tell_life
from workbench.common.i18n import _, ngettext
from workbench.common.measures import HOURS
from workbench.common.numerals import format_number, format_quantity
from workbench.common.places import value_at
from workbench.study.schema.arrays import Array
from workbench.study.schema.study import Study


def tell_diagram(study: Study, section: Section) -> Narration:
    if section.diagram is None:
        return
    system = value_at(study, section.origin.item)
    if isinstance(system, Array):
        count = system.channels
        text = ngettext(
            "The array “{name}” has {count} channel, which is out when a unit that it depends on "
            "has failed.",
            "The array “{name}” has {count} channels. A failed module or supply takes out every "
            "channel that depends on it.",
            count,
        )
    else:
        count = len(system.members)
        text = ngettext(
            "The station “{name}” has {count} member, and fails when that fails with no "
            "reserve left.",
            "The station “{name}” has {count} members in series, and fails when any one of them "
            "fails with no reserve left.",
            count,
        )
    yield Shown(text.format(name=system.name, count=format_number(count)), section.diagram)


def tell_station(study: Study, section: Section) -> Narration:
    table = section.table("members")
    if table and table.rows:
        lives = [each if isinstance(each, float) else 0.0 for each in table.column("gamma_life")]
        text = _(
            "With its reserve counted, the weakest member of the station is “{name}”, whose "
            "gamma-percent life from new is {life}."
        )
        weakest = lives.index(min(lives))
        lead = text.format(name=table.rows[weakest][0], life=format_quantity(min(lives), HOURS))
        yield Shown(lead, replace(without(table, ["share"]), marked=[weakest]))
    yield from tell_life(study, section)


def tell_drivers(study: Study, section: Section) -> Narration:
    system = value_at(study, section.origin.item)
    findings, table = signed(section, Role.FINDING), section.table("drivers")
    if table and len(table.rows) > 1 and study.plan_owner(system).id == system.id:
        yield Shown(findings.pop(0), table, is_whole=False)
    yield from findings
    yield from signed(section, Role.ASSUMPTION)
