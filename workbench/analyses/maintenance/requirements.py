"""A system's requirements on restoration, availability and utilisation, apart from their pages."""

from collections.abc import Sequence

from workbench.analyses.core.requirement_words import shortfall_text
from workbench.analyses.core.section import Section, Value, finding
from workbench.analyses.maintenance.availability import availability_values
from workbench.analyses.maintenance.groups import SeriesGroup, groups_of
from workbench.analyses.maintenance.service import utilisation_values
from workbench.common.i18n import _
from workbench.common.notices import Notice, Severity
from workbench.common.numerals import format_quantity
from workbench.study.schema.arrays import Array
from workbench.study.schema.stations import System
from workbench.study.schema.study import Study


def maintenance_limits(system: System) -> list[float]:
    service = system.requirements.utilisation if isinstance(system, Array) else None
    limits = system.requirements.restoration_time, system.requirements.availability, service
    return [limit for limit in limits if limit]


def maintenance_values(
    study: Study, system: System, groups: Sequence[SeriesGroup] | None = None
) -> list[Value]:
    """One for each of the limits whose inputs are given. `groups` replace the study's own."""
    if not maintenance_limits(system):
        return []
    groups = list(groups_of(study, system)) if groups is None else groups
    found = availability_values(study, system, groups)
    if isinstance(system, Array) and (tree := groups[0].tree):
        found += utilisation_values(system, tree)
    return [value for value in found if value.requirement]


def maintenance_requirements_section(study: Study, system: System) -> Section:
    """Only the misses, which are to be seen from every page."""
    missed = [value for value in maintenance_values(study, system) if value.is_met is False]
    if not missed:
        return Section()
    text = _("Not met in restoration and maintenance: {missed}.").format(
        missed="; ".join(each.label for each in missed)
    )
    notices = [_shortfall(system, value) for value in missed]
    return Section(statements=[finding(text)], notices=notices, is_urgent=True)


def _shortfall(system: System, value: Value) -> Notice:
    text = shortfall_text(value, format_quantity(value.number, value.measure))
    page = "service" if value.key == "utilisation" else "availability"
    return Notice(Severity.WARNING, text, (*system.place, page))
