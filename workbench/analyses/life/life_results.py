"""The values and charts that every law has, for up to three models side by side."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Generic, TypeVar

import numpy as np

from workbench.analyses.core import legends
from workbench.analyses.core.chart import Axis, Chart, Curve, Guide, Limits, round_step
from workbench.analyses.core.notation import number as n
from workbench.analyses.core.section import Formula, Requirement, Value
from workbench.analyses.life.law_formulas import gamma_formula, mean_formula, survival_formula
from workbench.common.caches import computed_once
from workbench.common.cancellation import checkpoint
from workbench.common.errors import InputError
from workbench.common.i18n import N_, _
from workbench.common.measures import HOURS, PER_MILLION_HOURS, PERCENT, PLAIN, Measure
from workbench.common.notices import Notice, Severity
from workbench.common.numerals import format_exact, format_quantity
from workbench.laws import Curves, Floats, Law
from workbench.laws.law import rough_lives
from workbench.parts.part import Model
from workbench.study.schema.requirements import Requirements
from workbench.study.schema.study import Settings

Built = TypeVar("Built")

_USUAL_GAMMAS = (0.9, 0.95, 0.98, 0.99)
_CHART_GAMMAS = np.array([*np.linspace(0.5, 0.98, 25), 0.985, 0.99, 0.993, 0.996, 0.998, 0.999])
_MOST_POINTS, _MOST_LATER_POINTS = 280, 150
_SHORTEST_AXIS = 1e-300
# The time axis ends when the first curve has all but reached zero and the last one is well down.
_FIRST_ENDS_AT, _LAST_ENDS_AT = 0.002, 0.4
_HAZARD = {
    "h(t)": N_("the hazard at the time t, 1/h"),
    "f(t)": N_("the probability density of the time to failure, 1/h"),
}


@dataclass
class ByModel(Generic[Built]):
    """Something built under each model. A model that is refused does not stop the others."""

    built: dict[Model | None, Built] = field(default_factory=dict)
    notices: list[Notice] = field(default_factory=list)

    def wanted(self, design: Model, is_answer_only: bool) -> dict[Model | None, Built]:
        """All are built in any case, since a refusal under any model is shown."""
        is_alone = is_answer_only and design in self.built
        return {design: self.built[design]} if is_alone else self.built


def by_model(
    models: Iterable[Model | None], build: Callable[[Model | None], Built]
) -> ByModel[Built]:
    found = ByModel[Built]()
    for model in models:
        try:
            found.built[model] = build(model)
        except InputError as error:
            notice = Notice(Severity.ERROR, str(error), error.place)
            if notice not in found.notices:
                found.notices.append(notice)
    return found


def model_curve(model: Model | None, name: str, x: Floats, y: Floats) -> Curve:
    if model is None:
        return Curve(name, x, y)
    return Curve(model.label, x, y, look=list(Model).index(model), model=model)


def gamma_key(gamma: float) -> str:
    return f"gamma_life_{gamma!r}"


def gamma_label(gamma: float) -> str:
    return _("{gamma} % life").format(gamma=format_exact(gamma, PERCENT))


def survival_label(time: float) -> str:
    return _("PFO over {time}").format(time=format_quantity(time, HOURS, digits=9))


def from_new(label: str) -> str:
    """A system's life must not be taken for an index in service."""
    return _("{index}, with no service").format(index=label)


def time_axis() -> Axis:
    return Axis(_("Operating time"), HOURS)


def gamma_life_chart(curves: Sequence[Curve], *guides: Guide) -> Chart:
    axes = Axis("γ", PERCENT), Axis(_("Gamma-percent life"), HOURS)
    title = _("Gamma-percent life against γ")
    return Chart("gamma_life", title, _("γ-life"), *axes, curves, guides)


class Life:
    """`name` labels the curve when there is only one. `required` is given for a system only."""

    def __init__(
        self,
        laws: Mapping[Model | None, Law],
        settings: Settings,
        name: str,
        required: Requirements | None = None,
    ) -> None:
        self._is_system, required = required is not None, required or Requirements()
        self._laws, self._settings, self._name, self._required = laws, settings, name, required
        asked = [] if required.gamma_life is None else [required.gamma]
        self._gammas = sorted({*_USUAL_GAMMAS, settings.gamma, *asked})

    @computed_once
    def lives(self) -> dict[Model | None, dict[float, float]]:
        """One search serves the values and the chart."""
        wanted, lives = [*self._gammas, *_CHART_GAMMAS.tolist()], {}
        for model, law in self._laws.items():
            checkpoint()
            lives[model] = dict(zip(wanted, law.gamma_life(wanted).tolist(), strict=True))
        return lives

    def values(
        self, survival: Callable[[Model | None, float], Formula] | None = None
    ) -> list[Value]:
        """`survival` words P(t), where the law's own general formula is not the clearest."""
        required, t0 = self._required, self._settings.mission_time
        times = {t0: "survival"}
        limits = {"mean_life": required.mean_life, gamma_key(required.gamma): required.gamma_life}
        if required.survival is not None:
            limits[times.setdefault(required.time, "survival_at_required_time")] = required.survival
        values, main = [], (gamma_key(self._settings.gamma), "mean_life", "survival")
        for model, law in self._laws.items():
            checkpoint()
            lives, at = self.lives[model], law.curves(t0)
            rows: list[tuple[str, str, float, Measure, Formula]] = [
                (gamma_key(g), gamma_label(g), lives[g], HOURS, gamma_formula(law, g, lives[g]))
                for g in self._gammas
            ]
            label = _("MTTF")
            rows.append(("mean_life", label, law.mean_life(), HOURS, mean_formula(law)))
            for t, key in times.items():
                formula = survival(model, t) if survival else survival_formula(law, t)
                number = at.survival if t == t0 else law.survival(t)
                rows.append((key, survival_label(t), number, PLAIN, formula))
            ratio = rf"\frac{{{n(at.density)}}}{{{n(at.survival)}}}" if at.survival else ""
            label = _("Hazard at {time}").format(time=format_quantity(t0, HOURS, digits=9))
            formula = Formula(
                r"h(t) = \frac{f(t)}{P(t)}", ratio, _HAZARD | legends.PFO | legends.TIME
            )
            rows.append(("hazard", label, at.hazard, PER_MILLION_HOURS, formula))
            for key, label, number, measure, formula in rows:
                limit, is_share = limits.get(key), measure is PLAIN
                requirement = None if limit is None else Requirement(limit, is_probability=is_share)
                row = (key, from_new(label) if self._is_system else label, number, measure, formula)
                value = Value(*row, model=model, requirement=requirement, is_probability=is_share)
                is_main = requirement is not None or key in main
                values.append(value if is_main else replace(value, is_detail=True))
        return values

    def times(self) -> Floats | None:
        """The time axis; None when nothing can fail."""
        rough = (rough_lives(law, (_FIRST_ENDS_AT, _LAST_ENDS_AT)) for law in self._laws.values())
        ends = [(spent, worn) for spent, worn in rough if math.isfinite(spent)]
        if not ends:
            return None
        first = max(min(spent for spent, _worn in ends), _SHORTEST_AXIS)
        last = max(worn for _spent, worn in ends)
        # The model that falls first keeps most of the points, however far the last one reaches.
        # They stand at round times, since the workbook and the note list them.
        step = round_step(first / _MOST_POINTS, (1, 2, 2.5, 5))
        times = step * np.arange(math.ceil(first / step) + 1.0)
        if last > times[-1]:
            step = max(step, round_step(last / _MOST_LATER_POINTS, (1, 5)))
            later = step * np.arange(math.ceil(last / step) + 1.0)
            times = np.append(times, later[later > times[-1] * (1 + 1e-9)])
        return times

    def charts(self) -> list[Chart]:
        gamma = Guide("γ", "x", self._settings.gamma, ("settings", "gamma"))
        lines = [
            model_curve(model, self._name, _CHART_GAMMAS, np.array([at[g] for g in _CHART_GAMMAS]))
            for model, at in self.lives.items()
        ]
        return [
            each if each.curves else gamma_life_chart(lines, gamma) for each in self.first_charts
        ]

    @computed_once
    def first_charts(self) -> list[Chart]:
        """With the γ-life chart left empty, since its roots take a third of the time."""
        times = self.times()
        if times is None:
            return []
        curves = {model: law.curves(times) for model, law in self._laws.items()}
        moment = Guide("t₀", "x", self._settings.mission_time, ("settings", "mission_time"))
        gamma_place, own = ("settings", "gamma"), curves.get(self._settings.model)

        def against_time(key: str, title: str, tab: str, axis: Axis, *guides: Guide) -> Chart:
            lines = [
                model_curve(model, self._name, times, getattr(each, key))
                for model, each in curves.items()
            ]
            chart = Chart(key, title, tab, time_axis(), axis, lines, [moment, *guides])
            if own is None:
                return chart
            up = _rate_axis("", [own]).limits if axis.limits else None
            return replace(chart, limits_alone=(working_span(times, own.survival), up))

        return [
            against_time(
                "survival",
                _("Probability of failure-free operation"),
                _("PFO"),
                Axis(_("PFO")),
                Guide("γ", "y", self._settings.gamma, gamma_place),
            ),
            against_time(
                "hazard", _("Hazard"), _("Hazard"), _rate_axis(_("Hazard"), curves.values())
            ),
            gamma_life_chart(()),
            against_time(
                "density",
                _("Density of the time to failure"),
                _("Density"),
                Axis(_("Density"), PER_MILLION_HOURS),
            ),
        ]


def working_span(times: Floats, survival: Floats) -> Limits:
    """Up to where this curve has all but reached zero, if the times run on for other models."""
    spent = times[survival < _FIRST_ENDS_AT]
    return (0, float(spent[0])) if spent.size and spent[0] > 0 else None


def _rate_axis(label: str, curves: Iterable[Curves[Floats]]) -> Axis:
    """Up to the hazards of units that are still likely to work; later ones would dwarf them."""
    shown = np.concatenate([each.hazard[each.survival > _FIRST_ENDS_AT] for each in curves])
    top = float(shown[np.isfinite(shown)].max(initial=0))
    return Axis(label, PER_MILLION_HOURS, limits=(0, 1.05 * top) if top else None)
