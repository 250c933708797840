"""An array's maintenance strategy."""

from workbench.common.i18n import N_, _
from workbench.study.schema.strategy import Strategy

from ...widgets.controls import paragraph
from ..editor import Editor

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


class StrategyEditor(Editor):
    def shape(self) -> tuple[str, bool]:
        strategy: Strategy = self.item.strategy
        return strategy.kind, strategy.rule == "conditional"

    def build(self) -> None:
        kind, is_conditional = self.shape()
        names = _SETTINGS[kind]
        if kind == "reliability" and not is_conditional:
            names = ("gamma", "rule")
        self.body.addWidget(self.form(self.place, "kind"))
        self.suits = paragraph()
        self.suits.setText(_(_SUITS[kind]))
        self.body.addWidget(self.suits)
        self.body.addWidget(self.form(self.place, *names, across=2))
        if kind == "time":
            self.body.addWidget(self.form((*self.item.place, "plan"), "life"))
        estimates = self.form(self.place, "estimator", "confidence", across=2)
        self.group(_("Estimates from a failure log"), estimates)
        self.add_findings()
