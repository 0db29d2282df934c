"""The size of the noise in samples of a smooth function."""

import numpy as np
from numpy.typing import NDArray

from hirota.numerics.grid import Field, Reals, max_norm

ORDER = 24
WINDOWS = 500


def _differences(x: Reals, values: Field, centres: NDArray[np.intp], order: int) -> float:
    """The typical divided difference, scaled so that white noise gives its standard deviation."""
    windows = centres[:, None] + np.arange(order + 1) - order // 2
    nodes = x[windows] / np.ptp(x[windows], axis=1, keepdims=True)
    weights = 1 / (nodes[:, :, None] - nodes[:, None] + np.eye(order + 1)).prod(axis=2)
    sizes = abs((weights * values[windows]).sum(axis=1)) / np.linalg.norm(weights, axis=1)
    return 1.3 * float(np.median(sizes))  # A median overlooks a corner or a jump.


@np.errstate(all="ignore")
def noise_in(x: Reals, values: Field) -> float:
    """Differences of a smooth function shrink as their order rises, and those of noise do not."""
    order = min(ORDER, x.size // 6 * 2)
    peak = max_norm(values)
    noise = 0.0
    inner = np.arange(order // 2, x.size - order // 2)
    # Rounding to a number of digits is largest in the pulse, and other noise may be in its wings.
    for part in (inner, inner[abs(values[inner]) > peak / 100]):
        if part.size >= order >= 16:  # In fewer samples, a sharp pulse looks like noise.
            centres = part[:: 1 + part.size // WINDOWS]
            first = _differences(x, values, centres, 4)
            low = _differences(x, values, centres, order - 8)
            high = _differences(x, values, centres, order)
            # Those that grow with the order are only reaching a sharp feature.
            steady = 0.7 * low < high < 1.5 * min(first, low)
            if steady and high > 1e-13 * peak:
                noise = max(noise, high)
    return noise
