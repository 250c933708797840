"""The design note's language, contents and template."""

from workbench.common.field_specs import captions
from workbench.common.i18n import _
from workbench.study.schema.note import Contents

from ..widgets.controls import button, row
from .editor import Editor


class NoteEditor(Editor):
    def build(self) -> None:
        title = self.form((), "title")
        self.body.addWidget(title)
        self.setFocusProxy(title.fields["title"])
        self.body.addWidget(self.form(self.place, "language", "number", across=2))
        browse = button(_("Choose…"), lambda: self.command_wanted.emit("choose_template"))
        self.body.addLayout(row(self.form(self.place, "template"), browse))
        self.group(
            _("Contents"), self.form((*self.place, "contents"), *captions(Contents), across=2)
        )
        self.write_docx = button(
            _("Write for Word…"), lambda: self.command_wanted.emit("docx"), "note-file"
        )
        self.write_pdf = button(
            _("Write as PDF…"), lambda: self.command_wanted.emit("pdf"), "note-file"
        )
        self.body.addLayout(row(self.write_docx, self.write_pdf, None))
        self.body.addStretch()
