"""The published nomograms, drawn for the study's own array."""

from collections.abc import Callable, Iterator
from dataclasses import fields, replace

from workbench.analyses.core.analysis import ALL, Analysis, AnalysisPage, InNote, with_excerpt
from workbench.analyses.core.job import Job, Pace
from workbench.analyses.core.section import Section
from workbench.analyses.nomograms import gain, gamma, laws, limits, rates
from workbench.analyses.nomograms.subject import Subject
from workbench.analyses.topology.whole_positions import whole_position_statements
from workbench.common.errors import InputError
from workbench.common.i18n import N_, _
from workbench.study.schema.arrays import Array
from workbench.study.schema.study import Study

PAGE = AnalysisPage(
    "nomograms",
    N_("Nomograms"),
    "nomograms",
    purpose=N_("Design charts for choosing sizes and reserves, with this array marked on them."),
)


def _may_simulate(array: Array) -> bool:
    """Then each line costs a simulation, which must not hold up the live results."""
    criteria = array.criteria
    switches = [field.name for field in fields(criteria) if field.name.startswith("by_")]
    several = sum(getattr(criteria, name) for name in switches) > 1
    return several or (array.two_paths and criteria.by_two_way_range)


def _section(draw: Callable[[Subject], Section], study: Study, array: Array) -> Section:
    subject = Subject(study, array)
    if not subject.can_fail:
        raise InputError(_("No unit of “{array}” can fail.").format(array=array.name))
    section = draw(subject)
    if draw not in (laws.channel_section, laws.array_section, gain.section):
        return section
    return replace(
        section, statements=[*section.statements, *whole_position_statements(study, array)]
    )


def _nomogram(
    name: str, topic: str, draw: Callable[[Subject], Section], needs_law: bool = False
) -> Analysis:
    def jobs(study: Study) -> Iterator[Job]:
        for array in study.arrays:
            pace = Pace.LONG if needs_law and _may_simulate(array) else Pace.ON_VIEW
            yield analysis.job(array, (draw, *with_excerpt(study, array)), pace=pace)

    analysis = Analysis(
        f"nomogram-{name}",
        topic,
        ("arrays",),
        _section,
        own_jobs=jobs,
        page=PAGE,
        sheet=N_("nomograms"),
        shares_sheet=True,
        note=InNote("nomograms", charts=ALL),
    )
    return analysis


ANALYSES = (
    _nomogram("channel-laws", N_("The channel under five laws"), laws.channel_section),
    _nomogram("array-laws", N_("The array under five laws"), laws.array_section, needs_law=True),
    _nomogram("redundancy", N_("MTTF and redundancy"), limits.redundancy_section),
    _nomogram("range", N_("MTTF and range"), limits.range_section),
    _nomogram("side-lobes", N_("MTTF and side lobes"), limits.side_lobe_section),
    _nomogram("rates", N_("MTTF and failure rates"), rates.section),
    _nomogram("gamma", N_("Life and spares against γ"), gamma.section, needs_law=True),
    _nomogram("gain", N_("Gain from redundancy"), gain.section),
)
