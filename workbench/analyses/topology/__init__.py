"""What arrays and stations are made of, and what brings them down."""

from collections.abc import Iterator

from workbench.analyses.core.job import Job, Pace
from workbench.analyses.topology.diagram import diagram_section
from workbench.analyses.topology.drivers import drivers_section
from workbench.analyses.topology.station_life import station_section
from workbench.common.i18n import _
from workbench.study.schema.stations import Station
from workbench.study.schema.study import Study


def jobs(study: Study) -> Iterator[Job]:
    for system in study.systems:
        inputs, page = (study.excerpt(system.id), system), system.place
        if isinstance(system, Station):
            yield Job(f"station:{system.id}", system.name, page, station_section, inputs)
        title = _("{name}: block diagram").format(name=system.name)
        yield Job(f"diagram:{system.id}", title, page, diagram_section, inputs, Pace.ON_VIEW)
        title = _("{name}: what drives failure").format(name=system.name)
        # A simulated array is simulated again for every unit type, which takes seconds.
        yield Job(f"topology:{system.id}", title, page, drivers_section, inputs, Pace.LONG)
