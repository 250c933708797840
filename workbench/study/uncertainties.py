"""How far the inputs may be off."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Uncertainties:
    pass
