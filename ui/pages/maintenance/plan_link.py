"""The plan in one line, for the pages that read it, with a way to the page where it is typed."""

from collections.abc import Callable

from PySide6.QtWidgets import QWidget

from workbench.analyses.in_service import IN_SERVICE
from workbench.common.errors import Place
from workbench.common.i18n import _
from workbench.common.measures import HOURS
from workbench.common.numerals import format_quantity
from workbench.study.schema.plan import POLICIES, Plan
from workbench.study.schema.stations import System

from ...tasks.runner import Result
from ...widgets.controls import button, paragraph, row
from ..editor import Editor


def plan_summary(plan: Plan) -> str:
    policy = _(POLICIES[plan.policy])
    if plan.policy == "period" and plan.period is not None:
        policy = _("Service every {period}").format(period=format_quantity(plan.period, HOURS))
    life = format_quantity(plan.assigned_life, HOURS)
    return _("{policy}; assigned life {life}").format(policy=policy, life=life)


class PlanLink(QWidget):
    def __init__(self, on_open: Callable[[Place], object]) -> None:
        super().__init__()
        self._place: Place = ()
        self.words = paragraph()
        self.open = button(_("Open the plan"), lambda: on_open(self._place))
        layout = row(self.words, self.open)
        layout.setStretch(0, 1)
        layout.setContentsMargins(0, 0, 0, 0)
        self.setLayout(layout)

    def show_plan(self, owner: System) -> None:
        self._place = (*owner.place, "plan")
        text = _("The plan of “{name}” is in force. {plan}.")
        self.words.setText(text.format(name=owner.name, plan=plan_summary(owner.plan)))


class PlanReader(Editor):
    """A page of a system that works under the plan in force."""

    link: PlanLink | None = None

    @property
    def owner(self) -> System:
        return self.document.study.plan_owner(self.item)

    @property
    def plan_place(self) -> Place:
        return (*self.owner.place, "plan")

    def in_service(self, system: System) -> list[Result]:
        return list(filter(None, [self.runner.result(f"{IN_SERVICE.kind}:{system.id}")]))

    def new_link(self) -> PlanLink:
        self.link = PlanLink(self.page_wanted.emit)
        return self.link

    def refresh(self) -> None:
        super().refresh()
        if self.link is not None:
            self.link.show_plan(self.owner)
