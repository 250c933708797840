"""The study's title and the settings that all its analyses share."""

from workbench.common.field_specs import captions
from workbench.common.i18n import _
from workbench.study.schema.study import Settings

from .editor import Editor


class SettingsEditor(Editor):
    def build(self) -> None:
        self.body.addWidget(self.form((), "title"))
        self.group(_("Calculation"), self.form(("settings",), *captions(Settings)))
        self.body.addStretch()
