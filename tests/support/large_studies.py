"""Studies that are large in one way each."""

from workbench.parts.part import Part
from workbench.study.schema.arrays import Array, ArrayLevel
from workbench.study.schema.criteria import Criteria
from workbench.study.schema.stations import Member, Station
from workbench.study.schema.study import Study
from workbench.study.schema.units import TypedLaw, Unit


def rows(count, seed=0):
    return tuple(
        Part(
            name=f"Part {at}",
            quantity=1 + at % 3,
            rate=1e-8 * (1 + at % 40 + seed / 7),
            sudden_share=0.4,
            min_time=2e4 + at % 1000 + seed,
            gamma_life=1e5 + 10 * (at % 1000) + seed,
        )
        for at in range(count)
    )


def holding(*ids):
    return tuple(Part(name=each, quantity=1, module=each) for each in ids)


def ladder(depth, width=2, own=1):
    """Each module holds all `width` modules of the step below it. The last one is the top."""
    units = []
    for step in range(depth):
        inner = holding(*(f"m{step - 1}-{at}" for at in range(width))) if step else ()
        ids = [f"m{step}-{at}" for at in range(width)]
        units += [Unit(each, each, rows(own) + inner) for each in ids]
    return Study(units=tuple(units))


def chain(length):
    return ladder(length, width=1)


def modules_in_arrays(arrays, own=200):
    """Five modules to an array, and all the arrays in one station."""
    units = tuple(Unit(f"m{at}", f"m{at}", rows(own, at), None, 1.0) for at in range(5 * arrays))
    criteria = Criteria(by_levels=False, by_channels=True, allowed_channels=6)
    levels = [
        (
            ArrayLevel("Subarray", 8, 1, f"m{at + 1}", f"m{at + 2}"),
            ArrayLevel("Channel", 8, 2, f"m{at + 3}", f"m{at + 4}"),
        )
        for at in range(0, len(units), 5)
    ]
    made = tuple(Array(f"a{at}", f"a{at}", each, criteria) for at, each in enumerate(levels))
    station = Station("s", "Station", tuple(Member(array.id) for array in made))
    return Study(units=units, arrays=made, stations=(station,))


def binary_tree(levels, **settings):
    """Two units under each, of which one may fail."""
    unit = Unit("u", "Unit", law=TypedLaw(mean=1e6), restoration_time=1.0)
    tiers = tuple(ArrayLevel(f"Level {at}", 2, 1, "u") for at in range(levels))
    return Study(units=(unit,), arrays=(Array("a", "Array", tiers, **settings),))
