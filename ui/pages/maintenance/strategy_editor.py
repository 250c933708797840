"""An array's maintenance strategy."""

from collections.abc import Hashable

from workbench.common.i18n import N_, _
from workbench.study.schema.strategy import KINDS, Strategy

from ...widgets.controls import paragraph
from .plan_link import PlanReader

_SUITS = {
    "time": N_(
        "Replace at a fixed period. It suits an array with no built-in test, "
        "or a site whose visits are fixed long ahead."
    ),
    "reliability": N_(
        "Replace when the PFO, re-estimated after each failure, falls to γ. "
        "It suits an array whose failures are logged and whose design lives are in doubt."
    ),
    "count": N_(
        "Replace just before the allowed count has failed. "
        "It suits an array with a built-in test, and with spares and a crew on site."
    ),
    "forecast": N_(
        "Order spares when the count forecast for their arrival nears the allowed one. "
        "It suits a remote site that keeps no stock."
    ),
}
_SETTINGS = {
    "time": ("gamma",),
    "reliability": ("gamma", "rule", "horizon", "lead_time"),
    "count": ("gamma", "margin"),
    "forecast": ("gamma", "margin", "lead_time"),
}
RULES = ("gamma", "margin", "rule", "horizon", "lead_time")


def rules_in_force(strategy: Strategy) -> tuple[str, ...]:
    is_published_rule = strategy.kind == "reliability" and strategy.rule != "conditional"
    return ("gamma", "rule") if is_published_rule else _SETTINGS[strategy.kind]


class StrategyEditor(PlanReader):
    @property
    def strategy(self) -> Strategy:
        strategy: Strategy = self.item.under(self.owner.plan).strategy
        return strategy

    def shape(self) -> Hashable:
        is_planned = self.owner.plan.policy in KINDS
        return is_planned, self.strategy.kind, rules_in_force(self.strategy)

    def build(self) -> None:
        self.body.addWidget(self.new_link())
        # A plan that goes by a strategy has chosen it already.
        if self.owner.plan.policy not in KINDS:
            self.body.addWidget(self.form(self.place, "kind"))
        self.suits = paragraph(_(_SUITS[self.strategy.kind]))
        self.body.addWidget(self.suits)
        self.body.addWidget(self.form(self.place, *rules_in_force(self.strategy), across=2))
        estimates = self.form(self.place, "estimator", "confidence", across=2)
        self.group(_("Estimates from a failure log"), estimates)
        self.add_findings()
