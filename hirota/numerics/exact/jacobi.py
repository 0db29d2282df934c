"""Jacobi's elliptic functions, by Landen's descending transformation.

SciPy's `ellipj` is wrong beyond a quarter period for a parameter within 1e-10 of 1.
"""

import math
from typing import Any

import numpy as np


class Jacobi:
    """sn, cn and dn for one parameter m in (0, 1), of a number or an array."""

    def __init__(self, m: float) -> None:
        self.moduli: list[tuple[float, float]] = []  # Each k and 1 − k, from the smallest k.
        k, complement = math.sqrt(m), math.sqrt(1 - m)
        while k > 1e-9:  # Below that, sn is the sine.
            k = (1 - complement) / (1 + complement)
            self.moduli.insert(0, (k, 2 * complement / (1 + complement)))
            complement = 2 * math.sqrt(complement) / (1 + complement)
        self.quarter_period = math.pi / 2 * math.prod(1 + k for k, _ in self.moduli)

    def __call__(self, u: Any) -> tuple[Any, Any, Any]:
        """Nothing is subtracted, so cn and dn keep their digits where they are tiny."""
        library, angle = math if type(u) is float else np, u * (math.pi / 2 / self.quarter_period)
        sn, cn, dn = library.sin(angle), library.cos(angle), 1.0
        for k, rest in self.moduli:
            square = sn * sn
            over = 1 / (1 + k * square)
            sn, cn, dn = (1 + k) * sn * over, cn * dn * over, (cn * cn + rest * square) * over
        return sn, cn, dn
