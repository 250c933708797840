"""The requirements and the spares of an array or a station."""

from workbench.common.field_specs import captions
from workbench.study.schema.requirements import Spares

from .editor import Editor


class RequirementsEditor(Editor):
    def build(self) -> None:
        names = ("gamma_life", "gamma", "survival", "time", "mean_life")
        self.body.addWidget(self.form(self.place, *names, across=2))
        self.add_findings()


class SparesEditor(Editor):
    def build(self) -> None:
        self.body.addWidget(self.form(self.place, *captions(Spares), across=2))
        self.add_findings()
