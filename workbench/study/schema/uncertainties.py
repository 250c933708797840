"""How far the inputs may be off."""

from dataclasses import dataclass
from typing import Annotated

from workbench.common.field_specs import SEED, Caption, Number, run_setting
from workbench.common.i18n import N_


@dataclass(frozen=True, slots=True)
class ErrorFactor:
    """`input` is the place of a unit, or of one row of its parts list."""

    input: Annotated[
        tuple[str | int, ...], Caption(N_("The keys, ids and row indexes that lead to the input"))
    ]
    factor: Annotated[
        float | None,
        Number(
            N_("Error factor"),
            least=1,
            most=100,
            optional=True,
            hint=N_("With 3, the true rate is 90 % sure to be within 3 times of the stated one."),
        ),
    ] = None


@dataclass(frozen=True, slots=True)
class Uncertainties:
    factors: tuple[ErrorFactor, ...] = ()
    draws: Annotated[int, run_setting(Number(N_("Draws"), least=100, most=20_000, whole=True))] = (
        400
    )
    seed: Annotated[int, SEED] = 1
