"""The in-service indices as values, each with its formula and its requirement."""

from collections.abc import Iterator
from dataclasses import replace

from workbench.analyses.core.legends import TIME, UTILISATION
from workbench.analyses.core.notation import number as n
from workbench.analyses.core.section import Formula, Method, Requirement, Value
from workbench.common.i18n import N_, _
from workbench.common.measures import HOURS, PIECES, PLAIN, Measure
from workbench.common.numerals import format_quantity
from workbench.maintenance.in_service.indices import Indices
from workbench.maintenance.in_service.outcome import WithError
from workbench.study.schema.requirements import Requirements
from workbench.study.schema.stations import System
from workbench.study.schema.study import Study

# A formula whose failures are this close is called exact.
_EXACT_WITHIN = 5e-3

_LIFE = {"T_L": N_("the assigned life, operating hours")}
_FAILURES = {"N_f": N_("the expected number of failures in the assigned life")}
_MTBF = {"T_0": N_("the mean time between failures, h")}
_RESTORATION = {"T_r": N_("the mean restoration time, h")}
_AVAILABILITY = {"K_a": N_("the availability")}
_UTILISATION = {"K_u": UTILISATION["K"]}
_REPAIRS = {"D_r": N_("the stoppages after failures, in all, h")}
_SERVICES = {"D_s": N_("the stoppages for service, in all, h")}
_FREQUENCY = {"W(t)": N_("the system's failure frequency at the operating time t, 1/h")}


def required_in_service(study: Study, system: System) -> Iterator[Value]:
    asked = system.requirements
    mission = asked.mission or study.settings.mission_time
    labels = index_labels(mission)
    for key, goal in _goals(asked).items():
        yield Value(
            key, labels[key], None, PLAIN if goal.is_probability else HOURS, requirement=goal
        )


def is_required_in_service(asked: Requirements) -> bool:
    return bool(_goals(asked))


def _goals(asked: Requirements) -> dict[str, Requirement]:
    goals = {}
    if asked.mtbf is not None:
        goals["mtbf"] = Requirement(asked.mtbf)
    if asked.restoration_time is not None:
        goals["restoration"] = Requirement(asked.restoration_time, is_ceiling=True)
    for key, limit in (
        ("availability", asked.availability),
        ("utilisation", asked.utilisation),
        ("survival", asked.survival_in_service),
        ("readiness", asked.readiness),
    ):
        if limit is not None:
            goals[key] = Requirement(limit, is_probability=True)
    return goals


def index_labels(mission: float) -> dict[str, str]:
    time = format_quantity(mission, HOURS, digits=9)
    return {
        "failures": _("Failures in the assigned life"),
        "mtbf": _("MTBF"),
        "restoration": _("Mean restoration time"),
        "availability": _("Availability"),
        "utilisation": _("Utilisation"),
        "survival": _("PFO in service over {time}, at the worst moment").format(time=time),
        "mean_survival": _("PFO in service over {time}, on average").format(time=time),
        "readiness": _("Operational readiness for {time}").format(time=time),
        "worst_year_mtbf": _("MTBF in the worst year"),
        "wait": _("Wait for spares within the restoration time"),
        "cost_per_hour": _("Cost per operating hour"),
        "services": _("Services in the assigned life"),
        "pieces": _("Pieces replaced in the assigned life"),
    }


def index_values(found: Indices, asked: Requirements) -> list[Value]:
    """An index whose inputs are lacking has no number."""
    labels, goals, formulas = index_labels(found.terms.mission), _goals(asked), _formulas(found)
    method = (
        Method.EXACT
        if found.failures.error <= _EXACT_WITHIN * found.failures.value
        else Method.FORMULA
    )
    if any(each.histories for each in found.groups):
        method = Method.SIMULATED

    def value(
        key: str, figure: WithError | None, measure: Measure = PLAIN, is_share: bool = False
    ) -> Value:
        made = Value(
            key,
            labels[key],
            figure and figure.value,
            measure,
            formulas.get(key),
            method,
            error=(figure and figure.error) or None,
            requirement=goals.get(key),
            is_probability=is_share,
        )
        # A formula's bias is stated once, and stands beside a figure only where it decides.
        return made if method is Method.SIMULATED or made.is_in_doubt else replace(made, error=None)

    mtbf = value("mtbf", found.mtbf, HOURS)
    if found.is_bound:
        text = f"≥\N{NO-BREAK SPACE}{format_quantity(mtbf.number, HOURS)}"
        mtbf = replace(mtbf, text=text, is_lower_bound=True, formula=None)
    values = [
        value("failures", found.failures),
        mtbf,
        value("restoration", found.restoration, HOURS),
        value("availability", found.availability, is_share=True),
        value("utilisation", found.utilisation, is_share=True),
        value("survival", found.survival, is_share=True),
        value("mean_survival", found.mean_survival, is_share=True),
        value("readiness", found.readiness, is_share=True),
        value("cost_per_hour", found.cost_per_hour),
        value("services", found.services),
        value("pieces", found.pieces, PIECES),
    ]
    if found.wait:
        values.insert(3, value("wait", WithError(found.wait), HOURS))
    if not found.is_bound:
        values.insert(2, value("worst_year_mtbf", found.worst_year_mtbf, HOURS))
    return values


def _formulas(found: Indices) -> dict[str, Formula]:
    life, failures = n(found.terms.life), n(found.failures.value)
    members = " + ".join(n(each.failures.value) for each in found.groups)
    formulas = {
        "failures": Formula(
            "N_f = ∫_0^{T_L} {W(t) dt}",
            members if 1 < len(found.groups) < 9 else "",
            _FAILURES | _LIFE | _FREQUENCY | TIME,
        ),
        "mtbf": Formula(
            r"T_0 = \frac{T_L}{N_f}", rf"\frac{{{life}}}{{{failures}}}", _MTBF | _LIFE | _FAILURES
        ),
    }
    if (
        found.restoration is None
        or found.repair_downtime is None
        or found.availability is None
        or not found.failures.value
    ):
        return formulas
    between, restoration = n(found.terms.life / found.failures.value), n(found.restoration.value)
    repairs = n(found.repair_downtime.value)
    formulas["restoration"] = Formula(
        r"T_r = \frac{D_r}{N_f}",
        rf"\frac{{{repairs}}}{{{failures}}}",
        _RESTORATION | _REPAIRS | _FAILURES,
    )
    formulas["availability"] = Formula(
        r"K_a = \frac{T_0}{T_0 + T_r}",
        rf"\frac{{{between}}}{{{between} + {restoration}}}",
        _AVAILABILITY | _MTBF | _RESTORATION,
    )
    if found.service_downtime is not None:
        formulas["utilisation"] = Formula(
            r"K_u = \frac{T_L}{T_L + D_r + D_s}",
            rf"\frac{{{life}}}{{{life} + {repairs} + {n(found.service_downtime.value)}}}",
            _UTILISATION | _LIFE | _REPAIRS | _SERVICES,
        )
    if found.mean_survival is not None:
        legend = {
            "K_o": N_("the operational readiness"),
            "P_m": N_("the PFO over a mission, on average over the life"),
        }
        numbers = f"{n(found.availability.value)}·{n(found.mean_survival.value)}"
        formulas["readiness"] = Formula("K_o = K_a·P_m", numbers, legend | _AVAILABILITY)
    return formulas
