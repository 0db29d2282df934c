"""Experimental orders of convergence."""

import math
from collections.abc import Hashable, Iterable

import numpy as np

from hirota.numerics.grid import Reals


def rate(coarse_nu: float, coarse_error: float, fine_nu: float, fine_error: float) -> float:
    """log(E₁/E₂) / log(ν₂/ν₁), or NaN if one of the two errors is zero or NaN."""
    if coarse_error > 0 and fine_error > 0:
        return math.log(coarse_error / fine_error) / math.log(fine_nu / coarse_nu)
    return math.nan


def rates(series: Iterable[Hashable], nu: Iterable[float], errors: Iterable[float]) -> Reals:
    """The rate from each row of a series to the next. It is NaN for a series' first row."""
    found = []
    last: dict[Hashable, tuple[float, float]] = {}
    for name, count, error in zip(series, nu, errors, strict=True):
        found.append(rate(*last[name], count, error) if name in last else math.nan)
        last[name] = (count, error)
    return np.array(found)
