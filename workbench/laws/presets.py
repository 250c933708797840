"""Laws as the publications set them up."""

from workbench.common.i18n import N_

from . import checks
from .diffusion import DN
from .elementary import Exponential, GeneralisedExponential, Weibull
from .law import Law
from .mixture import Mixture
from .series import Series


def sudden_gradual(rate: float, sudden_share: float, cv: float) -> Series:
    """A total rate split into sudden failures and gradual ones. With s the sudden share,

        P = exp(-s·rate·t)·P_DN(t),  where the DN mean is 1/((1 - s)·rate).

    Args:
        rate: The total rate, per hour.
        sudden_share: From 0 to 1.
        cv: The DN law's coefficient of variation.

    Example:
        >>> law = sudden_gradual(1e-3, 0.5, 1)
        >>> round(law.survival(2000), 4)  # exp(-1)·(1/2 - e²·Φ(-2))
        0.1221
    """
    rate = checks.non_negative(rate, checks.BAD_RATE)
    share = checks.share(sudden_share, N_("The sudden share must be from 0 to 1, not {value}."))
    gradual = Exponential(rate=(1 - share) * rate)
    return Series(Exponential(rate=share * rate), DN(mean=gradual.mean, cv=cv))


def five_laws(mean: float) -> dict[str, Law]:
    """The five laws of one mean that the nomograms compare, by their short names.

        E    Exponential
        DN   DN with cv = 1
        W    Weibull with shape = 2
        GE   GeneralisedExponential with ratio = 4
        MIX  equal shares of an exponential law of 1.6·mean and a Weibull law of 0.4·mean, shape 2

    Args:
        mean: The mean life of each, in hours.

    Example:
        >>> {name: round(law.mean_life()) for name, law in five_laws(1000).items()}
        {'E': 1000, 'DN': 1000, 'W': 1000, 'GE': 1000, 'MIX': 1000}
    """
    mean = checks.life(mean)
    return {
        "E": Exponential(mean=mean),
        "DN": DN(mean=mean, cv=1),
        "W": Weibull(mean=mean, shape=2),
        "GE": GeneralisedExponential(mean=mean, ratio=4),
        "MIX": Mixture(Exponential(mean=1.6 * mean), Weibull(mean=0.4 * mean, shape=2), weight=0.5),
    }
