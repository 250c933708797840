"""Laws as the publications set them up."""

from workbench.common.i18n import N_

from . import checks
from .diffusion import DN
from .elementary import Exponential, GeneralisedExponential, Weibull
from .law import Law
from .mixture import Mixture
from .series import Series


def sudden_gradual(rate: float, sudden_share: float, cv: float) -> Series:
    """A total rate split into an exponential share and a DN law whose mean is 1/(the rest)."""
    rate = checks.non_negative(rate, checks.BAD_RATE)
    share = checks.share(sudden_share, N_("The sudden share must be from 0 to 1, not {value}."))
    gradual = Exponential(rate=(1 - share) * rate)
    return Series(Exponential(rate=share * rate), DN(mean=gradual.mean, cv=cv))


def five_laws(mean: float) -> dict[str, Law]:
    """The five laws of one mean that the nomograms compare."""
    mean = checks.life(mean)
    return {
        "E": Exponential(mean=mean),
        "DN": DN(mean=mean, cv=1),
        "W": Weibull(mean=mean, shape=2),
        "GE": GeneralisedExponential(mean=mean, ratio=4),
        "MIX": Mixture(Exponential(mean=1.6 * mean), Weibull(mean=0.4 * mean, shape=2), weight=0.5),
    }
