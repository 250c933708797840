"""A unit whose life law is typed in."""

from workbench.fields import captions
from workbench.i18n import _
from workbench.study.places import value_at
from workbench.study.units import PARAMETERS, TypedLaw

from ..widgets import button, paragraph, row
from .editor import Editor


class LawEditor(Editor):
    def build(self) -> None:
        self.body.addWidget(self.form(self.place, "name"))
        self._law = self.form((*self.place, "law"), *captions(TypedLaw))
        self.group(_("Life of one unit"), self._law)
        if self.item.parts:
            text = _("This law is used instead of the module's parts list, which is kept.")
            self.back = button(_("Go back to the parts list"), self._use_parts)
            self.body.addLayout(row(paragraph(text), self.back))
        self.body.addStretch()

    def _use_parts(self) -> None:
        self.document.set((*self.place, "law"), None, _("Go back to the parts list"))

    def refresh(self) -> None:
        super().refresh()
        family = value_at(self.document.study, (*self.place, "law", "family"))
        self._law.show_only("family", *PARAMETERS[family], "source")
