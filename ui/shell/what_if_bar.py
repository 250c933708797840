"""The toolbar of what-ifs: the scenario on show, a slider for the input at hand, and the pin."""

from dataclasses import replace

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QApplication, QToolBar

from workbench.analyses.core.pinned_curves import pinned_curves_of
from workbench.common.errors import InputError
from workbench.common.i18n import _
from workbench.common.places import with_item
from workbench.study.editing.items import free_name
from workbench.study.schema.scenarios import Scenario

from ..forms.combo_box import ComboBox
from ..widgets import theme
from ..widgets.controls import action
from .input_slider import InputSlider
from .workspace import Workspace

_NAME_LETTERS = 16


class WhatIfBar(QToolBar):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(_("What-if"))
        self._workspace, self._document = workspace, workspace.document
        self._page, self._is_pin_lit = workspace.place, False
        self.setObjectName("what-if")
        self.setMovable(False)
        self.setIconSize(QSize(18, 18))
        self.slider, self.scenarios = InputSlider(workspace), ComboBox()
        self.scenarios.setMinimumContentsLength(_NAME_LETTERS)
        self.scenarios.setToolTip(_("The scenario that you see and edit"))
        self.scenarios.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.scenarios.activated.connect(self._choose)
        self.pin = action(self, _("Pin the curves"), self._pin, "Ctrl+G", "pin")
        self.pin.setCheckable(True)
        self.pin.setToolTip(_("Keep the present curves in the background while you edit (Ctrl+G)"))
        self.addWidget(self.slider)
        self.addAction(self.pin)
        self.addWidget(self.scenarios)
        workspace.page_changed.connect(self._refresh)

    def add_scenario(self) -> None:
        """It starts as a copy of the scenario on show, and is shown at once."""
        document = self._document
        study, shown = document.study, document.scenario
        name = free_name(_("Scenario"), (each.name for each in study.scenarios))
        scenario = Scenario(study.new_id("scenario"), name, shown.changes if shown else ())
        if not document.edit(_("Add a scenario"), with_item(study, ("scenarios",), scenario)):
            return
        document.show_scenario(scenario.id)
        text = _("“{name}” starts as a copy of “{origin}”. Rename it on the Scenarios page.")
        self._workspace.said.emit(
            text.format(name=name, origin=shown.name if shown else _("Baseline"))
        )

    def _choose(self, index: int) -> None:
        ids = [None, *(each.id for each in self._document.study.scenarios)]
        if index == len(ids):
            self.add_scenario()
            return
        try:
            self._document.show_scenario(ids[index])
        except InputError as error:
            self._workspace.warned.emit(str(error))
            self._refresh()

    def _pin(self) -> None:
        study, pinned_curves = self._document.study, []
        if not study.ghosts:
            fresh = (each for each in self._workspace.runner.results if not each.is_stale)
            sections = (each.section for each in fresh if each.section)
            name = self._document.scenario.name if self._document.scenario else ""
            pinned_curves = [pin for section in sections for pin in pinned_curves_of(section, name)]
            if not pinned_curves:
                self._workspace.said.emit(_("There are no curves to pin here."))
        step = _("Unpin the curves") if study.ghosts else _("Pin the curves")
        self._document.edit(step, replace(study, ghosts=tuple(pinned_curves)))
        self._refresh()

    def _refresh(self) -> None:
        study, shown = self._document.study, self._document.scenario
        names = [_("Baseline"), *(each.name for each in study.scenarios), _("New scenario")]
        if names != [self.scenarios.itemText(at) for at in range(self.scenarios.count())]:
            self.scenarios.clear()
            self.scenarios.addItems(names)
        self.scenarios.setCurrentIndex(1 + study.scenarios.index(shown) if shown else 0)
        # Editing a scenario in the belief that it is the baseline would be a costly mistake.
        yellow = theme.scenario_colour().name()
        style = f"QComboBox {{ background: {yellow}; color: black }}" if shown else ""
        if style != self.scenarios.styleSheet():
            self.scenarios.setStyleSheet(style)
        self.pin.setChecked(bool(study.ghosts))
        if self.pin.isChecked() != self._is_pin_lit:
            # On a dark toolbar a pressed button looks much like the others.
            self._is_pin_lit = self.pin.isChecked()
            self.pin.setIcon(theme.icon("pin", theme.curve_colour(1) if self._is_pin_lit else None))
        self.setEnabled(self._workspace.place is not None)
        if self._page != self._workspace.place:
            self._page, self.slider.place = self._workspace.place, None
            self.slider.follow_focus(None, QApplication.focusWidget())
        self.slider.refresh()
