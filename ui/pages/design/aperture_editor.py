"""An array's aperture, with a picture in which its units are switched off and on."""

from contextlib import suppress

from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout

from workbench.analyses.aperture import SWITCHED_OFF, has_peak_rise
from workbench.analyses.aperture.switched_off import (
    clicked_level,
    geometry,
    read_units,
    subarrays_of,
    write_units,
)
from workbench.common.errors import InputError
from workbench.common.field_specs import captions
from workbench.common.i18n import _
from workbench.study.schema.criteria import Aperture

from ...widgets.controls import button, finding_label, paragraph, row, say, stack, tint_finding
from ..checklist.chapter_tick import chapter_tick
from ..editor import Editor
from .aperture_picture import AperturePicture


class ApertureEditor(Editor):
    def build(self) -> None:
        self._off: set[int] = set()
        self.picture, self._hint = AperturePicture(), paragraph()
        self.picture.toggled.connect(self._toggle)
        self.all_on = button(_("All on"), lambda: self._switch_off(set(), _("Switch all units on")))
        self.answer = finding_label()
        beside = QVBoxLayout()
        stack(
            beside,
            self.answer,
            self._hint,
            self.form(self.place, "switched_off"),
            row(self.all_on, None),
        )
        beside.addStretch()
        stack(beside, self.form(self.place, "simulate"), chapter_tick(self, "side_lobes"))
        top = QHBoxLayout()
        stack(top, self.picture, beside)
        names = [name for name in captions(Aperture) if name not in ("simulate", "switched_off")]
        self._aperture = self.form(self.place, *names, across=2)
        stack(self.body, top, self._aperture)
        self.add_findings()

    def refresh(self) -> None:
        super().refresh()
        array = self.item
        self._aperture.enable(array.aperture.taper == "taylor", "design_level", "equal_lobes")
        self.all_on.setEnabled(bool(array.aperture.switched_off))
        counts, subarrays, self._off = tuple(level.count for level in array.levels), None, set()
        with suppress(InputError):  # the findings give the cause
            subarrays = subarrays_of(geometry(array.aperture), counts)
            self._off = read_units(array.aperture.switched_off, subarrays.total)
        self.picture.setVisible(subarrays is not None)
        self._hint.setVisible(subarrays is not None)
        if subarrays is None:
            return
        self.picture.show_units(subarrays, self._off)
        hint = _(
            "Click a unit of the level “{name}” to switch it off or on, or use the arrow keys and "
            "Space."
        ).format(name=array.levels[clicked_level(counts)].name)
        if not has_peak_rise(self.document.study, array):
            hint += " " + _("Turn on the simulation to see the peak as units fail at random.")
        say(self._hint, hint)

    def show_results(self) -> None:
        """The answer to a click stands beside the picture, and the other findings below."""
        super().show_results()
        key = f"{SWITCHED_OFF.kind}:{self.item.id}"
        section = result.section if (result := self.runner.result(key)) else None
        if section is not None:
            say(self.answer, section.headline or " ".join(each.text for each in section.notices))
            tint_finding(self.answer, section.is_urgent or section.headline is None)
        self.answer.setVisible(section is not None)
        if key in self.findings[0].views:
            self.findings[0].views[key].hide()

    def _toggle(self, unit: int) -> None:
        text = _("Switch on unit {number}") if unit in self._off else _("Switch off unit {number}")
        self._switch_off(self._off ^ {unit}, text.format(number=unit + 1))

    def _switch_off(self, units: set[int], action: str) -> None:
        self.document.set((*self.place, "switched_off"), write_units(units), action)
