"""An array's aperture."""

from workbench.common.field_specs import captions
from workbench.study.schema.criteria import Aperture

from ...widgets.controls import stack
from ..editor import Editor


class ApertureEditor(Editor):
    def build(self) -> None:
        names = [name for name in captions(Aperture) if name != "simulate"]
        self._aperture = self.form(self.place, *names, across=2)
        stack(self.body, self._aperture, self.form(self.place, "simulate"))
        self.add_findings()

    def refresh(self) -> None:
        super().refresh()
        self._aperture.enable(self.item.aperture.taper == "taylor", "design_level", "equal_lobes")
