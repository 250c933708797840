"""When an array's failed modules are replaced."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Strategy:
    pass
