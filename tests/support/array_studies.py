"""Studies of one array whose units have constant rates."""

from workbench.analyses import criteria
from workbench.analyses.core.analysis import jobs_of
from workbench.study.schema.arrays import Array, ArrayLevel
from workbench.study.schema.criteria import Criteria
from workbench.study.schema.study import Study
from workbench.study.schema.units import TypedLaw, Unit

THESIS = (100, 5, {"module": 5e-6, "supply": 1e-6}), (64, 8, {"module": 1e-5, "supply": 1e-6})


def study_of(*levels, **criteria):
    """A level is (count, allowed, {slot: rate or TypedLaw}). Typed limits are off unless asked."""
    units, made = [], []
    for index, (count, allowed, slots) in enumerate(levels):
        for slot, law in slots.items():
            typed = law if isinstance(law, TypedLaw) else TypedLaw("rate", rate=law)
            units.append(Unit(f"{slot}-{index}", f"{slot} {index}", law=typed))
        links = {slot: f"{slot}-{index}" for slot in slots}
        made.append(ArrayLevel(f"Level {index}", count, allowed, **links))
    two_paths = any("_" in slot for *_sizes, slots in levels for slot in slots)
    array = Array("a", "Array", tuple(made), Criteria(**{"by_levels": False} | criteria), two_paths)
    return Study(units=tuple(units), arrays=(array,))


def page(study, name):
    return next(job for job in jobs_of(criteria.ANALYSES, study) if job.page[-1] == name).run()
