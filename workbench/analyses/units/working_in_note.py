"""The design note's appendix with the working of the rates."""

from collections.abc import Sequence
from dataclasses import replace

from workbench.analyses.core.narration import NEW_PARAGRAPH, Narration, Passage, Shown
from workbench.analyses.core.notation import with_one_stop
from workbench.analyses.core.section import Cell, Column, Section, Table
from workbench.analyses.units.working import PROVENANCE, runs_text
from workbench.common.i18n import _
from workbench.common.measures import PER_MILLION_HOURS
from workbench.common.numerals import format_quantity
from workbench.study.schema.study import Study

# Two pages of parts count, or four of part stress.
_MOST_SHORT_ROWS = 30


def _has_appendix(study: Study, sections: Sequence[Section]) -> bool:
    count = sum(len(table.rows) for section in sections for table in _merged_tables(section))
    choice = study.note.contents.working
    return count > 0 and (choice == "always" or (choice == "short" and count <= _MOST_SHORT_ROWS))


def tell_handbook(study: Study, sections: Sequence[Section]) -> Narration:
    """What holds for the predictions of all the modules."""
    if any(section.table("predicted") for section in sections):
        yield _(PROVENANCE)
        if _has_appendix(study, sections):
            yield _("The appendix “Working of the failure rates” gives each formula and factor.")
        else:
            yield _("The study's workbook gives the formula and the factors of each rate.")
        yield NEW_PARAGRAPH


def working_appendix(study: Study, sections: Sequence[Section]) -> list[Passage]:
    """Empty if the note has no such appendix."""
    return list(_tell(sections)) if _has_appendix(study, sections) else []


def _tell(sections: Sequence[Section]) -> Narration:
    yield _("Rows are numbered as in the parts lists, and those with equal working share a line.")
    if predicted := [table for each in sections if (table := each.table("predicted"))]:
        lead = _("The formulas give the rate of one piece, in failures per million hours.")
        yield Shown(lead, _formulas(predicted))
        yield _(
            "Here λg is the parts-count rate for the environment and λb the base rate, and πT, πQ "
            "and πE are the factors of temperature, quality and environment. The other symbols "
            "are those of the handbook's section."
        )
    for section in sections:
        for table in _merged_tables(section):
            name = section.origin.name
            yield Shown(_lead(name, table), replace(table, title=f"{name}. {table.title}"))
    yield NEW_PARAGRAPH


def _lead(name: str, table: Table) -> str:
    if table.key == "moved":
        text = _("In “{name}”, typed rates are multiplied by a temperature factor.")
        return text.format(name=name)
    highest = max(rate for rate in table.column("predicted") if isinstance(rate, float))
    text = _("In “{name}”, the highest predicted rate of one piece is {rate}.")
    return text.format(name=name, rate=format_quantity(highest, PER_MILLION_HOURS))


def _formulas(tables: Sequence[Table]) -> Table:
    keys = ("section", "method", "formula")
    found = {row for table in tables for row in zip(*map(table.column, keys), strict=True)}
    sections: dict[tuple[Cell, ...], list[str]] = {}
    for row in sorted(found, key=lambda r: ([n.zfill(3) for n in str(r[0]).split(".")], str(r))):
        sections.setdefault(row[1:], []).append(str(row[0]))
    rows: list[list[Cell]] = [[", ".join(own), *rest] for rest, own in sections.items()]
    columns = [column for key in keys for column in tables[0].columns if column.key == key]
    return Table("formulas", _("The handbook's formulas"), columns, rows)


def _merged_tables(section: Section) -> list[Table]:
    tables = []
    if predicted := section.table("predicted"):
        tables.append(_merged(_narrow(predicted)))
    if moved := section.table("moved"):
        columns = [moved.columns[0], *moved.columns[2:]]
        rows = [[row[0], *row[2:]] for row in moved.rows]
        tables.append(_merged(replace(moved, columns=columns, rows=rows)))
    return tables


def _narrow(table: Table) -> Table:
    """In one wide column, which takes half the pages. The formulas have a table of their own."""
    labels = {column.key: column.label for column in table.columns}
    rows: list[list[Cell]] = []
    for row in table.rows:
        cells = dict(zip(labels, row, strict=True))
        said = [f"{cells['kind']} ({cells['section']}, {cells['method']}): {cells['factors']}."]
        said += (
            f"{labels[key]} – {cells[key]}."
            for key in ("given", "assumed", "certainty", "status")
            if cells[key]
        )
        rows.append([cells["row"], with_one_stop(" ".join(said)), cells["predicted"]])
    columns = [
        table.columns[0],
        Column("working", _("Kind, section, method, factors and inputs")),
        Column("predicted", "λ", PER_MILLION_HOURS),
    ]
    return replace(table, columns=columns, rows=rows)


def _merged(table: Table) -> Table:
    """The first column holds the rows' numbers."""
    alike: dict[tuple[Cell, ...], list[int]] = {}
    for number, *rest in table.rows:
        assert isinstance(number, int)
        alike.setdefault(tuple(rest), []).append(number)
    return replace(table, rows=[[runs_text(numbers), *rest] for rest, numbers in alike.items()])
