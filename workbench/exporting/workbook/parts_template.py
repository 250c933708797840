"""An empty parts list to fill in with Excel, with a few example rows and a sheet of help."""

from io import BytesIO
from pathlib import Path

from workbench.common.field_specs import Number, captions
from workbench.common.files import write_atomically
from workbench.common.i18n import _
from workbench.parts.classes import PART_CLASSES
from workbench.parts.factors import factors_text
from workbench.parts.handbook.kinds import KINDS
from workbench.parts.part import DESCRIPTIVE, OF_INNER_MODULES, Part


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
            value="100 nF",
            package="0603",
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
    from xlsxwriter import Workbook

    fields = {key: note for key, note in captions(Part).items() if key not in OF_INNER_MODULES}
    headings = {
        key: note.heading if isinstance(note, Number) else _(note.label)
        for key, note in fields.items()
    }
    hints = {key: _(note.hint) for key, note in fields.items() if note.hint} | _hints()
    content = BytesIO()
    with Workbook(content, {"in_memory": True}) as book:
        header = book.add_format({"bold": True, "text_wrap": True, "valign": "vcenter"})
        sheet = book.add_worksheet(_("Parts"))
        sheet.write_row(0, 0, headings.values(), header)
        for row, part in enumerate(example_parts(), 1):
            sheet.write_row(row, 0, [_cell(part, key) for key in fields])
        sheet.freeze_panes(1, 1)
        sheet.set_row(0, 48)
        sheet.set_column(0, 0, 32)
        sheet.set_column(1, len(fields) - 1, 16)

        guide = book.add_worksheet(_("Help"))
        guide.write_row(0, 0, [_("Column"), _("What it holds")], header)
        advice = _("Leave unknown figures empty, and delete the columns you do not need.")
        guide.write_column(1, 0, headings.values())
        guide.write_column(1, 1, [*map(hints.get, headings), advice])
        kinds = [kind.label for kind in KINDS.values()]
        guide.write(len(headings) + 3, 0, headings["kind"], header)
        guide.write_column(len(headings) + 3, 1, kinds)
        guide.set_column(0, 0, 42)
        guide.set_column(1, 1, 90)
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
        "kind": _("One of the kinds listed below. The rate is predicted, unless it is given."),
        "rise": _("How much warmer the piece is than the module's ambient."),
        "power": _("What one piece dissipates in operation, not its rating."),
        **dict.fromkeys(DESCRIPTIVE, _("Helps to recognise the kind of the part.")),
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
