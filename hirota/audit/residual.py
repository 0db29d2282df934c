"""The residual of a function in the equation, by central differences of tenth order or so."""

from collections.abc import Callable

import numpy as np

from hirota.numerics.equation import Equation
from hirota.numerics.grid import Field, Reals, max_norm, squared

FLOOR = 1e-7  # Smaller residuals are shown as this: the differences cannot tell them apart.
OFFSETS = np.arange(-6, 7)
# Row n holds the weights of the n-th derivative over n!.
WEIGHTS = np.linalg.inv(np.vander(OFFSETS.astype(float), increasing=True))


def terms(
    e: Equation, phi: Callable[[float, Reals], Field], t: float, x: Reals, scale: float = 1
) -> list[Field]:
    """The terms of φ_t − iρφ_xx + σφ_xxx + 3α|φ|²φ_x − iδ|φ|²φ, where φ varies over `scale`."""
    h, tau = 0.03 * scale, 0.01 * scale**2
    u, along = phi(t, x), np.array([phi(t, x + j * h) for j in OFFSETS])
    ut = WEIGHTS[1] @ np.array([phi(t + j * tau, x) for j in OFFSETS]) / tau
    ux, uxx, uxxx = (factor * WEIGHTS[n] @ along / h**n for n, factor in ((1, 1), (2, 2), (3, 6)))
    cubic = squared(u) * (3 * e.alpha * ux - 1j * e.delta * u)
    return [ut, -1j * e.rho * uxx, e.sigma * uxxx, cubic]


def relative(parts: list[Field]) -> float:
    return max(FLOOR, max_norm(np.sum(parts, axis=0)) / max(map(max_norm, parts)))
