"""The works that the note's methods come from."""

from collections.abc import Collection

from workbench.analyses.core.analysis import Publication
from workbench.common.i18n import N_, _
from workbench.parts.rates import is_predicted
from workbench.parts.temperature import has_reference
from workbench.study.schema.study import Study
from workbench.study.schema.units import Unit

_THESIS = N_(
    "Kostanovskyi V. V. A methodology for more effective maintenance of the active phased "
    "antenna arrays of radars. Doctoral thesis (in Ukrainian). Kyiv: National Aviation "
    "University, 2021."
)
_APERTURE = N_(
    "Kostanovskyi, Kozachuk. Probabilistic analysis of the reliability and durability of "
    "phased-array apertures in design (in Russian). Mathematical Machines and Systems, 2015, no. 3."
)
_MAINTENANCE = N_(
    "Kostanovsky, Kozachuk, Rusniak. Development of the algorithm of reliability-centered "
    "maintenance of phased array antennas, 2018. doi:10.15587/1729-4061.2018.123430."
)
_ADAPTIVE = N_(
    "Lienkov S. V., Zhirov H. B., Tolok I. V., Lienkov Ye. S. Simulation model of the adaptive "
    "maintenance procedure of complex radioelectronic facilities, 2020. "
    "doi:10.15588/1607-3274-2020-1-7."
)
_MONITORING = N_(
    "Zaliskyi M. et al. Technical condition monitoring for telecommunication and radioelectronic "
    "systems with redundancy. Electrical, Control and Communication Engineering, 2022, vol. 18, "
    "no. 1, pp. 57–65. doi:10.2478/ecce-2022-0008."
)
_HANDBOOK = N_(
    "MIL-HDBK-217F. Reliability prediction of electronic equipment. US Department of Defense, "
    "1991, with Notice 1 (1992) and, from transcriptions, Notice 2 (1995)."
)


def references(study: Study, sources: Collection[Publication]) -> list[str]:
    """Only the works that the study and its sections rest on."""
    listed = [unit for unit in study.units if unit.law is None]
    is_verified = study.note.contents.verification
    used = {
        _THESIS: is_verified or bool(study.units or study.systems),
        _APERTURE: is_verified or bool(listed),
        _MAINTENANCE: Publication.MAINTENANCE_PAPER in sources,
        _ADAPTIVE: Publication.ADAPTIVE_PAPER in sources,
        _MONITORING: Publication.MONITORING_PAPER in sources,
        _HANDBOOK: any(map(_uses_handbook, listed)),
    }
    return [_(work) for work, is_used in used.items() if is_used]


def _uses_handbook(unit: Unit) -> bool:
    """For the factors of environment and quality, for a prediction, or for a kind's πT."""
    conditions = unit.conditions
    return (
        conditions.is_moved
        or conditions.by_quality
        or any(
            is_predicted(part)
            or (part.kind and part.activation_energy is None and has_reference(part, conditions))
            for part in unit.parts
        )
    )
