"""Pure functions from a study to sections. An analysis registered here reaches every output."""

from workbench.analyses import (
    aperture,
    apportionment,
    assumed,
    comparison,
    criteria,
    demonstration,
    facility,
    failure_modes,
    fitting,
    in_service,
    maintenance,
    monitoring,
    nomograms,
    requirements,
    spares,
    strategies,
    topology,
    units,
    what_if,
)
from workbench.analyses.core.registry import register

register(
    [
        *units.ANALYSES,
        criteria.ARRAY_LIFE,
        *topology.ANALYSES,
        *criteria.ANALYSES,
        *aperture.ANALYSES,
        *nomograms.ANALYSES,
        *requirements.ANALYSES,
        *in_service.ANALYSES,
        *spares.ANALYSES,
        *apportionment.ANALYSES,
        *demonstration.ANALYSES,
        *failure_modes.ANALYSES,
        *maintenance.ANALYSES,
        *strategies.ANALYSES,
        *fitting.ANALYSES,
        *monitoring.ANALYSES,
        *comparison.ANALYSES,
        *facility.ANALYSES,
        *what_if.ANALYSES,
        assumed.ASSUMED,
    ]
)
