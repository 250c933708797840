"""Gathers the results of drawn laws into bands, percentiles and chances."""

import math
from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from workbench.analyses.core.chart import Axis, Chart, Curve, Guide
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
)
from workbench.analyses.in_service.values import required_in_service
from workbench.analyses.life.design_model import model_statements
from workbench.analyses.life.life_results import (
    gamma_label,
    gamma_life_chart,
    survival_label,
    time_axis,
)
from workbench.analyses.requirements.life_requirements import life_requirements_of
from workbench.analyses.what_if.uncertainty_laws import Item, uncertain_inputs
from workbench.analyses.what_if.uncertainty_sampling import (
    HIGH,
    LOW,
    chance_error,
    percentile,
    percentile_error,
)
from workbench.analyses.what_if.uncertainty_service import ServiceSpread
from workbench.common.errors import Place
from workbench.common.i18n import N_, _
from workbench.common.measures import HOURS, PER_MILLION_HOURS, PERCENT, PLAIN
from workbench.common.numerals import format_exact, format_quantity, format_with_error
from workbench.laws import Floats, Law
from workbench.study.schema.stations import Station
from workbench.study.schema.study import Study
from workbench.study.schema.units import Unit

_GAMMAS = np.array([*np.linspace(0.5, 0.95, 10), 0.97, 0.98, 0.99, 0.995, 0.999])
# Closer at the start, where the worst draws fail.
_TIME_SHARES = np.linspace(0, 1, 150) ** 1.5


class _Results(NamedTuple):
    """Of one law, or of many along a first axis."""

    survival: Floats
    hazard: Floats
    lives: Floats
    key: Floats  # the mean life, the gamma-percent life, and the PFO and the hazard at t₀
    met: Floats


class _Tally(NamedTuple):
    """Whether each draw meets a requirement, and whether that is in doubt."""

    key: str
    name: str
    met: NDArray[np.bool_]
    in_doubt: NDArray[np.bool_]


class Spread:
    """`optimistic` is from the long-lived edge of the band, which the time axis must reach.

    The requirements are judged on the first `judged` draws, which are those that `service` holds.
    """

    def __init__(
        self,
        study: Study,
        item: Item,
        factors: Mapping[Place, float],
        nominal: Law,
        optimistic: Law,
        service: ServiceSpread | None,
        judged: int,
    ) -> None:
        self._study, self._item, self._factors = study, item, factors
        self._life_requirements = (
            {} if isinstance(item, Unit) else life_requirements_of(item.requirements)
        )
        end = max(nominal.gamma_life(0.002), optimistic.gamma_life(0.1))
        self._can_fail = math.isfinite(end)
        self._times = _TIME_SHARES * (end if self._can_fail else 1.0)
        self._service, self._judged = service, judged
        asked = [] if isinstance(item, Unit) else list(required_in_service(study, item))
        self._in_service = [v for v in asked if service and service.stated.value(v.key).is_known]
        self._lacking = [value for value in asked if value not in self._in_service]
        self._nominal = self._results(nominal)
        self._drawn: list[_Results] = []

    def add(self, law: Law) -> None:
        self._drawn.append(self._results(law))

    def _results(self, law: Law) -> _Results:
        settings, count = self._study.settings, self._times.size
        asked = [
            settings.mission_time,
            *(life_requirement.time for life_requirement in self._life_requirements),
        ]
        curves = law.curves(np.append(self._times, asked))
        lives, mean = law.gamma_life(np.append(_GAMMAS, settings.gamma)), law.mean_life()
        met = [
            mean >= life_requirement.time
            if life_requirement.survival is None
            else survival >= life_requirement.survival
            for life_requirement, survival in zip(
                self._life_requirements, curves.survival[count + 1 :], strict=True
            )
        ]
        key = np.array([mean, lives[-1], curves.survival[count], curves.hazard[count]])
        return _Results(
            curves.survival[:count], curves.hazard[:count], lives[:-1], key, np.array(met, float)
        )

    def section(self, draws: int) -> Section:
        """From the first `draws` laws."""
        drawn = _Results(*map(np.array, zip(*self._drawn[:draws], strict=True)))
        tallies = list(self._tallies(drawn.met[: self._judged]))
        values, item, service = self._chances(tallies), self._item, self._service
        method = _(
            "Draws: {count}. Each multiplies the hazards by lognormal factors with median 1. "
            "Bands run from the 5th to the 95th percentile; ± is the 95 % sampling error."
        )
        model = [] if isinstance(item, Unit) else model_statements(self._study, item)
        return Section(
            values=values,
            tables=[
                self._percentiles(drawn.key),
                *(service.tables(draws) if service else ()),
                self._inputs(),
            ],
            charts=[
                *(service.charts(draws) if service else ()),
                *(self._charts(drawn) if self._can_fail else ()),
            ],
            statements=[
                finding(self._finding(values, drawn)),
                explanation(method.format(count=draws)),
                *(service.statements(draws) if service else ()),
                *self._caveats(tallies, draws),
                *model,
            ],
        )

    def _caveats(self, tallies: list[_Tally], draws: int) -> Iterator[Statement]:
        if tallies and self._judged < draws:
            text = _("Since it takes simulation, the chances rest on fewer draws: {count}.")
            yield assumption(text.format(count=self._judged))
        if any(each.in_doubt.any() for each in tallies):
            yield explanation(
                _("A chance's ± includes the draws that lie within their own error of the limit.")
            )
        if self._service and self._service.stated.lacking:
            yield finding(_("The kit holds too few spares, so these chances are too high."))
        if self._service and self._service.stated.is_refuted:
            yield finding(
                _("The plan's check by simulation has failed, so these chances are in doubt too.")
            )
        if isinstance(self._item, Station) and tallies and self._study.arrays:
            yield explanation(_("The requirements set on a station's arrays are counted apart."))

    def _finding(self, chances: list[Value], drawn: _Results) -> str:
        def hours(time: Cell) -> str:
            return time if isinstance(time, str) else format_quantity(time, HOURS, digits=3)

        ends: list[Cell] = [float(percentile(drawn.key[:, 0], share)) for share in (LOW, HIGH)]
        text = _("The MTTF of “{name}” is between {low} and {high}, with a chance of 90 %.")
        if self._service and (span := self._service.span(len(drawn.key))):
            ends, text = (
                span,
                _(
                    "The MTBF of “{name}” in service is between {low} and {high}, with a chance of "
                    "90 %."
                ),
            )
        sentences = [text.format(name=self._item.name, low=hours(ends[0]), high=hours(ends[1]))]
        if self._lacking:
            text = _(
                "The chance that it meets every requirement is unknown, since these have no "
                "result: {indices}."
            )
            sentences.append(text.format(indices="; ".join(v.label for v in self._lacking)))
        elif chances:
            last = chances[-1]
            chance = format_with_error(last.number or 0, last.error or 0, PERCENT, True)
            text = _("The chance that it meets every requirement is {chance} %.")
            sentences.append(text.format(chance=chance))
        return " ".join(sentences)

    def _tallies(self, met: Floats) -> Iterator[_Tally]:
        if isinstance(self._item, Unit):
            return
        required = self._item.requirements
        for own, (life, name) in zip(met.T > 0, self._life_requirements.items(), strict=True):
            is_gamma = (life.time, life.survival) == (required.gamma_life, required.gamma)
            key = "mean_life" if life.survival is None else "gamma_life" if is_gamma else "survival"
            yield _Tally(key, name, own, np.zeros_like(own))
        for value in self._in_service:
            assert self._service is not None
            key = "survival_in_service" if value.key == "survival" else value.key
            is_met, in_doubt = map(np.array, self._service.outcomes(value.key, len(met)))
            yield _Tally(key, value.label, is_met, in_doubt)

    def _chances(self, tallies: list[_Tally]) -> list[Value]:
        label, together = _("Chance to meet: {requirement}"), _("Chance to meet all requirements")
        values = [_chance(at.key, label.format(requirement=at.name), [at]) for at in tallies]
        if self._lacking:
            values.append(Value("chance_all", together, None, PERCENT, text=_("not confirmed")))
        elif tallies:
            values.append(_chance("all", together, tallies))
        return values

    def _percentiles(self, key: Floats) -> Table:
        settings = self._study.settings
        t0 = format_quantity(settings.mission_time, HOURS, digits=9)
        columns = [Column("percentile", _("Percentile"))]
        for name, label, measure in (
            ("mean_life", _("MTTF"), HOURS),
            ("gamma_life", gamma_label(settings.gamma), HOURS),
            ("survival", survival_label(settings.mission_time), PLAIN),
            ("hazard", _("Hazard at {time}").format(time=t0), PER_MILLION_HOURS),
        ):
            error = Column(f"{name}_error", "±", measure, True, is_probability=name == "survival")
            columns += [Column(name, label, measure), error]
        rows: list[list[Cell]] = [[_("As stated")]]
        for number in self._nominal.key.tolist():
            rows[0] += [number, None]
        for share in (LOW, 0.5, HIGH):
            rows.append([f"{format_exact(share, PERCENT)} %"])
            for each in key.T:
                rows[-1] += [float(percentile(each, share)), percentile_error(each, share)]
        return Table("percentiles", _("Percentiles with no service"), columns, rows)

    def _inputs(self) -> Table:
        names = dict(uncertain_inputs(self._study))
        columns = [Column("input", _("Input")), Column("factor", _("Error factor"))]
        rows: list[list[Cell]] = [[names[place], each] for place, each in self._factors.items()]
        return Table("factors", _("Error factors"), columns, rows)

    def _charts(self, drawn: _Results) -> list[Chart]:
        def curves(x: Floats, stated: Floats, many: Floats) -> list[Curve]:
            low, median, high = (percentile(many, share) for share in (LOW, 0.5, HIGH))
            band = Curve(_("Median, 5–95 %"), x, median, 1, low=low, high=high)
            return [Curve(_("As stated"), x, stated), band]

        nominal, settings = self._nominal, self._study.settings
        hazards = curves(self._times, nominal.hazard, drawn.hazard)
        # The hazards of draws that have long since failed would dwarf the rest.
        upper = percentile(drawn.hazard, HIGH)[percentile(drawn.survival, LOW) > 0.002]
        shown = np.append(upper, nominal.hazard[nominal.survival > 0.002])
        top = float(shown[np.isfinite(shown)].max(initial=0))
        moment = [Guide("t₀", "x", settings.mission_time, ("settings", "mission_time"))]
        return [
            Chart(
                "survival",
                _("Probability of failure-free operation"),
                _("PFO"),
                time_axis(),
                Axis(_("PFO")),
                curves(self._times, nominal.survival, drawn.survival),
                moment,
            ),
            Chart(
                "hazard",
                _("Hazard"),
                _("Hazard"),
                time_axis(),
                Axis(_("Hazard"), PER_MILLION_HOURS, limits=(0, 1.05 * top) if top else None),
                hazards,
                moment,
            ),
            gamma_life_chart(curves(_GAMMAS, nominal.lives, drawn.lives)),
        ]


def _chance(key: str, label: str, tallies: list[_Tally]) -> Value:
    """Of meeting all of these. The draws in doubt may all err one way, so they add to the error."""
    met, in_doubt = np.array([at.met for at in tallies]), np.array([at.in_doubt for at in tallies])
    count, fewest, most = (
        int(each.all(axis=0).sum()) for each in (met, met & ~in_doubt, met | in_doubt)
    )
    draws = met.shape[1]
    legend = {
        "p": N_("the chance that the requirement is met"),
        "m": N_("the number of the draws that meet it"),
        "n": N_("the number of draws"),
    }
    return Value(
        f"chance_{key}",
        label,
        count / draws,
        PERCENT,
        Formula(r"p = \frac{m}{n}", rf"\frac{{{count}}}{{{draws}}}", legend),
        Method.SIMULATED,
        error=chance_error(count / draws, draws) + max(count - fewest, most - count) / draws,
        is_probability=True,
    )
