"""Gathers the results of drawn laws into bands, percentiles and chances."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from workbench.analyses.core.chart import Axis, Chart, Curve, Guide
from workbench.analyses.core.section import (
    Cell,
    Column,
    Formula,
    Method,
    Section,
    Table,
    Value,
    explanation,
    finding,
)
from workbench.analyses.life.design_model import model_statements
from workbench.analyses.life.life_results import (
    gamma_label,
    gamma_life_chart,
    survival_label,
    time_axis,
)
from workbench.analyses.maintenance.groups import SeriesGroup
from workbench.analyses.maintenance.requirements import maintenance_limits, maintenance_values
from workbench.analyses.requirements.life_requirements import life_requirements_of
from workbench.analyses.what_if.uncertainty_laws import Item, uncertain_inputs
from workbench.analyses.what_if.uncertainty_sampling import (
    chance_error,
    percentile,
    percentile_error,
)
from workbench.common.errors import Place
from workbench.common.i18n import N_, _
from workbench.common.measures import HOURS, PER_MILLION_HOURS, PERCENT, PLAIN
from workbench.common.numerals import format_exact, format_quantity, format_with_error
from workbench.laws import Floats, Law
from workbench.study.schema.study import Study
from workbench.study.schema.units import Unit

_LOW, _HIGH = 0.05, 0.95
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


class Spread:
    """`optimistic` is from the long-lived edge of the band, which the time axis must reach."""

    def __init__(
        self,
        study: Study,
        item: Item,
        factors: Mapping[Place, float],
        nominal: Law,
        optimistic: Law,
    ) -> None:
        self._study, self._item, self._factors = study, item, factors
        self._life_requirements = (
            {} if isinstance(item, Unit) else life_requirements_of(item.requirements)
        )
        end = max(nominal.gamma_life(0.002), optimistic.gamma_life(0.1))
        self._can_fail = math.isfinite(end)
        self._times = _TIME_SHARES * (end if self._can_fail else 1.0)
        self._maintenance = [] if isinstance(item, Unit) else maintenance_values(study, item)
        self._is_whole = isinstance(item, Unit) or len(self._maintenance) == len(
            maintenance_limits(item)
        )
        self._nominal = self._results(nominal)
        self._drawn: list[_Results] = []

    def add(self, law: Law, groups: Sequence[SeriesGroup]) -> None:
        found = self._results(law)
        if self._maintenance and not isinstance(self._item, Unit):
            drawn = maintenance_values(self._study, self._item, groups)
            found = found._replace(met=np.append(found.met, [value.is_met for value in drawn]))
        self._drawn.append(found)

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
        values, item = self._chances(drawn.met), self._item
        method = _(
            "Draws: {count}. Each multiplies the hazards by lognormal factors with median 1. "
            "Bands run from the 5th to the 95th percentile; ± is the 95 % sampling error."
        )
        model = [] if isinstance(item, Unit) else model_statements(self._study, item)
        return Section(
            values=values,
            tables=[self._percentiles(drawn.key), self._inputs()],
            charts=self._charts(drawn) if self._can_fail else [],
            statements=[
                finding(self._finding(values, drawn)),
                explanation(method.format(count=draws)),
                *model,
            ],
        )

    def _finding(self, chances: list[Value], drawn: _Results) -> str:
        low, high = (
            format_quantity(float(percentile(drawn.key[:, 0], share)), HOURS, digits=3)
            for share in (_LOW, _HIGH)
        )
        text = _("The mean life of “{name}” is between {low} and {high}, with a chance of 90 %.")
        sentences = [text.format(name=self._item.name, low=low, high=high)]
        if chances:
            last = chances[-1]
            chance = format_with_error(last.number or 0, last.error or 0, PERCENT, True)
            text = _("The chance that it meets every requirement is {chance} %.")
            if not self._is_whole:
                text = _(
                    "Some requirements lack their inputs. The chance of meeting the others is "
                    "{chance} %."
                )
            sentences.append(text.format(chance=chance))
        return " ".join(sentences)

    def _chances(self, met: Floats) -> list[Value]:
        if isinstance(self._item, Unit) or not (self._life_requirements or self._maintenance):
            return []
        required = self._item.requirements
        known = {None: "mean_life", (required.gamma_life, required.gamma): "gamma_life"}
        keys = [
            known.get(
                None
                if life_requirement.survival is None
                else (life_requirement.time, life_requirement.survival),
                "survival",
            )
            for life_requirement in self._life_requirements
        ]
        keys += [value.key for value in self._maintenance]
        labels = [
            _("Chance to meet: {requirement}").format(requirement=name)
            for name in (
                *self._life_requirements.values(),
                *(value.label for value in self._maintenance),
            )
        ]
        together = _("Chance to meet all requirements")
        if not self._is_whole:
            together = _("Chance to meet all those that can be checked")
        draws, counts = len(met), [*met.sum(axis=0), met.all(axis=1).sum()]
        return [
            Value(
                f"chance_{key}",
                label,
                int(count) / draws,
                PERCENT,
                Formula(
                    r"p = \frac{m}{n}",
                    rf"\frac{{{int(count)}}}{{{draws}}}",
                    {
                        "p": N_("the chance that the requirement is met"),
                        "m": N_("the number of the draws that meet it"),
                        "n": N_("the number of draws"),
                    },
                ),
                Method.SIMULATED,
                error=chance_error(int(count) / draws, draws),
                is_probability=True,
            )
            for key, label, count in zip([*keys, "all"], [*labels, together], counts, strict=True)
        ]

    def _percentiles(self, key: Floats) -> Table:
        settings = self._study.settings
        t0 = format_quantity(settings.mission_time, HOURS, digits=9)
        columns = [Column("percentile", _("Percentile"))]
        for name, label, measure in (
            ("mean_life", _("Mean life"), HOURS),
            ("gamma_life", gamma_label(settings.gamma), HOURS),
            ("survival", survival_label(settings.mission_time), PLAIN),
            ("hazard", _("Hazard at {time}").format(time=t0), PER_MILLION_HOURS),
        ):
            error = Column(f"{name}_error", "±", measure, True, is_probability=name == "survival")
            columns += [Column(name, label, measure), error]
        rows: list[list[Cell]] = [[_("As stated")]]
        for number in self._nominal.key.tolist():
            rows[0] += [number, None]
        for share in (_LOW, 0.5, _HIGH):
            rows.append([f"{format_exact(share, PERCENT)} %"])
            for each in key.T:
                rows[-1] += [float(percentile(each, share)), percentile_error(each, share)]
        return Table("percentiles", _("Percentiles of the key results"), columns, rows)

    def _inputs(self) -> Table:
        names = dict(uncertain_inputs(self._study))
        columns = [Column("input", _("Input")), Column("factor", _("Error factor"))]
        rows: list[list[Cell]] = [[names[place], each] for place, each in self._factors.items()]
        return Table("factors", _("Error factors"), columns, rows)

    def _charts(self, drawn: _Results) -> list[Chart]:
        def curves(x: Floats, stated: Floats, many: Floats) -> list[Curve]:
            low, median, high = (percentile(many, share) for share in (_LOW, 0.5, _HIGH))
            band = Curve(_("Median, 5–95 %"), x, median, 1, low=low, high=high)
            return [Curve(_("As stated"), x, stated), band]

        nominal, settings = self._nominal, self._study.settings
        hazards = curves(self._times, nominal.hazard, drawn.hazard)
        # The hazards of draws that have long since failed would dwarf the rest.
        upper = percentile(drawn.hazard, _HIGH)[percentile(drawn.survival, _LOW) > 0.002]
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
