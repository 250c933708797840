"""When an array counts as failed, and the aperture that its side-lobe figures may come from."""

from dataclasses import dataclass
from typing import Annotated, Literal

from workbench.common.field_specs import SEED, Caption, Choice, Number, pieces, run_setting
from workbench.common.i18n import N_
from workbench.common.measures import DECIBELS, PERCENT, Measure

_RANGE_LOSS = Number(N_("Allowed loss of range"), PERCENT, least=0, below=1)


def _coefficient(label: str) -> Number:
    return Number(label, least=-1e9, most=1e9)


@dataclass(frozen=True, slots=True)
class Criteria:
    """Any number of the `by_…` criteria may be on. The array fails at the first that is met."""

    by_levels: Annotated[
        bool,
        Caption(
            N_("Allowed failures typed for each level"),
            hint=N_("A unit fails when more of the units under it have failed than may fail."),
        ),
    ] = True
    by_channels: Annotated[bool, Caption(N_("Failed channels in the whole array"))] = False
    allowed_channels: Annotated[int, pieces(N_("Channels that may fail"), most=10**9)] = 0
    by_transmit_range: Annotated[bool, Caption(N_("Loss of range, transmit only"))] = False
    transmit_range_loss: Annotated[float, _RANGE_LOSS] = 0.05
    by_two_way_range: Annotated[bool, Caption(N_("Loss of range, two-way"))] = False
    two_way_range_loss: Annotated[float, _RANGE_LOSS] = 0.05
    two_way_form: Annotated[
        Literal["product", "additive"],
        Choice(
            N_("Form of the losses"),
            {"product": N_("Product (exact)"), "additive": N_("Sum (published)")},
        ),
    ] = "product"
    by_side_lobes: Annotated[bool, Caption(N_("Side lobes of an analogue array"))] = False
    side_lobe_rise: Annotated[float, Number(N_("Allowed rise"), DECIBELS, above=0, most=60)] = 3.0
    phase_bits: Annotated[
        int, Number(N_("Phase shifter"), Measure(N_("bits")), least=1, most=16, whole=True)
    ] = 3
    coefficients: Annotated[
        Literal["preset-6400", "preset-8000", "own"],
        Choice(
            N_("Coefficients"),
            {
                "preset-6400": N_("Published, 6400 channels"),
                "preset-8000": N_("Published, 8000 channels"),
                "own": N_("Own aperture"),
            },
        ),
    ] = "preset-6400"
    s1: Annotated[float, _coefficient("S₁")] = 43.37
    s2: Annotated[float, _coefficient("S₂")] = 221.6
    s3: Annotated[float, _coefficient("S₃")] = 995.0
    by_subarrays: Annotated[bool, Caption(N_("Side lobes of digital subarrays"))] = False
    allowed_subarrays: Annotated[int, pieces(N_("Subarrays that may fail"))] = 0
    allowed_in_subarray: Annotated[int, pieces(N_("Channels that may fail in one"))] = 0
    method: Annotated[
        Literal["exact", "nested"],
        Choice(
            N_("Curve"),
            {"exact": N_("Exact"), "nested": N_("Subarray approximation")},
            hint=N_("How the channel, range and side-lobe criteria become a PFO."),
        ),
    ] = "exact"
    stand_in: Annotated[
        int | None,
        run_setting(
            pieces(
                N_("Failures per subarray"),
                optional=True,
                hint=N_(
                    "m_G of the subarray approximation, a published method. If empty, the closest "
                    "pair is taken."
                ),
            )
        ),
    ] = None
    by_peak: Annotated[
        bool,
        Caption(
            N_("Peak side lobe of the aperture"),
            hint=N_("The grid, the outline and the taper are those of the Aperture page."),
        ),
    ] = False
    peak_level: Annotated[
        float, Number(N_("Allowed peak level"), DECIBELS, least=-80, most=-3)
    ] = -30.0


# The switch of the criterion that each input belongs to.
SWITCHES = {
    "allowed_channels": "by_channels",
    "transmit_range_loss": "by_transmit_range",
    "two_way_range_loss": "by_two_way_range",
    **dict.fromkeys(("side_lobe_rise", "phase_bits", "s1", "s2", "s3"), "by_side_lobes"),
    **dict.fromkeys(("allowed_subarrays", "allowed_in_subarray"), "by_subarrays"),
    "peak_level": "by_peak",
}


@dataclass(frozen=True, slots=True)
class Aperture:
    """The elements are the array's channels."""

    simulate: Annotated[bool, Caption(N_("Simulate this aperture's side lobes"))] = False
    grid: Annotated[
        Literal["rectangular", "hexagonal"],
        Choice(N_("Grid"), {"rectangular": N_("Rectangular"), "hexagonal": N_("Hexagonal")}),
    ] = "rectangular"
    outline: Annotated[
        Literal["round", "rectangular"],
        Choice(N_("Outline"), {"round": N_("Round"), "rectangular": N_("Rectangular")}),
    ] = "round"
    aspect: Annotated[float, Number(N_("Width over height"), least=0.05, most=20)] = 1.0
    spacing: Annotated[
        float, Number(N_("Element spacing"), Measure(N_("wavelengths")), least=0.2, most=1)
    ] = 0.5
    taper: Annotated[
        Literal["uniform", "taylor"],
        Choice(N_("Taper"), {"uniform": N_("Uniform"), "taylor": N_("Taylor")}),
    ] = "taylor"
    design_level: Annotated[
        float, Number(N_("Design side-lobe level"), DECIBELS, least=-80, most=-20)
    ] = -35.0
    equal_lobes: Annotated[int, Number(N_("Taylor's n̄"), least=2, most=20, whole=True)] = 5
    shown_failures: Annotated[
        float, run_setting(Number(N_("Failed in the picture"), PERCENT, least=0, most=0.9))
    ] = 0.05
    trials: Annotated[
        int, run_setting(Number(N_("Trials per point"), least=4, most=10_000, whole=True))
    ] = 40
    seed: Annotated[int, SEED] = 1
    switched_off: Annotated[
        str,
        Caption(
            N_("Switched off"),
            hint=N_(
                "The numbers of the units just above the channels, such as 3, 17, 40-42. They "
                "change the pattern on show, and no index."
            ),
        ),
    ] = ""
