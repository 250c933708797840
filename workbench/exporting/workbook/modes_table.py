"""The failure modes as one plain table, to edit in Excel and import again."""

from contextlib import suppress
from io import BytesIO
from pathlib import Path

from workbench.analyses.failure_modes.effects import Effect, positions
from workbench.common.errors import InputError
from workbench.common.field_specs import Number, captions
from workbench.common.files import write_atomically
from workbench.common.i18n import _
from workbench.study.editing.mode_rows import (
    mode_name,
    mode_rows,
    top_systems,
    unit_labels,
    unit_name,
)
from workbench.study.schema.checklist.failure_modes import SEVERITIES, TYPED, FailureMode
from workbench.study.schema.study import Study

_WIDTHS = (28, 28, 11, 11, 16, 40, 40, 48, 18)
_SPARE_ROWS = 500


def write_modes(study: Study, path: str | Path) -> None:
    """A cell that the program fills in is left empty, so that it goes on following the study."""
    from xlsxwriter import Workbook

    notes, labels, effects = captions(FailureMode), unit_labels(study), _effects(study)
    headings = [
        each.heading if isinstance(each, Number) else _(each.label) for each in notes.values()
    ]
    modes, content = mode_rows(study, top_systems(study)), BytesIO()
    options = {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False}
    with Workbook(content, options) as book:
        wrapped = {"text_wrap": True, "valign": "top"}
        typed, computed = (
            book.add_format(wrapped),
            book.add_format(wrapped | {"italic": True, "font_color": "#666666"}),
        )
        sheet = book.add_worksheet(_("Failure modes"))
        header = book.add_format(wrapped | {"bold": True})
        sheet.write_row(0, 0, [*headings, _("Effect"), _("Proposed severity")], header)
        for at, (row, _at, unit_id, _share) in enumerate(modes, 1):
            cells = [unit_name(labels, row), mode_name(row), *(_cell(row, key) for key in TYPED)]
            sheet.write_row(at, 0, cells, typed)
            if own := effects.get(unit_id or ""):
                texts = ". ".join(dict.fromkeys(each.text for each in own))
                sheet.write_row(at, len(cells), [texts, _(SEVERITIES[own[0].severity])], computed)
        for at, width in enumerate(_WIDTHS):
            sheet.set_column(at, at, width, typed)
        at, names = list(notes).index("severity"), [*map(_, SEVERITIES.values())]
        rule = {"validate": "list", "source": names}
        sheet.data_validation(1, at, len(modes) + _SPARE_ROWS, at, rule)
        sheet.freeze_panes(1, 2)
    write_atomically(path, content.getvalue())


def _effects(study: Study) -> dict[str, list[Effect]]:
    """The worst first. The text can be edited even while a structure is unfinished."""
    found: dict[str, list[Effect]] = {}
    for system in top_systems(study):
        with suppress(InputError):
            for place in list(positions(study, system)):
                found.setdefault(place.unit_id, []).extend(each for each, _share in place.effects)
    return {key: sorted(own, key=lambda e: e.harm, reverse=True) for key, own in found.items()}


def _cell(row: FailureMode, key: str) -> str | float | None:
    value, note = getattr(row, key), captions(FailureMode)[key]
    if value is None:
        return dict(row.unread).get(key)
    if isinstance(note, Number):
        return note.measure.shown(value)
    return _(SEVERITIES[value]) if key == "severity" else value or None
