"""What an array or a station must achieve."""

from workbench.common.i18n import _

from ..maintenance.plan_link import PlanReader

_IN_SERVICE = (
    "mtbf",
    "restoration_time",
    "availability",
    "utilisation",
    "survival_in_service",
    "mission",
    "readiness",
)
_FROM_NEW = ("gamma_life", "gamma", "survival", "time", "mean_life")


class RequirementsEditor(PlanReader):
    def build(self) -> None:
        in_service = self.form(self.place, *_IN_SERVICE, across=2)
        self.group(_("In service, under the plan"), in_service, self.new_link())
        self.group(_("From new, with no service"), self.form(self.place, *_FROM_NEW, across=2))
        self.add_findings()
