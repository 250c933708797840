"""How a system's requirements are shared out among its unit types."""

from dataclasses import dataclass
from typing import Annotated, ClassVar, Literal

from workbench.common.field_specs import Caption, Choice, Link, Number
from workbench.common.i18n import N_


@dataclass(frozen=True, slots=True)
class TypeWeight:
    unit: Annotated[str, Link(N_("Module"))]
    weight: Annotated[
        float,
        Number(
            N_("Weight"),
            least=0.01,
            most=100,
            hint=N_("The greater the weight, the more of the change falls on this type."),
            is_run_setting=True,
        ),
    ] = 1.0
    is_held: Annotated[
        bool,
        Caption(
            N_("Keep as predicted"),
            hint=N_("For a unit whose reliability cannot be changed, such as a bought-in one."),
        ),
    ] = False

    @property
    def id(self) -> str:
        return self.unit


@dataclass(frozen=True, slots=True)
class Apportionment:
    """The types' weights are read only if the `weighting` is "own"."""

    SPARSE: ClassVar[dict[str, type]] = {"types": TypeWeight}

    weighting: Annotated[
        Literal["equal", "failures", "own"],
        Choice(
            N_("The rates change"),
            {
                "equal": N_("by the same factor for all types"),
                "failures": N_("by each type's share of the system's failures"),
                "own": N_("by weights of your own"),
            },
        ),
    ] = "equal"
    types: tuple[TypeWeight, ...] = ()

    def of_type(self, unit_id: str) -> TypeWeight:
        return next((each for each in self.types if each.unit == unit_id), TypeWeight(unit_id))
