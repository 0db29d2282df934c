"""Experimental orders of convergence."""

import math
from collections.abc import Hashable, Iterable

import numpy as np

from hirota.numerics.grid import Reals


def rates(series: Iterable[Hashable], nu: Iterable[float], errors: Iterable[float]) -> Reals:
    """log(E₁/E₂) / log(ν₂/ν₁) from each row of a series to the next.

    It is NaN for a series' first row, and wherever one of the two errors is zero or NaN.
    """
    found, last = [], dict[Hashable, tuple[float, float]]()
    for name, count, error in zip(series, nu, errors, strict=True):
        before, larger = last.get(name, (math.nan, math.nan))
        known = larger > 0 and error > 0
        found.append(math.log(larger / error) / math.log(count / before) if known else math.nan)
        last[name] = count, error
    return np.array(found)
