"""The study's title and the settings that all its analyses share."""

from workbench.common.field_specs import captions
from workbench.common.i18n import _
from workbench.study.schema.study import Settings

from .editor import Editor


class SettingsEditor(Editor):
    def build(self) -> None:
        self.body.addWidget(self.form((), "title"))
        settings = self.form(("settings",), *captions(Settings))
        self.group(_("Calculation"), settings, self.form((), "shows_comparison"))
        self.body.addStretch()
