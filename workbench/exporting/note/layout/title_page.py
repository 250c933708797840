"""The title page, spread over a sheet's text area."""

from workbench.common.i18n import _
from workbench.exporting.note.blocks import Note
from workbench.exporting.note.layout.fonts import Face
from workbench.exporting.note.layout.labels import Area, Form, Label, Rule, fitted
from workbench.exporting.note.layout.sheets import Sheet

_RULE = 0.5


def title_page_of(note: Note, sheet: Sheet) -> Form:
    """Places are in hundredths of the text area. A signature is left out if it has no name."""
    pages, (product, document) = note.pages, note.names
    across, down = sheet.text_width / 100, sheet.text_height / 100
    labels: list[Label] = []
    rules: list[Rule] = []

    def write(
        top: float,
        height: float,
        text: str,
        field: str = "",
        size: float = 14,
        face: Face = "Regular",
        span: tuple[float, float] = (0, 100),
    ) -> None:
        left, right = span
        area = Area(
            sheet.left + left * across,
            sheet.top + top * down,
            (right - left) * across,
            height * down,
        )
        if text:
            labels.append(fitted(area, text, size, face, span == (0, 100), field))

    def underline(top: float, left: float, right: float) -> None:
        y = sheet.top + top * down
        rules.append(Rule(sheet.left + left * across, y, sheet.left + right * across, y, _RULE))

    write(0, 9, pages.organisation, "organisation")
    if pages.approved or pages.approver_post:
        write(12, 3, _("APPROVED"), face="Bold", span=(52, 100))
        write(15, 5, pages.approver_post, "approver_post", span=(52, 100))
        underline(24, 52.5, 70)
        write(21, 4, pages.approved, "approved", span=(71, 100))
        write(26, 3, _("Date"), span=(52, 61))
        underline(28.3, 61, 85)
    write(35, 12, product, "product", 20, "Bold")
    write(47, 6, document, "document", 16)
    write(53, 5, pages.code, "code", 16)
    top = 70
    for role, field in (
        (_("Developed by"), "developed"),
        (_("Checked by"), "checked"),
        (_("Norm control"), "norm_control"),
    ):
        if name := getattr(pages, field):
            write(top, 4, role, span=(28, 52))
            underline(top + 3, 52.5, 70)
            write(top, 4, name, field, span=(71, 100))
            top += 5
    longer = "city" if len(pages.city) > len(pages.year) else "year"
    write(95, 5, f"{pages.city} {pages.year}".strip(), longer)
    return Form(rules, labels)
