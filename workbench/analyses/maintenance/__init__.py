"""The published methods for the service period and the service time."""

from workbench.analyses.core.analysis import (
    ALL,
    PUBLISHED,
    SYSTEMS,
    Analysis,
    AnalysisPage,
    InNote,
    Stage,
    with_excerpt,
)
from workbench.analyses.maintenance.period import period_section
from workbench.analyses.maintenance.period_plans import given_aims
from workbench.analyses.maintenance.service import service_section
from workbench.common.field_specs import captions
from workbench.common.i18n import N_
from workbench.study.schema.maintenance import Service

PERIOD = Analysis(
    "period",
    N_("service period, a published method"),
    SYSTEMS,
    period_section,
    is_exported=lambda study, system: bool(given_aims(*with_excerpt(study, system))),
    page=AnalysisPage(
        "period",
        N_("Published: period"),
        "period",
        purpose=N_(
            "The service period by a published formula, for comparison. It does not "
            "enter the verdict."
        ),
        stage=Stage.PUBLISHED,
    ),
    sheet=N_("period"),
    swept=ALL,
    note=InNote(PUBLISHED, worked=("period", "best"), inputs="period"),
    is_of_design=False,
)
SERVICE = Analysis(
    "service",
    N_("service time, a published method"),
    ("arrays",),
    service_section,
    is_exported=lambda _study, array: array.service != Service(),
    page=AnalysisPage(
        "service",
        N_("Published: service time"),
        "service",
        tuple(captions(Service)),
        purpose=N_(
            "The service time by a published formula, for comparison. It does not enter the "
            "verdict."
        ),
        stage=Stage.PUBLISHED,
    ),
    sheet=N_("service time"),
    swept=ALL,
    note=InNote(PUBLISHED, worked=("utilisation", "longest"), inputs="service"),
    is_of_design=False,
)
ANALYSES = (PERIOD, SERVICE)
