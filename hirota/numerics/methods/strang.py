"""Strang splitting, with Fourier collocation in space."""

import math
from collections.abc import Iterator

import numpy as np

from hirota.numerics.discretization import Discretization
from hirota.numerics.grid import Field, max_norm, squared
from hirota.numerics.methods.method import Method, State
from hirota.numerics.spectral.series import phi_functions

MOST_SUBSTEPS = 100  # Only a solution that is blowing up asks for more.


def levels(d: Discretization, start: int, state: State) -> Iterator[State]:
    """Half a step of the nonlinear terms, a whole step of the linear ones, and another half.

    The forcing goes with the linear terms, and is held at its value in the middle of the step.
    """
    z = d.tau * d.multiplier(d.equation.linear_symbol)
    driven = d.tau * phi_functions(z)[0] if d.forced else 0
    linear_flow = np.exp(z, out=z)
    cubic = d.multiplier(d.equation.cubic_symbol)
    (u,) = state
    for n in range(start, d.steps):
        hat = linear_flow * d.transform(nonlinear_flow(d, cubic, u))
        if (load := d.forcing(n + 0.5)) is not None:
            hat += driven * d.transform(load)
        u = d.transform(hat, inverse=True)
        del hat  # Its memory is free for the substeps.
        u = nonlinear_flow(d, cubic, u)
        yield (u,)


def nonlinear_flow(d: Discretization, cubic: Field, u: Field) -> Field:
    """Follow φ_t = |φ|² (iδφ − 3αφ_x) for a time τ/2.

    With α = 0 that only turns the phase. Otherwise it has no closed form, and the classical
    Runge–Kutta method takes as many substeps as its stability needs.
    """
    if not d.equation.alpha:
        return np.asarray(u * np.exp(0.5j * d.tau * d.equation.delta * squared(u)))

    def slope(v: Field) -> Field:
        return np.asarray(squared(v) * d.transform(cubic * d.transform(v), inverse=True))

    size = max_norm(u)
    fastest = size * size * max_norm(cubic)
    substeps = math.ceil(min(MOST_SUBSTEPS, fastest * d.tau / 4)) or 1
    k = d.tau / 2 / substeps
    for _ in range(substeps):
        s1 = slope(u)
        s2 = slope(u + k / 2 * s1)
        s3 = slope(u + k / 2 * s2)
        s4 = slope(u + k * s3)
        u = u + k / 6 * (s1 + 2 * (s2 + s3) + s4)
    return u


METHOD = Method("strang", levels, time_order=2, space_order=None, cost=(90, 150))
