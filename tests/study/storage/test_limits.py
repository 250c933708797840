"""Large studies give a result or a refusal. Work is counted in calls, and never timed."""

import json
import math
from dataclasses import replace
from random import Random

import numpy as np
import pytest
from large_studies import binary_tree, chain, holding, ladder, modules_in_arrays, rows
from scipy.stats import binom

from workbench import ChannelPool, Exponential, Level, Series, Weibull
from workbench.analyses import study_jobs
from workbench.analyses.what_if.uncertainty_laws import DrawnLaws
from workbench.arrays.states import state_matrix
from workbench.cli import main
from workbench.common import limits
from workbench.common.errors import InputError
from workbench.common.notices import Severity
from workbench.common.places import value_at
from workbench.exporting.note.content.compose import compose
from workbench.exporting.report import ENDINGS, write_report
from workbench.exporting.workbook.audit_module import module_obstacle
from workbench.parts.part import Model, Part
from workbench.study.building import unit_laws
from workbench.study.building.array_laws import array_tree
from workbench.study.building.unit_laws import unit_law
from workbench.study.schema.criteria import Criteria
from workbench.study.schema.requirements import Requirements
from workbench.study.schema.study import Study
from workbench.study.schema.units import Unit
from workbench.study.storage import size, study_file
from workbench.study.storage.examples import example


@pytest.fixture
def counted(monkeypatch):
    def count(owner, name):
        calls, real = [], getattr(owner, name)
        monkeypatch.setattr(owner, name, lambda *given: calls.append(given) or real(*given))
        return calls

    return count


def section_of(study, key):
    return next(job for job in study_jobs.jobs(study) if job.key == key).run()


def errors_of(section):
    return [notice.text for notice in section.notices if notice.severity is Severity.ERROR]


def test_three_copies_nested_twenty_deep_sum_as_a_geometric_series(data):
    study = study_file.load(data / "nested-20x3.apaa")
    depth = len(study.units) - 1
    rate = 3**depth * 1e-5 + (3**depth - 1) / 2 * 1e-7
    assert unit_law(study, study.units[-1], Model.E).mean_life() == pytest.approx(1 / rate, 1e-12)
    assert not errors_of(section_of(study, f"unit:{study.units[-1].id}"))


@pytest.mark.parametrize("own", [1, 110])
def test_a_module_on_many_paths_is_built_and_evaluated_once(counted, own):
    study, times = ladder(20, own=own), [1e-300, 0.01, 1e4, 1e9]
    alone = unit_law(study, study.units[0], Model.EXW).log_survival(times)
    visits, sums = counted(unit_laws, "_module"), counted(Series, "_summed")
    law = unit_law(study, study.units[-1], Model.EXW)
    assert len(visits) == 39
    assert law.log_survival(times) == pytest.approx((2**20 - 1) * alone, rel=1e-10)
    assert len(sums) <= 39 * 30  # a long list's table takes a few sums, in each of a few rounds


def test_each_draw_builds_a_shared_module_once(counted):
    study = ladder(20)
    drawn = DrawnLaws(study, study.units[-1], [("units", "m0-0")])
    alone = unit_law(study, study.units[0]).log_survival(1.0)
    built = counted(DrawnLaws, "_rows_law")
    law = drawn.law({("units", "m0-0"): 3.0})
    assert len(built) == 2 * 37
    assert law.log_survival(1.0) == pytest.approx((2**20 - 1 + 2 * 2**18) * alone, rel=1e-12)


def test_shared_series_are_compared_and_hashed_once():
    def doubled(rate):
        law = Series(Exponential(rate=rate))
        for _step in range(60):
            law = Series(law, law)
        return law

    assert doubled(1e-20) == doubled(1e-20) != doubled(2e-20)
    assert hash(doubled(1e-20)) == hash(doubled(1e-20))
    assert doubled(1e-20).mean_life() == pytest.approx(1e20 / 2**60)


@pytest.mark.parametrize("seed", range(5))
def test_any_graph_of_series_sums_its_hazards(seed):
    random, laws = Random(seed), []
    for _step in range(12):
        own = [Weibull(scale=random.uniform(1e5, 1e6), shape=2) for _ in range(120)]
        held = [(law, (1e3 / law.scale) ** 2) for law in own[: random.choice([1, 120])]]
        held += random.choices(laws, k=3) if laws else []
        counts = [random.choice([0, 0.5, 1, 3]) for _each in held]
        hazard = sum(count * each[1] for count, each in zip(counts, held, strict=True))
        laws.append((Series(*(law for law, _hazard in held), counts=counts), hazard))
    for law, hazard in laws:
        assert -law.log_survival(1e3) == pytest.approx(hazard, rel=1e-10)


def test_a_long_chain_is_refused_only_above_the_deepest_nesting(counted):
    study, excerpts = chain(2000), counted(Study, "units_within")
    planned = {job.key: job for job in study_jobs.jobs(study)}
    assert len(excerpts) < 2 * limits.DEEPEST_NESTING
    assert planned["unit:m49-0"].run().values
    for name in ("m50-0", "m1999-0"):
        refused = planned[f"unit:{name}"].run()
        assert not refused.values
        assert errors_of(refused) == [
            f"Modules may be nested at most 50 deep, and those in “{name}” go deeper."
        ]
    assert "“m1999-0” can be computed" in module_obstacle(study, study.units[-1])
    assert value_at(study, ("units", "m1999-0")) is study.units[-1]


@pytest.mark.parametrize(("length", "cause"), [(1, "itself"), (50, "itself"), (300, "50 deep")])
def test_a_circle_is_refused_from_every_module_in_it(length, cause):
    ids = [f"m{at}" for at in range(length)]
    units = tuple(Unit(each, each, holding(ids[at - 1])) for at, each in enumerate(ids))
    study = Study(units=units)
    for unit in units:
        with pytest.raises(InputError, match=cause):
            unit_law(study, unit)
        assert module_obstacle(study, unit)


def test_fifty_modules_are_calibrated_and_built_once(counted):
    study = modules_in_arrays(10, own=3)
    study = replace(study, settings=replace(study.settings, default_cv=0.987))  # nothing is kept
    fitted, built = counted(unit_laws, "calibrate"), counted(unit_laws, "PartsModule")
    for model in Model:
        for unit in study.units:
            unit_law(study, unit, model)
    trees = [array_tree(study, array, model) for array in study.arrays for model in Model]
    again = [array_tree(study, array, model) for array in study.arrays for model in Model]
    assert (len(fitted), len(built)) == (50, 150)
    assert all(first is second for first, second in zip(trees, again, strict=True))


def test_twenty_levels_have_their_life_and_say_why_there_is_no_state_matrix(data):
    study = study_file.load(data / "levels-20.apaa")
    survival = math.exp(-1e5 / 1e5)
    for _level in range(19):
        survival = math.exp(-1e5 / 2e6) * (1 - (1 - survival) ** 2)
    law = array_tree(study, study.arrays[0], None).law()
    assert law.survival(1e5) == pytest.approx(1 - (1 - survival) ** 2, rel=1e-12)
    assert "524288 channels" in section_of(study, "states:A").statements[0]


def test_a_costly_state_matrix_keeps_fewer_rows_with_the_same_figures(monkeypatch):
    study = binary_tree(6)
    tree = array_tree(study, study.arrays[0], None)
    whole = state_matrix(tree)
    monkeypatch.setattr("workbench.arrays.states.MOST_MATRIX_TERMS", 40_000)
    thinned = state_matrix(tree, (5, 0))
    assert thinned.is_thinned
    assert 5 in thinned.in_subarray
    assert np.array_equal(thinned.life, whole.life[list(thinned.in_subarray)])


@pytest.mark.parametrize(("counts", "allowed"), [([2] * 9, 150), ([20, 3, 7, 2], 700)])
def test_a_count_summed_in_blocks_equals_plain_convolution(counts, allowed):
    def survival(t):
        p, out = math.exp(-t / 1e5), binom.pmf([0, 1], 1, -math.expm1(-t / 1e5))
        for count in counts[:0:-1]:
            one = out
            for _copy in range(count - 1):
                out = np.convolve(out, one)
            out = p * out
            out[-1] -= math.expm1(-t / 1e5)
        whole = out
        for _copy in range(counts[0] - 1):
            whole = np.convolve(whole, out)
        return whole[: allowed + 1].sum(), whole[allowed + 1 :].sum()

    unit = Exponential(mean=1e5)
    pool = ChannelPool([Level(count=count, unit=unit) for count in counts], allowed=allowed)
    for t in (1e-3, 100.0, 5e3, 4e4, 1e5):
        assert (pool.survival(t), pool.failure(t)) == pytest.approx(survival(t), rel=1e-10, abs=0)
    slope = (survival(4e4 - 1)[0] - survival(4e4 + 1)[0]) / 2
    assert pool.density(4e4) == pytest.approx(slope, rel=1e-5)
    assert pool.survival([0, math.inf]).tolist() == [1, 0]


@pytest.mark.parametrize(
    ("levels", "criteria", "cause"),
    [
        (33, Criteria(), "at most 32 levels"),
        (20, Criteria(by_levels=False, by_channels=True, allowed_channels=10**5), "too long"),
        (20, Criteria(by_two_way_range=True), "too long"),
    ],
)
def test_a_refused_array_meets_no_requirement(levels, criteria, cause):
    study = binary_tree(levels, criteria=criteria, requirements=Requirements(mean_life=1.0))
    assert study_file.loads(study_file.dumps(study)) == study
    sections = {section.key: section for section in study_jobs.analyse(study)}
    assert cause in errors_of(sections["requirements:a"])[0]
    assert not any(value.is_met for each in sections.values() for value in each.values)
    assert "not calculated" in repr(compose(study, {})[0].blocks)


@pytest.mark.parametrize(
    ("limit", "cause"), [("MOST_ITEMS", "3 items"), ("MOST_ROWS_COMPUTED", "3 rows")]
)
def test_too_large_a_study_opens_and_saves_but_is_not_computed(
    monkeypatch, tmp_path, capsys, limit, cause
):
    monkeypatch.setattr(limits, limit, 3)
    study, path = chain(4), tmp_path / "study.apaa"
    study_file.save(study, path)
    assert study_file.load(path) == study
    assert main(["run", str(path)]) == 2
    assert cause in capsys.readouterr().err
    (job,) = study_jobs.jobs(study)
    assert cause in errors_of(job.run())[0]
    for ending in ENDINGS:
        with pytest.raises(InputError, match=cause):
            write_report(study, path.with_suffix(ending))


@pytest.mark.parametrize(
    ("limit", "cause"), [("MOST_MEGABYTES", "at most 1 MB"), ("MOST_ROWS_STORED", "at most 1 rows")]
)
def test_too_large_a_file_is_neither_parsed_nor_written(
    monkeypatch, counted, tmp_path, limit, cause
):
    study, path = replace(chain(2), title="ї" * 600_000), tmp_path / "study.apaa"
    study_file.save(study, path)
    monkeypatch.setattr(limits, limit, 1)
    parsed = counted(json, "loads")
    with pytest.raises(InputError, match=cause):
        study_file.load(path)
    with pytest.raises(InputError, match=cause):
        study_file.save(study, tmp_path / "copy.apaa")
    with pytest.raises(InputError, match=cause):
        size.check_edit(Study(), study)
    assert not parsed
    assert list(tmp_path.iterdir()) == [path]


@pytest.mark.parametrize("name", ["array-256", "array-6400"])
def test_a_study_and_its_file_are_measured_alike(monkeypatch, name):
    awkward = Part(name='[{, {"\\' + "\x01" * 500, factors=(("a", 1.2345678901234567e-100),) * 50)
    study = example(name)
    study = replace(study, units=(*study.units, Unit("x", "\\", (awkward, *rows(3)))))
    text = study_file.dumps(study)

    def listed(node):
        if isinstance(node, list):
            return sum(isinstance(each, dict) + listed(each) for each in node)
        return sum(map(listed, node.values())) if isinstance(node, dict) else 0

    count = listed(json.loads(text))
    assert size.rows_in([study]) == count
    assert size.most_bytes([study]) >= len(text.encode())
    monkeypatch.setattr(limits, "MOST_ROWS_STORED", count)
    size.check_text(text)
    monkeypatch.setattr(limits, "MOST_ROWS_STORED", count - 1)
    with pytest.raises(InputError, match="rows"):
        size.check_text(text)
