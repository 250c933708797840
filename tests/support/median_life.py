"""The median life of an array or a station."""

from workbench.analyses.core.analysis import ALL, SYSTEMS, Analysis, AnalysisPage, InNote
from workbench.analyses.core.section import Formula, Section, Value, finding
from workbench.common.i18n import N_, _
from workbench.common.measures import HOURS
from workbench.common.numerals import format_quantity
from workbench.study.building.system_laws import system_law
from workbench.study.schema.stations import System
from workbench.study.schema.study import Study


def median_section(study: Study, system: System) -> Section:
    life = system_law(study, system, study.settings.model).gamma_life(0.5)
    legend = {"P(T)": N_("the PFO over the time T"), "T": N_("the median life, h")}
    value = Value("median", _("Median life"), life, HOURS, Formula("P(T) = 0.5", legend=legend))
    text = _("Half have failed by {time}.").format(time=format_quantity(life, HOURS))
    return Section(values=[value], statements=[finding(text)])


MEDIAN = Analysis(
    "median",
    N_("median life"),
    SYSTEMS,
    median_section,
    page=AnalysisPage(
        "median", N_("Median life"), help="results", purpose=N_("When half have failed.")
    ),
    note=InNote("arrays"),
    sheet=N_("median"),
    swept=ALL,
)
