"""An empty parts list to fill in with Excel, with a few example rows and a sheet of help."""

from io import BytesIO
from pathlib import Path

from workbench.fields import Link, Number, captions
from workbench.files import write_atomically
from workbench.i18n import _
from workbench.parts.classes import PART_CLASSES
from workbench.parts.factors import factors_text
from workbench.parts.part import Part


def example_parts() -> tuple[Part, ...]:
    """Made-up figures: a full row, a base rate with factors, and the least that a row needs."""
    source = _("Example: replace this row")
    return (
        Part(
            _("Capacitor"),
            4,
            2e-8,
            0.4,
            25e3,
            150e3,
            0.8,
            0.95,
            designators="C1-C4",
            part_class="capacitor",
            source=source,
            dormant_rate=1e-9,
            load=0.5,
            temperature=55,
        ),
        Part(
            _("Resistor"),
            2,
            designators="R1, R2",
            part_class="resistor",
            source=source,
            base_rate=5e-8,
            factors=(("Kp", 0.4), ("Ke", 2.0)),
        ),
        Part(_("Amplifier"), 1, 3e-7, source=source),
    )


def write_template(path: str | Path) -> None:
    from openpyxl import Workbook
    from openpyxl.styles import Alignment, Font

    fields = {key: note for key, note in captions(Part).items() if not isinstance(note, Link)}
    headings = {
        key: note.heading if isinstance(note, Number) else _(note.label)
        for key, note in fields.items()
    }
    book = Workbook()
    sheet = book.worksheets[0]
    sheet.title = _("Parts")
    sheet.append(list(headings.values()))
    for part in example_parts():
        sheet.append([_cell(part, key) for key in fields])
    sheet.freeze_panes = "B2"
    sheet.row_dimensions[1].height = 48

    guide = book.create_sheet(_("Help"))
    guide.append([_("Column"), _("What it holds")])
    hints = {key: _(note.hint) for key, note in fields.items() if note.hint} | _hints()
    for key, heading in headings.items():
        guide.append([heading, hints.get(key)])
    guide.append([None, _("Leave unknown figures empty, and delete the columns you do not need.")])

    for page, widths in ((sheet, [32] + [16] * (len(fields) - 1)), (guide, [42, 90])):
        for cell, width in zip(page[1], widths, strict=True):
            cell.font = Font(bold=True)
            cell.alignment = Alignment(wrap_text=True, vertical="center")
            page.column_dimensions[cell.coordinate.removesuffix("1")].width = width
    content = BytesIO()
    book.save(content)
    write_atomically(path, content.getvalue())


def _hints() -> dict[str, str]:
    classes = ", ".join(_(label) for label in PART_CLASSES.values())
    return {
        "name": _("What the maker calls it."),
        "quantity": _("Pieces in one module. If empty, the designators are counted."),
        "designators": _("Positions on the circuit diagram: R1, R2 or C1-C4."),
        "part_class": _("One of: {classes}.").format(classes=classes),
        "source": _("The handbook, data sheet or test that the figure comes from."),
        "quality": _("The level that the piece was bought to."),
        "dormant_rate": _("Applies while the equipment is switched off."),
        "load": _("The working load divided by the rated one."),
        "temperature": _("That of the piece in operation."),
    }


def _cell(part: Part, key: str) -> str | float | None:
    value, note = getattr(part, key), captions(Part)[key]
    if value is None:
        return None
    if isinstance(note, Number):
        return note.measure.shown(value)
    if key == "factors":
        return factors_text(value) or None
    return _(PART_CLASSES[value]) if key == "part_class" else value or None
