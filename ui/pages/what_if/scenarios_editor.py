"""The list of scenarios, and their comparison."""

from collections.abc import Hashable
from functools import partial

from workbench.common.i18n import _
from workbench.common.places import without_item

from ...widgets.controls import button, paragraph, row
from ..editor import Editor


class ScenariosEditor(Editor):
    def shape(self) -> Hashable:
        return tuple(scenario.id for scenario in self.document.study.scenarios)

    def build(self) -> None:
        text = _(
            "Choose a scenario in the toolbar and edit the design: the values that you change go "
            "into that scenario, and all the others follow the baseline. Logs, sweeps and the "
            "note's settings are the same in all."
        )
        add = button(_("New scenario"), lambda: self.command_wanted.emit("add_scenario"), "add")
        top = row(paragraph(text), add)
        top.setStretch(0, 1)
        self.body.addLayout(top)
        for scenario in self.document.study.scenarios:
            remove = button("", partial(self._remove, scenario.id), "remove")
            remove.setToolTip(_("Remove"))
            self.body.addLayout(row(self.form(scenario.place, "name"), remove))
        self.add_findings()

    def _remove(self, scenario_id: str) -> None:
        study = without_item(self.document.study, ("scenarios", scenario_id))
        self.document.edit(_("Remove a scenario"), study, self.place)
