"""The tick that puts a further chapter into the exports."""

from workbench.common.i18n import _

from ...forms.fields import TickField
from ...forms.form import Form
from ..editor import Editor


def chapter_tick(editor: Editor, chapter: str) -> Form:
    """`chapter` is a field of the note's `Contents`. The caller puts the form on its page."""
    form = editor.form(("note", "contents"), chapter)
    field = form.fields[chapter]
    if isinstance(field, TickField):
        field.tick.setText(_("Include in the note and the workbook"))
        field.tick.setAccessibleName(field.tick.text())
    return form
