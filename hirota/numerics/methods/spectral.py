"""Fourier in space, and fourth-order exponential time differencing."""

from collections.abc import Iterator

import numpy as np
from numpy.fft import fft, ifft

from hirota.numerics.discretization import Discretization
from hirota.numerics.fourier import phi_functions
from hirota.numerics.grid import Field
from hirota.numerics.method import Method, State


def levels(d: Discretization, start: int, state: State) -> Iterator[State]:
    """Krogstad's four stages for û_t = L û + N(t, û). The state is the level and its transform."""
    tau, points = d.tau, d.grid.points
    z = tau * d.multiplier(d.equation.linear_symbol)
    whole, half = np.exp(z), np.exp(z / 2)
    (p1, p2, p3), (q1, q2, _) = phi_functions(z), phi_functions(z / 2)
    a21, a32, a41, a43 = tau / 2 * q1, tau * q2, tau * p1, 2 * tau * p2
    b2, b4 = tau * (2 * p2 - 4 * p3), tau * (4 * p3 - p2)

    # The nonlinear terms are |φ|² (iδφ − 3αφ_x), so one pair of transforms gives both factors.
    one, symbol = np.array([np.ones(points), d.multiplier(d.equation.cubic_symbol)]) / points
    pair = np.empty((2, points), dtype=complex)
    u, linear = pair

    def nonlinear(hat: Field, load: Field | None) -> Field:
        np.multiply(one, hat, u)  # Row by row, as broadcasting costs more on short arrays.
        np.multiply(symbol, hat, linear)
        ifft(pair, norm="forward", out=pair)
        term = u.conj()
        term *= u
        term *= linear
        if load is not None:
            term += load
        return fft(term, out=term)

    hat = state[1] if start else fft(state[0])
    n1 = nonlinear(hat, d.forcing(start))
    for n in range(start, d.steps):
        middle, end = d.forcing(n + 0.5), d.forcing(n + 1)
        to_half, to_end = half * hat + a21 * n1, whole * hat + a41 * n1
        n2 = nonlinear(to_half, middle) - n1
        n3 = nonlinear(to_half + a32 * n2, middle) - n1
        n4 = nonlinear(to_end + a43 * n3, end) - n1
        hat = to_end + b2 * (n2 + n3) + b4 * n4
        n1 = nonlinear(hat, end)
        yield u.copy(), hat


METHOD = Method("spectral", levels, time_order=4, space_order=None, cost=(70, 160))
