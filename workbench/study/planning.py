"""The times and costs of servicing."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Service:
    pass


@dataclass(frozen=True, slots=True)
class Period:
    pass


@dataclass(frozen=True, slots=True)
class Availability:
    pass
