"""A station's members."""

from workbench.common.i18n import _
from workbench.study.schema.stations import Member

from ...widgets.controls import button, row
from .structure_editor import StructureEditor

_FIELDS = (
    "item",
    "standby",
    "needed",
    "switch_success",
    "reserve",
    "dormant_ageing",
    "common_cause",
)


class StationEditor(StructureEditor):
    collection = "members"

    def build(self) -> None:
        add = button(_("Add a member"), self._add_member, "add")
        self.body.addLayout(row(self.form(self.place, "name"), add))
        self.add_diagram()
        self._members = [
            self.add_card(index, _("Member {number}").format(number=index + 1), *_FIELDS)
            for index in range(len(self.rows))
        ]
        self.add_findings()

    def refresh(self) -> None:
        super().refresh()
        for form, member in zip(self._members, self.rows, strict=True):
            form.enable(member.reserve > 0, "standby", "common_cause", "switch_success")
            form.enable(member.reserve > 0 and member.standby == "warm", "dormant_ageing")

    def _add_member(self) -> None:
        self.set_rows((*self.rows, Member()), _("Add a member"))
        self.reveal((*self.place, "members", len(self.rows) - 1, "item"))
