"""Latin-hypercube draws of lognormal multipliers, and estimates from them with their errors."""

import math
import zlib

import numpy as np
from scipy.special import ndtri

from workbench.common.errors import Place
from workbench.laws import Floats

LOW, HIGH = 0.05, 0.95

_Z_FACTOR = float(ndtri(0.95))
_Z_95 = float(ndtri(0.975))
_ENDLESS = 1e300


def multipliers(place: Place, factor: float, draws: int, seed: int, first: int = 0) -> Floats:
    """One from each equally likely slice. Each input has its own stream, whatever others do.

    The `first` draws cover the whole range by themselves, and so do the rest.
    """
    random = np.random.default_rng([seed, zlib.crc32(ascii(place).encode())])
    shares = [
        (random.permutation(size) + random.uniform(1e-9, 1 - 1e-9, size)) / size
        for size in (first, draws - first)
        if size
    ]
    return np.asarray(factor ** (ndtri(np.concatenate(shares)) / _Z_FACTOR))


def percentile(drawn: Floats, share: float) -> Floats:
    """Over the first axis. Infinity, as in the life of what cannot fail, is a value too."""
    found = np.quantile(np.minimum(drawn, _ENDLESS), share, axis=0, method="hazen")
    return np.where(found > 1e-20 * _ENDLESS, np.inf, found)


def percentile_error(drawn: Floats, share: float) -> float | None:
    """The farther end of the 95 % interval between order statistics; None if it is endless."""
    reach = _Z_95 * math.sqrt(share * (1 - share) / drawn.size)
    shares = max(share - reach, 0), share, min(share + reach, 1)
    low, middle, high = (float(percentile(drawn, each)) for each in shares)
    return max(middle - low, high - middle) if math.isfinite(high) else None


def chance_error(chance: float, draws: int) -> float:
    """The farther end of Wilson's 95 % interval, which is not zero when all draws agree."""
    weight = _Z_95**2 / draws
    centre = (chance + weight / 2) / (1 + weight)
    half = math.sqrt(weight * chance * (1 - chance) + weight**2 / 4) / (1 + weight)
    return abs(centre - chance) + half
