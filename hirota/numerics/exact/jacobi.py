"""Jacobi's elliptic functions, by Landen's descending transformation.

SciPy's `ellipj` is wrong beyond a quarter period for a parameter within 1e-10 of 1.
"""

import math
from typing import Any, TypeVar

import numpy as np

from hirota.numerics.grid import Reals

Argument = TypeVar("Argument", float, Reals)
NEGLIGIBLE = 1e-9  # For a modulus below that, sn is the sine, cn the cosine, and dn is 1.


class Jacobi:
    """sn, cn and dn for one parameter m in (0, 1), of a number or an array."""

    def __init__(self, m: float) -> None:
        # Each of Landen's moduli k, from the smallest, with a 1 − k that has lost no digits.
        self.moduli: list[tuple[float, float]] = []
        k = math.sqrt(m)
        complement = math.sqrt(1 - m)
        while k > NEGLIGIBLE:
            k = (1 - complement) / (1 + complement)
            one_minus_k = 2 * complement / (1 + complement)
            self.moduli.insert(0, (k, one_minus_k))
            complement = 2 * math.sqrt(complement) / (1 + complement)
        self.quarter_period = math.pi / 2 * math.prod(1 + k for k, _ in self.moduli)

    def __call__(self, u: Argument) -> tuple[Argument, Argument, Argument]:
        """sn u, cn u and dn u. Nothing is subtracted, so tiny values keep their digits."""
        library = math if type(u) is float else np  # On one number, math is much the quicker.
        angle = u * (math.pi / 2 / self.quarter_period)
        sn = library.sin(angle)
        cn = library.cos(angle)
        dn: Any = 1.0  # It is broadcast against the other two.
        for k, one_minus_k in self.moduli:
            square = sn * sn
            reciprocal = 1 / (1 + k * square)
            next_dn = (cn * cn + one_minus_k * square) * reciprocal
            sn = (1 + k) * sn * reciprocal
            cn = cn * dn * reciprocal
            dn = next_dn
        return sn, cn, dn
