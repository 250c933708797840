"""Which chapter of the note each job's section goes to, and what the note takes from it."""

from dataclasses import dataclass
from typing import NamedTuple

from workbench.analyses.core.job import Job
from workbench.analyses.core.section import Section

FURTHER = "further"
Keys = tuple[str, ...] | None


@dataclass(frozen=True)
class Route:
    """`chapter` is a field of the note's `Contents`; an empty one keeps the section out.

    `worked` values are written out as formulas, and the other `listed` ones go into a table.
    Keys are matched by their start, and None takes all. Without `charts`, the first is drawn.
    """

    chapter: str
    worked: Keys = None
    listed: Keys = None
    tables: Keys = None
    charts: Keys = None
    statements: int | None = None
    # It may hold an assumed input or a requirement, so it is run whatever chapters are chosen.
    is_always_run: bool = False
    # Its absence from the report means that the study lacks its inputs.
    is_expected: bool = False


_LIFE = ("rate", "survival", "gamma_life", "mean_life", "threshold_life")
_ROUTES = {
    "unit": Route("modules", _LIFE, None, ("calibration",), ("pareto",), is_always_run=True),
    "array": Route("arrays", _LIFE, None, (), ("survival",), is_always_run=True),
    "station": Route("arrays", _LIFE, None, None, ("survival",), is_always_run=True),
    "topology": Route("arrays", tables=("drivers",), charts=(), statements=2),
    "allocation": Route("arrays", charts=(), statements=1),
    "diagram": Route("diagram"),
    "criteria": Route("assumptions", (), (), ("criteria",), (), statements=1),
    "requirements": Route(""),  # the array's and the station's own sections hold the same values
    "states": Route(""),
    "spares": Route("spares", listed=(), charts=("spares_life",)),
    "availability": Route("maintenance", charts=(), is_always_run=True, is_expected=True),
    "period": Route("maintenance", ("period", "best"), is_expected=True),
    "service": Route(
        "maintenance", ("utilisation", "longest"), is_always_run=True, is_expected=True
    ),
    "strategy": Route("maintenance", charts=()),
    "facility": Route("maintenance", is_always_run=True, is_expected=True),
    "log": Route("operation", ("survival", "residual_life"), None, ("types",), ("residual",)),
    "fit": Route("operation", (), (), ("bounds",), ()),
    "life_data": Route("operation"),
    "control": Route("operation"),
    "deterioration": Route("operation"),
    "comparison": Route("simulation"),
    "aperture-rise": Route("simulation"),
    "facility-simulation": Route("simulation", is_always_run=True),
    "facility-search": Route("simulation", is_always_run=True),
    "nomograms": Route("nomograms", charts=("",)),
}


class Entry(NamedTuple):
    job: Job
    section: Section

    @property
    def kind(self) -> str:
        return kind_of(self.job)


def kind_of(job: Job) -> str:
    if job.page[2:3] in (("fit",), ("nomograms",)):
        return str(job.page[2])
    if job.page == ("uncertainties",):
        return "uncertainty"
    return job.key.replace("/", ":").partition(":")[0]


def route_of(job: Job) -> Route:
    return _ROUTES.get(kind_of(job), Route(FURTHER))


def is_taken(key: str, keys: Keys) -> bool:
    return keys is None or key.startswith(keys)
