"""Exponential, Weibull and DN laws fitted by maximum likelihood, with two-sided bounds."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Literal, NamedTuple

import numpy as np
from scipy.special import gammaincinv, ndtri

from workbench.common.errors import InputError
from workbench.common.i18n import _
from workbench.field_data.fitting_likelihood import DnLikelihood, Likelihood, WeibullLikelihood
from workbench.field_data.fitting_sample import Sample
from workbench.field_data.fitting_search import peak_over, root_from

Kind = Literal["exponential", "weibull", "dn"]
KINDS: tuple[Kind, ...] = ("exponential", "weibull", "dn")
_SIDES = (-1, 1)


class NoFitError(InputError):
    """The data do not determine this law. The message says why."""


class BoundedValue(NamedTuple):
    value: float
    low: float
    high: float


@dataclass(frozen=True)
class LawFit:
    """`estimates` has "mean" and "gamma_life", and also "shape" and "scale", or "cv"."""

    kind: Kind
    estimates: Mapping[str, BoundedValue]
    log_likelihood: float
    size: int
    bounds: Literal["chi-square", "likelihood-ratio"] = "likelihood-ratio"

    @property
    def parameters(self) -> dict[str, float]:
        return {key: each.value for key, each in self.estimates.items() if key != "gamma_life"}

    @property
    def aicc(self) -> float | None:
        """None when there are too few items for it."""
        free = 1 if self.kind == "exponential" else 2
        spare = self.size - free - 1
        return 2 * free * self.size / spare - 2 * self.log_likelihood if spare > 0 else None


def fit(sample: Sample, kind: Kind, confidence: float = 0.9, gamma: float = 0.9) -> LawFit:
    if not sample.failures:
        raise NoFitError(_("Nothing has failed, so no law can be fitted."))
    if not sample.exposure:
        raise NoFitError(_("No item is known to have worked for any time before it failed."))
    if kind == "exponential":
        return _exponential(sample, confidence, gamma)
    if sample.failures < 2:
        raise NoFitError(_("One failure is too few for a law with two parameters."))
    if (sample.failed == 0).any():
        raise NoFitError(
            _("This law cannot explain a failure at the age of zero. Give it as an interval.")
        )
    return (_weibull if kind == "weibull" else _dn)(sample, confidence, gamma)


def least_mean_without_failures(sample: Sample, confidence: float) -> float:
    """The one-sided lower bound on the mean life, under a constant rate."""
    return sample.exposure / -math.log1p(-confidence)


def _drop(confidence: float) -> float:
    """Half of χ²(confidence; 1)."""
    return float(ndtri((1 + confidence) / 2)) ** 2 / 2


def _exp(power: float) -> float:
    return math.exp(power) if power < 709 else math.inf


def _exponential(sample: Sample, confidence: float, gamma: float) -> LawFit:
    if sample.is_grouped:
        peak = WeibullLikelihood(sample).slice(0.0)
        height = peak.height
        edges = (peak.edge(height - _drop(confidence), side) for side in _SIDES)
        mean = BoundedValue(*map(_exp, (peak.scale, *edges)))
    else:
        failures, exposure, tail = sample.failures, sample.exposure, (1 - confidence) / 2
        mean = BoundedValue(
            exposure / failures,
            exposure / float(gammaincinv(failures + (not sample.ends_at_a_failure), 1 - tail)),
            exposure / float(gammaincinv(failures, tail)),
        )
        height = -failures * (math.log(mean.value) + 1)
    life = BoundedValue(*(-math.log(gamma) * each for each in mean))
    return LawFit(
        "exponential",
        {"mean": mean, "gamma_life": life},
        height,
        sample.size,
        "likelihood-ratio" if sample.is_grouped else "chi-square",
    )


class _Region:
    """The peak of a likelihood, and all the laws that lie within the allowed drop from it."""

    def __init__(self, likelihood: Likelihood, confidence: float, too_wide: str) -> None:
        self.likelihood = likelihood
        widest, narrowest = likelihood.forms[0], likelihood.forms[-1]
        self.form, self.height = peak_over(likelihood.profile, likelihood.forms, 1e-8)
        as_good = self.height - 1e-8 - 1e-12 * abs(self.height)
        if likelihood.profile(narrowest) >= as_good:
            raise NoFitError(
                _(
                    "The data show no scatter: all the failures may have come at one time. "
                    "So the likelihood has no finite maximum."
                )
            )
        if likelihood.sample.first_age:
            too_wide = _(
                "No item was observed from new, and the later ages alone do not determine this "
                "law: the likelihood has no finite maximum."
            )
        self.too_wide = too_wide
        if likelihood.profile(widest) >= as_good:
            raise NoFitError(too_wide)
        self.level = self.height - _drop(confidence)
        step = 2 / math.sqrt(likelihood.sample.failures)
        self.low, self.high = (
            root_from(lambda form: likelihood.profile(form) - self.level, self.form, *way)
            for way in ((-step, widest), (step, narrowest))
        )
        self.is_open_below, self.is_open_above = self.low == widest, self.high == narrowest

    def life(self, log_life: Callable[[float], float]) -> BoundedValue:
        """A figure that is exp(u + log_life(s)), with its extremes over the region."""
        grid = np.linspace(self.low, self.high, 7).tolist()

        def reach(side: int, form: float) -> float:
            return side * (self.likelihood.slice(form).edge(self.level, side) + log_life(form))

        bounds = []
        for side in _SIDES:
            form, farthest = peak_over(partial(reach, side), grid, 1e-3)
            # A widest form of 0 is DN's true limit. Any other is only where the search stops.
            runs_on = self.is_open_below and form == self.low != 0
            bounds.append(_exp(side * (math.inf if runs_on else farthest)))
        return BoundedValue(
            _exp(self.likelihood.slice(self.form).scale + log_life(self.form)), *bounds
        )

    def lives(self, gamma: float) -> dict[str, BoundedValue]:
        return {
            "mean": self.life(self.likelihood.log_mean),
            "gamma_life": self.life(lambda form: self.likelihood.log_life(form, gamma)),
        }


def _weibull(sample: Sample, confidence: float, gamma: float) -> LawFit:
    too_wide = _(
        "The share of failed items hardly grows with time, so the likelihood has no finite maximum."
    )
    region = _Region(WeibullLikelihood(sample), confidence, too_wide)
    shape = BoundedValue(
        math.exp(region.form),
        0.0 if region.is_open_below else math.exp(region.low),
        math.inf if region.is_open_above else math.exp(region.high),
    )
    estimates = {**region.lives(gamma), "shape": shape, "scale": region.life(lambda _form: 0.0)}
    if math.isinf(estimates["mean"].value) or not estimates["scale"].value:
        raise NoFitError(region.too_wide)
    return LawFit("weibull", estimates, region.height, sample.size)


def _dn(sample: Sample, confidence: float, gamma: float) -> LawFit:
    too_wide = _(
        "The likelihood has no finite maximum: it keeps rising as the MTTF grows without end. "
        "This happens when the failures come early and many items outlive them."
    )
    region = _Region(DnLikelihood(sample), confidence, too_wide)

    def cv(form: float) -> float:
        return math.expm1(form) ** -0.5 if form else math.inf

    least = 0.0 if region.is_open_above else cv(region.high)
    most = math.inf if region.is_open_below else cv(region.low)
    estimates = {**region.lives(gamma), "cv": BoundedValue(cv(region.form), least, most)}
    return LawFit("dn", estimates, region.height, sample.size)
