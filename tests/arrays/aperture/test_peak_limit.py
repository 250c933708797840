"""The criterion on the peak side lobe, against lives drawn unit by unit with a direct sum."""

from dataclasses import replace
from functools import reduce

import numpy as np
import pytest
from array_studies import page, study_of

from workbench.analyses.failure_modes.effects import positions
from workbench.analyses.in_service.assessment import assessment_of
from workbench.analyses.study_jobs import jobs
from workbench.analyses.what_if import SWEEP
from workbench.arrays.aperture import peak_limit
from workbench.arrays.aperture.units import unit_of_elements
from workbench.common.cancellation import CancelledError, reporting_to
from workbench.common.errors import InputError
from workbench.common.places import with_value
from workbench.maintenance.in_service.formula import by_formula
from workbench.maintenance.in_service.outcome import Grid
from workbench.simulation.in_service import Effort, simulate_member
from workbench.study.building.array_laws import array_tree, geometry_of
from workbench.study.building.served_systems import served_system
from workbench.study.schema.criteria import Aperture
from workbench.study.schema.plan import Plan, TypePlan
from workbench.study.schema.sweeps import ResultKey, Span, Sweep

COUNTS, RATES, LIMIT = (16, 4), (4e-6, 1e-5), -18.0
APERTURE = Aperture(design_level=-25.0, equal_lobes=3)


@pytest.fixture(autouse=True)
def _fewer_patterns(monkeypatch):
    monkeypatch.setattr(peak_limit, "_MOST_PATTERNS", 2000)


def made(plan=None, common_cause=0.0, **criteria):
    levels = ((count, 0, {"module": rate}) for count, rate in zip(COUNTS, RATES, strict=True))
    study = study_of(*levels, **{"by_peak": True, "peak_level": LIMIT} | criteria)
    top, bottom = study.arrays[0].levels
    levels = top, replace(bottom, common_cause=common_cause)
    array = replace(study.arrays[0], levels=levels, aperture=APERTURE, plan=plan or Plan())
    return replace(study, arrays=(array,)), array


class BruteForce:
    def __init__(self):
        grid = geometry_of(APERTURE).grid(64)
        self.units, self.random = unit_of_elements(grid, COUNTS), np.random.default_rng(7)
        radii, angles = np.linspace(grid.nulls[0], 1, 24), np.linspace(0, np.pi, 72)
        u, v = (np.outer(radii, each(angles)).ravel() for each in (np.cos, np.sin))
        phases = 2 * np.pi * (np.outer(grid.x, u) + np.outer(grid.y, v))
        self.weights, self.fields = grid.weights, grid.weights[:, None] * np.exp(1j * phases)
        self.fields = self.fields.astype(np.complex64)
        self.intact = self.fields.sum(axis=0)

    def life(self, horizon=np.inf, allowed=64, common_cause=0.0):
        rates = RATES[0] + common_cause * RATES[1], (1 - common_cause) * RATES[1]
        drawn = zip(rates, self.units, strict=True)
        ends = np.min([self.random.exponential(1 / r, u.max() + 1)[u] for r, u in drawn], axis=0)
        field, beam = self.intact, self.weights.sum()
        for time in np.unique(ends[ends < horizon]):
            field = field - self.fields[ends == time].sum(axis=0)
            beam -= self.weights[ends == time].sum()
            if np.abs(field).max() > beam * 10 ** (LIMIT / 20) or (ends <= time).sum() > allowed:
                return time
        return np.inf

    def failures(self, period, **given):
        """In one period. Constant rates make each service and each repair a renewal."""
        count, left = 0, period
        while (left := left - self.life(left, **given)) > 0:
            count += 1
        return count


def assert_agrees(value, error, draws):
    assert 0 < error < 0.5 * value
    assert abs(value - np.mean(draws)) < error + 2 * np.std(draws) / len(draws) ** 0.5


@pytest.mark.parametrize(("allowed", "common_cause"), [(63, 0.0), (5, 0.0), (63, 0.3)])
def test_the_life_from_new_agrees_with_brute_force(allowed, common_cause):
    study, array = made(None, common_cause, by_channels=allowed < 63, allowed_channels=allowed)
    law, brute = array_tree(study, array, None).law(), BruteForce()
    lives = np.array([brute.life(np.inf, allowed, common_cause) for _trial in range(600)])
    assert_agrees(law.mean_life(), law.mean_error(), lives)
    assert law.mean_life() < lives.mean() + 2 * lives.std() / lives.size**0.5
    assert_agrees(law.failure(4000.0), law.survival_error(4000.0), lives < 4000)
    assert law.trials == array_tree(study, array, None).rules[-1].chances.trials
    slope = (law.log_survival(3999.0) - law.log_survival(4001.0)) / 2
    assert law.hazard(4000.0) == pytest.approx(slope, rel=1e-4)


@pytest.mark.parametrize(("period", "common_cause"), [(1500.0, 0.0), (9000.0, 0.3)])
def test_periodic_service_agrees_with_brute_force(period, common_cause):
    study, array = made(Plan(life=10 * period, policy="period", period=period), common_cause)
    served, brute = served_system(study, array), BruteForce()
    member, grid = served.members[0], Grid(served.terms)
    draws = [
        10 * brute.failures(period, common_cause=common_cause) for _ in range(int(4e6 / period))
    ]
    simulated = simulate_member(member, served.terms, grid, Effort.QUICK)
    assert_agrees(*simulated.failures, draws)
    formula = by_formula(member, served.terms, grid)
    assert (formula is None) == (period > 1500)
    if formula:
        assert_agrees(*formula.failures, draws)
        assert formula.failures.error > 2 * formula.worst_interval * formula.failures.value


def test_a_margin_within_the_error_of_the_table_is_in_doubt():
    study, array = made(Plan(life=5000.0, policy="period", period=250.0))
    mtbf = assessment_of(study, array, Effort.QUICK).value("mtbf").number
    for share, is_in_doubt in ((0.97, True), (0.4, False)):
        asked = replace(array, requirements=replace(array.requirements, mtbf=share * mtbf))
        found = assessment_of(replace(study, arrays=(asked,)), asked, Effort.QUICK)
        assert found.value("mtbf").is_in_doubt == is_in_doubt


def test_rates_and_the_picture_leave_the_table_alone():
    study, array = made()
    tree = array_tree(study, array, None)
    assert tree.scaled(0, "module", 2.0).rules[0].chances is tree.rules[0].chances
    shown = replace(array, aperture=replace(APERTURE, shown_failures=0.3, switched_off="3"))
    assert array_tree(study, shown, None) is tree
    assert page(study, "criteria").table("peak_chances").column("channels") == [4, 1]


def test_the_failure_modes_stop_the_array_in_as_many_places_as_the_direct_sum_does():
    brute = BruteForce()
    fields = [
        np.abs(brute.fields[is_live].sum(axis=0)).max() / brute.weights[is_live].sum()
        for is_live in brute.units[0] != np.arange(16)[:, None]
    ]
    expected = np.mean(np.array(fields) > 10 ** (LIMIT / 20))
    shares = {effect.stops: share for effect, share in next(positions(*made())).effects}
    assert shares == {True: expected, False: 1 - expected}


def test_an_intact_aperture_above_the_limit_is_refused():
    study, array = made(peak_level=-40.0)
    with pytest.raises(InputError, match="With no failures at all") as caught:
        array_tree(study, array, None)
    assert caught.value.place[-1] == "peak_level"


@pytest.mark.parametrize(
    ("plan", "words"),
    [
        (Plan(policy="count"), "four strategies"),
        (Plan(repair_time=1.0, types=(TypePlan("module-1", "at_once"),)), "replaced at once"),
    ],
)
def test_what_cannot_be_simulated_is_refused(plan, words):
    served = served_system(*made(plan))
    with pytest.raises(InputError, match=words):
        simulate_member(served.members[0], served.terms, Grid(served.terms), Effort.QUICK)


def test_the_table_reports_progress_and_can_be_cancelled():
    def cancel(done):
        if done:
            raise CancelledError

    tree = array_tree(*made(peak_level=-17.0), None)
    with reporting_to(cancel), pytest.raises(CancelledError):
        tree.law()


def test_an_element_is_out_when_either_path_is():
    one, array = made(by_channels=True, allowed_channels=5)
    split = {"transmit_module": 0.7 * RATES[1], "receive_module": 0.3 * RATES[1]}
    two = study_of((16, 0, {"module": RATES[0]}), (4, 0, split))
    paths = replace(two.arrays[0], criteria=array.criteria, aperture=APERTURE)
    law, same = array_tree(two, paths, None).law(), array_tree(one, array, None).law()
    assert law.mean_life() == pytest.approx(same.mean_life(), rel=0.01)


def test_a_sweep_of_the_allowed_channels_stays_under_the_peaks_own_life():
    study, array = made(by_channels=True, allowed_channels=5)
    across = Span((*array.place, "criteria", "allowed_channels"), 4, 5)
    sweep = Sweep("s", "S", result=ResultKey("array:a", "mean_life"), across=across)
    section = next(SWEEP.jobs(replace(study, sweeps=(sweep,)))).run()
    four, five = section.table("sweep").column("result_0")
    assert five == pytest.approx(array_tree(study, array, None).law().mean_life())
    assert four < five < array_tree(*made(), None).law().mean_life()


def test_each_offer_meets_the_requirement_and_keeps_the_limit():
    study, array = made()
    needed = 1.2 * array_tree(study, array, None).law().mean_life()
    study = with_value(study, (*array.place, "requirements", "mean_life"), needed)
    section = next(job for job in jobs(study) if job.key == "allocation:a").run()
    offers = [offer for table in section.tables for offer in table.offers.values()]
    assert offers
    for offer in offers:
        after = reduce(lambda each, change: with_value(each, *change), offer.changes, study)
        assert after.arrays[0].criteria == array.criteria
        law = array_tree(after, after.arrays[0], None).law()
        assert law.mean_life() - law.mean_error() >= needed
