"""The published estimates for a system's spares, beside what a renewal count gives."""

import math
from collections.abc import Iterator, Sequence

from workbench.analyses.core import legends
from workbench.analyses.core.chart import Chart
from workbench.analyses.core.notation import number as n
from workbench.analyses.core.section import (
    Cell,
    Column,
    Formula,
    Method,
    Section,
    Statement,
    Table,
    Value,
    assumption,
    explanation,
    finding,
    invitation,
)
from workbench.analyses.life.design_model import design_model, design_trees, model_statements
from workbench.analyses.life.law_formulas import gamma_formula
from workbench.analyses.life.life_results import gamma_label
from workbench.analyses.life.methods import method_of
from workbench.analyses.spares.needs import Need, interval_need, life_need
from workbench.analyses.spares.stocks import common_cause_notices, stock_chart, stock_formula
from workbench.arrays.renewal import renewal_function
from workbench.arrays.spares import rounded_up
from workbench.common.cancellation import checkpoint
from workbench.common.errors import InputError
from workbench.common.i18n import N_, _
from workbench.common.measures import HOURS, PERCENT, PIECES, PLAIN
from workbench.common.notices import Notice, Severity
from workbench.common.numerals import format_exact, format_quantity
from workbench.study.building.clocks import operating_law
from workbench.study.building.inventory import Replaceable, inventory
from workbench.study.building.system_laws import system_law
from workbench.study.schema.stations import System
from workbench.study.schema.study import Study

_INTERVALS = {"ε": N_("the number of intervals in the assigned life")}
_FIGURE = {"Z": N_("the expected failures in one interval, plus one")}
_LIFE_FIGURE = {"Z_T": N_("the same figure for the assigned life")}
_PIECES = {"N": N_("the number of pieces in use")}
_PACES = {
    "N_i": N_("the number of pieces that age at the same pace"),
    "α_i": N_("the pace of ageing, as a share of the working pace"),
}
_RENEWALS = {
    "R": N_("the expected number of replacements"),
    "M(T)": N_("the renewal function: the expected replacements of one piece by the time T"),
}


def spares_section(study: Study, system: System) -> Section:
    gamma, life = study.settings.gamma, system.plan.assigned_life
    law = system_law(study, system, design_model(study))
    interval = law.gamma_life(gamma)
    if not 0 < interval < math.inf:
        text = _("“{name}” has no finite gamma-percent life, so there is no interval to stock for.")
        return Section(statements=[finding(text.format(name=system.name))])
    kinds = inventory(study, system)
    short, long, notices = [], [], []
    for kind in kinds:
        checkpoint()
        own = operating_law(study, system, kind.unit)
        short.append(interval_need(kind, own, interval))
        try:
            long.append(life_need(kind, own, interval, life))
        except InputError as error:
            text = _("No spares of “{unit}” are given for the assigned life. {problem}")
            text = text.format(unit=kind.unit.name, problem=error)
            notices.append(Notice(Severity.ERROR, text, (*system.place, "plan", "life")))
    label = _("Interval: the {life}").format(life=gamma_label(gamma))
    ratio = Formula(
        r"ε = \frac{T}{T_γ}",
        rf"\frac{{{n(life)}}}{{{n(interval)}}}",
        _INTERVALS | legends.ASSIGNED_LIFE | legends.GAMMA_LIFE,
    )
    method = method_of(*design_trees(study, system))
    values = [
        Value("interval", label, interval, HOURS, gamma_formula(law, gamma, interval), method),
        Value(
            "intervals", _("Intervals in the assigned life"), life / interval, PLAIN, ratio, method
        ),
    ]
    wanted = system.spares.sufficiency
    for need in short:
        values += _interval_values(need, interval, wanted)
    for need in long:
        values += _life_values(need, life, interval, wanted)
    titles = (
        _("Spares for one interval of {time}").format(time=format_quantity(interval, HOURS)),
        _("Spares for the assigned life of {time}").format(time=format_quantity(life, HOURS, 9)),
    )
    lists = [
        ("interval", titles[0], _("One interval"), _("Expected failures"), short),
        ("life", titles[1], _("Assigned life"), _("Renewal count"), long),
    ]
    return Section(
        values=values,
        tables=[
            _table(k, title, mean, needs, wanted) for k, title, _t, mean, needs in lists if needs
        ],
        charts=[
            _chart(k, title, tab, needs, system) for k, title, tab, _m, needs in lists if needs
        ],
        statements=[
            *_findings(long, wanted),
            invitation(
                _("This is a published method, for comparison: order from the Spares page."),
                _("This is a published method, for comparison: it is not the list to order from."),
            ),
            *_assumptions(kinds),
            *(assumption(each.text) for each in common_cause_notices(study, system)),
            *model_statements(study, system),
        ],
        notices=notices,
    )


def _value(
    need: Need, key: str, label: str, number: float, formula: Formula, method: Method = Method.EXACT
) -> Value:
    unit = need.kind.unit
    return Value(f"{key}:{unit.id}", label.format(unit=unit.name), number, PIECES, formula, method)


def _stock_value(need: Need, key: str, label: str, wanted: float) -> Value:
    stock = need.demand.stock(wanted)
    return _value(need, key, label, stock, stock_formula(need.demand, stock, wanted))


def _interval_values(need: Need, interval: float, wanted: float) -> Iterator[Value]:
    groups = need.kind.by_ageing
    terms = " + ".join(
        f"{count}·{n(need.law.failure(a * interval))}" for a, count in groups.items()
    )
    symbols = "Z = N·Q(T_γ) + 1" if len(groups) == 1 else "Z = ∑N_i·Q(α_i·T_γ) + 1"
    label = _("{unit}: published estimate for one interval")
    pieces = _PIECES if len(groups) == 1 else _PACES
    formula = Formula(
        symbols, f"{terms} + 1", _FIGURE | pieces | legends.PIECE_FAILURE | legends.GAMMA_LIFE
    )
    yield _value(need, "interval_figure", label, need.figure, formula, Method.APPROXIMATION)
    yield _stock_value(need, "interval_stock", _("{unit}: stock for one interval"), wanted)


def _life_values(need: Need, life: float, interval: float, wanted: float) -> Iterator[Value]:
    label, ratio = _("{unit}: published estimate for the assigned life"), life / interval
    formula = Formula(
        "Z_T = ε·Z", f"{n(ratio)}·{n(need.figure / ratio)}", _LIFE_FIGURE | _INTERVALS | _FIGURE
    )
    yield _value(need, "life_figure", label, need.figure, formula, Method.APPROXIMATION)
    groups = need.kind.by_ageing
    terms = " + ".join(
        f"{count}·{n(renewal_function(need.law, a * life))}" for a, count in groups.items()
    )
    pieces = _PIECES if len(groups) == 1 else _PACES
    formula = Formula(
        "R = N·M(T)" if len(groups) == 1 else "R = ∑N_i·M(α_i·T)",
        terms,
        _RENEWALS | pieces | legends.ASSIGNED_LIFE,
    )
    yield _value(need, "renewals", _("{unit}: renewal count"), need.demand.mean, formula)
    yield _stock_value(need, "life_stock", _("{unit}: stock for the assigned life"), wanted)


def _table(key: str, title: str, mean: str, needs: Sequence[Need], wanted: float) -> Table:
    stock = _("Stock for {sufficiency} %").format(sufficiency=format_exact(wanted, PERCENT))
    columns = [
        Column("unit", _("Unit type")),
        Column("pieces", _("Fitted"), PIECES),
        Column("figure", _("Published estimate"), PIECES),
        Column("rounded", _("Rounded up"), PIECES),
        Column("suffices", _("Chance that it suffices"), PERCENT),
        Column("expected", mean, PIECES),
        Column("stock", stock, PIECES),
    ]
    rows: list[list[Cell]] = [
        [
            need.kind.unit.name,
            need.kind.pieces,
            need.figure,
            rounded_up(need.figure),
            _chance(need),
            need.demand.mean,
            need.demand.stock(wanted),
        ]
        for need in needs
    ]
    return Table(key, title, columns, rows)


def _chance(need: Need) -> float:
    # Further digits are the transform's noise.
    return round(need.demand.sufficiency(rounded_up(need.figure)), 6)


def _chart(key: str, title: str, tab: str, needs: Sequence[Need], system: System) -> Chart:
    demands = [(need.kind.unit.name, need.demand) for need in needs]
    return stock_chart(f"spares_{key}", title, tab, demands, system)


def _findings(needs: Sequence[Need], wanted: float) -> Iterator[Statement]:
    """Only the type that is likeliest to run out is a finding."""
    for at, need in enumerate(sorted(needs, key=_chance)):
        figure, stock = rounded_up(need.figure), need.demand.stock(wanted)
        if figure < stock:
            text = _(
                "For the assigned life, the published estimate for “{unit}”, {figure}, suffices "
                "with a probability of {chance}. A sufficiency of {wanted} % takes {stock}."
            )
            if not _chance(need):
                text = _(
                    "For the assigned life, the published estimate for “{unit}”, {figure}, is all "
                    "but certain to run out. A sufficiency of {wanted} % takes {stock}."
                )
            yield (explanation if at else finding)(
                text.format(
                    unit=need.kind.unit.name,
                    figure=format_quantity(figure, PIECES),
                    chance=format_quantity(_chance(need), PERCENT),
                    wanted=format_exact(wanted, PERCENT),
                    stock=format_quantity(stock, PIECES),
                )
            )
    if len(needs) > 1:
        together = math.prod(need.demand.sufficiency(need.demand.stock(wanted)) for need in needs)
        yield explanation(
            _(
                "The sufficiency holds for each type by itself. The probability that none of the "
                "stocks runs out in the assigned life is {chance}."
            ).format(chance=format_quantity(together, PERCENT))
        )


def _assumptions(kinds: Sequence[Replaceable]) -> Iterator[Statement]:
    yield assumption(
        _(
            "One interval starts with every piece new, and the failed ones are replaced at its "
            "end. The published estimate is the expected failures plus one."
        )
    )
    yield assumption(
        _(
            "For the assigned life, the published method repeats that interval as if all the "
            "pieces were new each time, which is too hopeful under wear-out. The renewal count "
            "and the stock assume that each failed piece is replaced at once, and that the others "
            "keep their age."
        )
    )
    yield assumption(
        _("Pieces fail independently. Spares do not age on the shelf, and none is repaired.")
    )
    if any(duty.is_relieved for kind in kinds for duty in kind.duties):
        yield assumption(
            _(
                "A cold reserve does not fail while it waits, and a warm one ages at its share α "
                "of the working pace. Within an interval, a place that such a reserve takes over "
                "counts as renewed, so that the reserve's own failures at work are stocked for "
                "too."
            )
        )
