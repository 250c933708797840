import itertools

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.signal.windows import taylor
from scipy.spatial import KDTree

from workbench.arrays.aperture.layout import Taylor, lay_out
from workbench.arrays.aperture.pattern import Pattern, drive
from workbench.arrays.aperture.simulation import fit_cubic, simulate
from workbench.common.cancellation import CancelledError, reporting_to
from workbench.common.errors import InputError

SHAPES = pytest.mark.parametrize(
    "shape",
    [{"is_hexagonal": h, "is_round": r} for h, r in itertools.product([False, True], repeat=2)],
    ids=str,
)
BEAM = (0.31, -0.17)


def direct_power(layout, bits, alive, u, v):
    """The sum over the elements, with the phases as the shifters set them."""
    step = 2 * np.pi / 2**bits
    phases = step * np.round(-2 * np.pi * (layout.x * BEAM[0] + layout.y * BEAM[1]) / step)
    u, v = np.append(u, BEAM[0]), np.append(v, BEAM[1])
    paths = 2 * np.pi * (np.outer(u, layout.x) + np.outer(v, layout.y))
    power = np.abs((np.exp(1j * (paths + phases)) * layout.weights * alive).sum(axis=1)) ** 2
    return power[:-1] / power[-1]


@settings(max_examples=40, derandomize=True, deadline=None)
@given(st.integers(32, 900), st.booleans(), st.booleans(), st.floats(0.05, 20))
def test_a_layout_has_every_element_at_the_spacing(count, is_hexagonal, is_round, aspect):
    layout = lay_out(count, is_hexagonal=is_hexagonal, is_round=is_round, aspect=aspect)
    points = np.column_stack([layout.x, layout.y])
    assert len(points) == count
    assert KDTree(points).query(points, 2)[0][:, 1] == pytest.approx(0.5)


def test_the_rectangular_taper_is_scipys_taylor_window():
    layout = lay_out(24 * 24, is_round=False, taper=Taylor(-35, 5))
    expected = np.outer(*[taylor(24, 5, 35)] * 2).ravel()
    assert layout.weights == pytest.approx(expected / expected.max())


@SHAPES
def test_the_taper_gives_its_design_level_and_its_first_null(shape):
    layout = lay_out(6400, taper=Taylor(-30, 6), aspect=1.5, **shape)
    u, power = Pattern(layout).cut(drive(layout, (0, 0), 3), (0, 0))
    assert 10 * np.log10(power[np.abs(u) > layout.nulls[0]].max()) == pytest.approx(-30, abs=0.7)
    right = power[u >= 0]
    first_null = u[u >= 0][np.argmax(np.diff(right) > 0)]
    assert first_null == pytest.approx(layout.nulls[0], abs=u[1] - u[0])


@SHAPES
def test_the_fft_agrees_with_the_direct_sum(shape):
    layout = lay_out(120, taper=Taylor(-30, 4), aspect=1.4, spacing=0.55, **shape)
    pattern, alive = Pattern(layout), np.random.default_rng(1).random(120) > 0.1
    driven = drive(layout, BEAM, 3) * alive
    u, power = pattern.cut(driven, BEAM)
    assert power == pytest.approx(direct_power(layout, 3, alive, u, 0 * u + BEAM[1]), abs=1e-12)

    u, v = (each.ravel() for each in np.meshgrid(*[np.linspace(-1, 1, 150)] * 2))
    offsets = np.abs([u - BEAM[0], v - BEAM[1]]) / np.array(layout.nulls)[:, None]
    outside = (np.hypot if layout.is_round else np.maximum)(*offsets) >= 1
    kept = outside & (np.hypot(u, v) <= 1)
    expected = direct_power(layout, 3, alive, u[kept], v[kept]).mean()
    level = pattern.level(driven, pattern.side_lobe_weights(BEAM))
    assert level == pytest.approx(expected, rel=0.01)

    cells, peaks = pattern.peaks(driven, BEAM, 41)
    row, column = np.unravel_index(np.nanargmax(peaks), peaks.shape)
    assert (cells[column], cells[row]) == pytest.approx(BEAM, abs=1 / 41)


@SHAPES
@pytest.mark.parametrize("spacing", [0.5, 1.0])
def test_failures_add_the_textbook_floor(shape, spacing):
    layout = lay_out(900, taper=Taylor(-35, 5), spacing=spacing, **shape)
    found = simulate(layout, bits=16, trials=24, seed=3)
    added = 10 ** (found.initial_level / 10) * (10 ** (found.rises[-1] / 10) - 1)
    x, w = found.shares[-1], layout.weights
    assert added == pytest.approx(x * np.sum(w**2) / ((1 - x) * w.sum() ** 2), rel=0.08)
    assert found.initial_level < -45  # a grating lobe counted in would make it about −30 dB


def test_quantisation_sets_the_initial_level_of_a_steered_beam_only():
    layout = lay_out(1600, taper=Taylor(-50, 8))
    found = simulate(layout, bits=3, trials=60, seed=1)
    w = layout.weights
    tapers_own = 10 ** (simulate(layout, bits=16, trials=4, seed=1).initial_level / 10)
    expected = tapers_own + (np.sinc(1 / 8) ** -2 - 1) * np.sum(w**2) / w.sum() ** 2
    assert abs(found.initial_level - 10 * np.log10(expected)) < found.initial_error < 0.5
    assert drive(layout, (0, 0), 1) == pytest.approx(w)


def test_the_errors_match_the_scatter_between_seeds():
    layout = lay_out(100, taper=Taylor(-30, 4))
    runs = [simulate(layout, bits=3, trials=12, seed=seed) for seed in range(16)]
    scatter = np.std([run.coefficients[0] for run in runs], ddof=1)
    stated = np.mean([run.coefficient_errors[0] for run in runs]) / 2.2  # Student's t for 11
    assert 0.6 < stated / scatter < 1.6


def test_the_fit_recovers_a_published_cubic():
    x = np.linspace(0, 0.2, 9)
    rises = 20 * np.log10(1 + 43.37 * x - 221.6 * x**2 + 995 * x**3)
    assert fit_cubic(x, rises) == pytest.approx([43.37, 221.6, 995])


@settings(max_examples=60, derandomize=True, deadline=None)
@given(st.lists(st.floats(0.01, 15), min_size=5, max_size=5))
def test_the_fit_never_falls(rises):
    s1, s2, s3 = fit_cubic(np.linspace(0, 0.2, 6), np.array([0, *rises]))
    x = np.linspace(0, 1, 500)
    assert (s1 - 2 * s2 * x + 3 * s3 * x**2 > 0).all()


def test_a_run_is_seeded_reports_progress_and_stops():
    layout, seen = lay_out(64), []
    with reporting_to(seen.append):
        first = simulate(layout, bits=3, trials=4, seed=5)
    assert [done for done in seen if done is not None] == [0, 0.25, 0.5, 0.75, 1]
    assert (first.rises == simulate(layout, bits=3, trials=4, seed=5).rises).all()
    assert (first.rises != simulate(layout, bits=3, trials=4, seed=6).rises).any()

    def cancel(done):
        if done:
            raise CancelledError

    with reporting_to(cancel), pytest.raises(CancelledError):
        simulate(layout, bits=3, trials=10_000, seed=5)


@pytest.mark.parametrize("count", [1, 31, 100_001, 10**12])
def test_too_few_or_too_many_elements_are_refused(count):
    with pytest.raises(InputError, match=f"not one of {count}"):
        lay_out(count)


def test_an_aperture_that_is_all_main_lobe_is_refused():
    with pytest.raises(InputError, match="no side lobes"):
        simulate(lay_out(32, spacing=0.2, taper=Taylor(-60, 8)), bits=3, trials=4, seed=1)
