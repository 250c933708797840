"""A unit whose life law is typed in."""

from dataclasses import replace

from workbench.analyses.life.input_notices import unapplied_text
from workbench.common.field_specs import captions
from workbench.common.i18n import _
from workbench.common.notices import Severity
from workbench.common.places import value_at
from workbench.parts.conditions import AS_STATED
from workbench.study.schema.units import PARAMETERS, TypedLaw

from ...widgets import theme
from ...widgets.controls import button, paragraph, row
from ..editor import Editor


class LawEditor(Editor):
    def build(self) -> None:
        self.body.addWidget(self.form(self.place, "name"))
        self._law = self.form((*self.place, "law"), *captions(TypedLaw))
        self.group(_("Life of one unit"), self._law)
        if self.item.parts:
            text = _("This law is used instead of the module's parts list, which is kept.")
            self.back = button(_("Go back to the parts list"), self._use_parts)
            self.body.addLayout(row(paragraph(text), self.back))
        self.unapplied = paragraph()
        self.clear = button(_("Clear these inputs"), self._clear_conditions)
        self.body.addLayout(row(self.unapplied, self.clear))
        self.body.addStretch()

    def _clear_conditions(self) -> None:
        unit = replace(self.item, conditions=AS_STATED, life_factor=1.0)
        self.document.set(self.place, unit, _("Clear the conditions of use"))

    def _use_parts(self) -> None:
        self.document.set((*self.place, "law"), None, _("Go back to the parts list"))

    def refresh(self) -> None:
        super().refresh()
        family = value_at(self.document.study, (*self.place, "law", "family"))
        self._law.show_only("family", *PARAMETERS[family], "source")
        # The conditions have no fields on this page, and must not stay set unseen.
        text = unapplied_text(self.document.study, self.item)
        self.unapplied.setText(text)
        self.unapplied.setStyleSheet(f"color: {theme.severity_colour(Severity.WARNING).name()}")
        for widget in (self.unapplied, self.clear):
            widget.setVisible(bool(text))
