"""APAA Workbench: reliability and maintenance of large redundant electronics."""

from workbench.common.errors import InputError
from workbench.laws import (
    DM,
    DN,
    ChannelPool,
    Exponential,
    GeneralisedExponential,
    Law,
    Level,
    Mixture,
    Redundant,
    Series,
    Weibull,
)

__version__ = "0.1.0"

__all__ = [
    "DM",
    "DN",
    "ChannelPool",
    "Exponential",
    "GeneralisedExponential",
    "InputError",
    "Law",
    "Level",
    "Mixture",
    "Redundant",
    "Series",
    "Weibull",
    "__version__",
]
