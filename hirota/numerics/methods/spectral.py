"""Fourier in space, and fourth-order exponential time differencing."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from hirota.numerics.discretization import Discretization
from hirota.numerics.grid import Field
from hirota.numerics.methods.method import Method, State
from hirota.numerics.spectral.series import phi_functions
from hirota.numerics.spectral.transform import products


def levels(d: Discretization, start: int, state: State) -> Iterator[State]:
    """Krogstad's four stages for û_t = L û + N(t, û). The state is the level and its transform."""
    tau, e = d.tau, d.equation
    z = tau * d.multiplier(e.linear_symbol)
    whole, half = np.exp(z), np.exp(z / 2)
    (p1, p2, p3), (q1, q2, _) = phi_functions(z), phi_functions(z / 2)
    a21, a31, a32 = tau / 2 * q1, tau * (q1 / 2 - q2), tau * q2
    a41, a43 = tau * (p1 - 2 * p2), 2 * tau * p2
    b1, b2, b4 = tau * (p1 - 3 * p2 + 4 * p3), tau * (2 * p2 - 4 * p3), tau * (4 * p3 - p2)
    symbol = d.multiplier(e.cubic_symbol) if e.alpha else None
    del z, p1, p2, p3, q1, q2, _  # A generator would keep them for the whole run.

    nonlinear = partial(d.transform.cubic, symbol, e.delta)

    def stage(load: Field | None, *factors: Field) -> Field:
        value = products(*factors)
        return nonlinear(value, load, None, value)

    hat = state[1] if start else d.transform(state[0])
    n1 = nonlinear(hat, d.forcing(start))
    for n in range(start, d.steps):
        middle, end = d.forcing(n + 0.5), d.forcing(n + 1)
        n2 = stage(middle, half, hat, a21, n1)
        n3 = stage(middle, half, hat, a31, n1, a32, n2)
        n4 = stage(end, whole, hat, a41, n1, a43, n3)
        hat = products(whole, hat, b1, n1, b2, n2, b2, n3, b4, n4)
        u = n4  # It and n1 are overwritten, since they are still in the cache.
        n1 = nonlinear(hat, end, u, n1)
        yield u, hat


METHOD = Method("spectral", levels, time_order=4, space_order=None, cost=(15, 70))
