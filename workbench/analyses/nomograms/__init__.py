"""The sources' nomograms, drawn for the study's own array."""

from collections.abc import Callable, Iterator
from dataclasses import fields

from workbench.analyses.core.job import Job, Pace
from workbench.analyses.core.section import Section
from workbench.analyses.nomograms import gain, gamma, laws, limits, rates
from workbench.analyses.nomograms.subject import Subject
from workbench.common.errors import InputError
from workbench.common.i18n import N_, _
from workbench.study.schema.arrays import Array
from workbench.study.schema.study import Study

_TOPICS: dict[str, tuple[str, Callable[[Subject], Section]]] = {
    "channel-laws": (N_("The channel under five laws"), laws.channel_section),
    "array-laws": (N_("The array under five laws"), laws.array_section),
    "redundancy": (N_("Mean life and redundancy"), limits.redundancy_section),
    "range": (N_("Mean life and range"), limits.range_section),
    "side-lobes": (N_("Mean life and side lobes"), limits.side_lobe_section),
    "rates": (N_("Mean life and failure rates"), rates.section),
    "gamma": (N_("Life and spares against γ"), gamma.section),
    "gain": (N_("Gain from redundancy"), gain.section),
}
_NEED_THE_LAW = ("array-laws", "gamma")


def jobs(study: Study) -> Iterator[Job]:
    for array in study.arrays:
        excerpt, page = study.excerpt(array.id), (*array.place, "nomograms")
        for topic, (title, _draw) in _TOPICS.items():
            key = f"nomogram-{topic}:{array.id}"
            pace = Pace.LONG if topic in _NEED_THE_LAW and _may_simulate(array) else Pace.ON_VIEW
            name = _("{name}: {topic}").format(name=array.name, topic=_(title))
            yield Job(key, name, page, _section, (topic, excerpt, array), pace)


def _may_simulate(array: Array) -> bool:
    """Then each line costs a simulation, which must not hold up the live results."""
    criteria = array.criteria
    switches = [field.name for field in fields(criteria) if field.name.startswith("by_")]
    several = sum(getattr(criteria, name) for name in switches) > 1
    return several or (array.two_paths and criteria.by_two_way_range)


def _section(topic: str, study: Study, array: Array) -> Section:
    subject = Subject(study, array)
    if not subject.can_fail:
        raise InputError(_("No unit of “{array}” can fail.").format(array=array.name))
    return _TOPICS[topic][1](subject)
