"""Life laws and their algebra. Times are hours and rates are per hour."""

from .diffusion import DM, DN, dn_mean_for
from .elementary import Exponential, GeneralisedExponential, Weibull
from .law import Curves, Law
from .mixture import Mixture
from .numerics.state import Floats, State
from .pool import ChannelPool, Level
from .presets import five_laws, sudden_gradual
from .redundant import Redundant
from .series import Series, cumulative_hazards
from .standby import Standby

__all__ = [
    "DM",
    "DN",
    "ChannelPool",
    "Curves",
    "Exponential",
    "Floats",
    "GeneralisedExponential",
    "Law",
    "Level",
    "Mixture",
    "Redundant",
    "Series",
    "Standby",
    "State",
    "Weibull",
    "cumulative_hazards",
    "dn_mean_for",
    "five_laws",
    "sudden_gradual",
]
