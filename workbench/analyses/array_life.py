"""The section of one array: its life under its failure criterion."""

from collections.abc import Iterator

from workbench.analyses.job import Job
from workbench.analyses.life import Life, by_model
from workbench.analyses.notation import number as n
from workbench.analyses.section import Column, Formula, Method, Section, Table, Value
from workbench.i18n import _
from workbench.laws import ChannelPool, Law, Redundant
from workbench.measures import HOURS, PIECES
from workbench.parts.part import Model
from workbench.study.array_laws import array_law
from workbench.study.arrays import Array
from workbench.study.document import Study
from workbench.study.unit_laws import models_of


def jobs(study: Study) -> Iterator[Job]:
    for array in study.arrays:
        inputs = (study.excerpt(array.id), array)
        yield Job(f"array:{array.id}", array.name, array.place, array_section, inputs)


def array_section(study: Study, array: Array) -> Section:
    found = by_model(models_of(study), lambda model: array_law(study, array, model))
    life = Life(found.built, study.settings, array.name, array.requirements)
    values = life.values() + [_threshold(law, model) for model, law in found.built.items()]
    tables = [_levels_table(study, array)]
    return Section(values=values, tables=tables, charts=life.charts(), notices=found.notices)


def _threshold(law: Law, model: Model | None) -> Value:
    assert isinstance(law, Redundant | ChannelPool)
    life = law.threshold_life()
    if isinstance(law, Redundant):
        formula = Formula(
            r"p(T) = 1 − \frac{m + 1}{N}",
            rf"p({n(life)}) = 1 − \frac{{{law.allowed} + 1}}{{{law.total}}}",
        )
    else:
        formula = Formula(
            r"x(T) = \frac{ΔN + 1}{N_0}",
            rf"x({n(life)}) = \frac{{{law.allowed} + 1}}{{{law.channels}}}",
        )
    label = _("Mean life by threshold")
    return Value("threshold_life", label, life, HOURS, formula, Method.APPROXIMATION, model)


def _levels_table(study: Study, array: Array) -> Table:
    names = {unit.id: unit.name for unit in study.units}
    columns = [
        Column("level", _("Level")),
        Column("count", _("Units"), PIECES),
        Column("allowed", _("May fail"), PIECES),
        Column("module", _("Module")),
        Column("supply", _("Power supply")),
    ]
    rows = [
        [
            level.name,
            level.count,
            None if array.criteria.by_channels else level.allowed,
            names.get(level.module or ""),
            names.get(level.supply or ""),
        ]
        for level in array.levels
    ]
    return Table("levels", _("Levels of the array"), columns, rows)
