"""What an array or a station must achieve."""

from workbench.analyses.in_service.values import is_required_in_service
from workbench.common.i18n import _

from ...results.findings import Findings
from ...tasks.runner import Result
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
    @property
    def borrowed(self) -> list[Result]:
        return self.in_service(self.item) if is_required_in_service(self.item.requirements) else []

    def build(self) -> None:
        self.verdict = Findings(("members", "plan", "types"))
        self.verdict.offer_taken.connect(self.take)
        in_service = self.form(self.place, *_IN_SERVICE, across=2)
        self.group(_("In service, under the plan"), in_service, self.verdict, self.new_link())
        self.group(_("From new, with no service"), self.form(self.place, *_FROM_NEW, across=2))
        self.add_findings()

    def show_results(self) -> None:
        super().show_results()
        self.verdict.show_results(self.borrowed)
        for view in self.verdict.views.values():
            view.details.hide()  # the plan's page has the small print
