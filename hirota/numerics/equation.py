"""The Schrödinger-Hirota equation."""

import math
from dataclasses import dataclass, fields

import numpy as np

from hirota.errors import finite
from hirota.numerics.grid import Field, Reals


@dataclass(frozen=True)
class Equation:
    """φ_t = iρ φ_xx − σ φ_xxx − 3α |φ|² φ_x + iδ |φ|² φ + f, the paper's (1.1)."""

    rho: float
    alpha: float
    sigma: float
    delta: float

    def __post_init__(self) -> None:
        for field in fields(self):
            object.__setattr__(self, field.name, finite(field.name, getattr(self, field.name)))

    @property
    def balanced(self) -> bool:
        """Whether ρα = σδ, which makes it Hirota's integrable equation."""
        return math.isclose(self.rho * self.alpha, self.sigma * self.delta, rel_tol=1e-12)

    def linear_symbol(self, k: Reals) -> Field:
        """What the linear terms, iρ φ_xx − σ φ_xxx, multiply exp(ikx) by."""
        return np.asarray(1j * (self.sigma * k**3 - self.rho * k**2))

    def cubic_symbol(self, k: Reals) -> Field:
        """What iδ φ − 3α φ_x multiplies exp(ikx) by. Times |φ|², that is the nonlinear term."""
        return np.asarray(1j * (self.delta - 3 * self.alpha * k))
