"""What arrays and stations are made of, and what brings them down."""

from workbench.analyses.core.analysis import ALL, SYSTEMS, Analysis, InNote
from workbench.analyses.core.job import Pace
from workbench.analyses.life.life_note import required_lives
from workbench.analyses.topology.diagram import diagram_section
from workbench.analyses.topology.drivers import drivers_section
from workbench.analyses.topology.in_note import tell_diagram, tell_drivers, tell_station
from workbench.analyses.topology.station_life import station_section
from workbench.common.i18n import N_

STATION_LIFE = Analysis(
    "station",
    "",
    ("stations",),
    station_section,
    pace=Pace.LIVE,
    gives_life=True,
    swept=ALL,
    required=required_lives,
    note=InNote("arrays", tell=tell_station, is_always_run=True, is_headline=True),
)
DIAGRAM = Analysis(
    "diagram",
    N_("block diagram"),
    SYSTEMS,
    diagram_section,
    sheet=N_("diagram"),
    note=InNote("diagram", tell=tell_diagram),
)
DRIVERS = Analysis(
    "topology",
    N_("what drives failure"),
    SYSTEMS,
    drivers_section,
    pace=Pace.LONG,  # a simulated array is simulated again for every unit type
    sheet=N_("drivers"),
    note=InNote("arrays", tell=tell_drivers),
)
ANALYSES = (STATION_LIFE, DIAGRAM, DRIVERS)
