"""The spares to order as a document of their own, for the buyer."""

from collections.abc import Mapping

from workbench import __version__
from workbench.analyses.core.narration import signed, without
from workbench.analyses.core.section import Role, Section, Table
from workbench.analyses.spares import KIT
from workbench.common.errors import InputError
from workbench.common.i18n import _, current_language
from workbench.common.notices import Severity
from workbench.common.numerals import format_number
from workbench.exporting.note.blocks import (
    Block,
    Heading,
    Note,
    NumberedCaption,
    Paragraph,
    TableBlock,
)
from workbench.study.editing.default_names import with_every_item_named
from workbench.study.schema.study import Study

# A stock that is refilled covers only part of the life, so the buyer needs the terms of supply.
_TABLES = ("kit", "group_kit", "supply")
_COLUMNS = ("unit", "fitted", "stock", "price", "cost", "supply", "delivery", "top_up")


def order_list(study: Study, system_id: str, ready: Mapping[str, Section]) -> Note:
    study = with_every_item_named(study)
    owner = study.plan_owner(next(each for each in study.systems if each.id == system_id))
    job = KIT.job(owner, KIT.inputs(study, owner))
    section = ready.get(job.key) or job.run()
    if errors := [each.text for each in section.notices if each.severity is Severity.ERROR]:
        raise InputError(" ".join([_("There is no list to order from yet."), *errors]))
    title = _("{name}: {topic}").format(name=owner.name, topic=_("order list of spares"))
    said = signed(section, Role.FINDING)[: 2 if owner.spares.stations > 1 else 1]
    said += [each.text for each in section.notices if each.severity is Severity.WARNING]
    blocks: list[Block] = [Heading(1, "", title), Paragraph([" ".join(said)])]
    for count, table in enumerate(filter(None, map(section.table, _TABLES)), 1):
        blocks.append(_block(table, count))
    stamp = f"APAA Workbench {__version__}"
    return Note(title, current_language(), stamp, blocks)


def _block(table: Table, count: int) -> TableBlock:
    table = without(table, [each.key for each in table.columns if each.key not in _COLUMNS])
    columns = sorted(table.columns, key=lambda column: _COLUMNS.index(column.key))
    rows = [
        [cell if isinstance(cell, str) else format_number(cell, digits=12) for cell in row]
        for row in zip(*(table.column(each.key) for each in columns), strict=True)
    ]
    caption = NumberedCaption(_("Table"), "", count, table.title)
    headings = [each.heading for each in columns]
    are_words = [each.key in ("unit", "supply") for each in columns]
    return TableBlock(caption, headings, rows, are_words, [*table.marked])
