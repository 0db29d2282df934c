"""Strang splitting, with Fourier collocation in space."""

import math
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from hirota.numerics.discretization import Discretization
from hirota.numerics.grid import Field, max_norm, squared
from hirota.numerics.methods.method import Method, State
from hirota.numerics.spectral.pointwise import products, turned
from hirota.numerics.spectral.series import phi_functions

MOST_SUBSTEPS = 100  # Only a solution that is blowing up asks for more.
LONGEST_SUBSTEP = 2  # Times the fastest rate. The Runge–Kutta method is stable up to 2√2.

Flow = Callable[[Field], Field]


def levels(d: Discretization, start: int, state: State) -> Iterator[State]:
    """Half a step of the nonlinear terms, a whole step of the linear ones, and another half.

    The forcing goes with the linear terms, and is held at its value in the middle of the step.
    """
    transform = d.transform
    z = d.tau * d.multiplier(d.equation.linear_symbol)
    driven = d.tau * phi_functions(z)[0] if d.forced else None
    linear_flow = np.exp(z, out=z)
    half_step = nonlinear_flow(d, d.tau / 2)
    (u,) = state
    for n in range(start, d.steps):
        u = half_step(u)
        forcing = d.forcing(n + 0.5)
        if forcing is None or driven is None:
            u = transform.multiply(linear_flow, u)
        else:
            u = products(linear_flow, transform(u), driven, transform(forcing))
            u = transform(u, inverse=True)
        u = half_step(u)
        yield (u,)


def nonlinear_flow(d: Discretization, time: float) -> Flow:
    """The function that follows φ_t = |φ|² (iδφ − 3αφ_x) for that time.

    With α = 0 that only turns the phase. Otherwise it has no closed form.
    """
    if d.equation.alpha:
        return partial(runge_kutta, d, d.multiplier(d.equation.cubic_symbol), time)
    rate = time * d.equation.delta
    return lambda u: turned(u, rate)


def runge_kutta(d: Discretization, symbol: Field, time: float, u: Field) -> Field:
    """The classical method for the nonlinear terms, in as many substeps as its stability needs."""

    def slope(v: Field) -> Field:
        term = d.transform.multiply(symbol, v)
        term *= squared(v)
        return term

    size = max_norm(u)
    fastest_rate = size * size * max_norm(symbol)
    needed = min(MOST_SUBSTEPS, fastest_rate * time / LONGEST_SUBSTEP)
    substeps = max(1, math.ceil(needed))
    k = time / substeps
    for _ in range(substeps):
        s1 = slope(u)
        s2 = slope(u + k / 2 * s1)
        s3 = slope(u + k / 2 * s2)
        s4 = slope(u + k * s3)
        u = u + k / 6 * (s1 + 2 * (s2 + s3) + s4)
    return u


METHOD = Method("strang", levels, time_order=2, space_order=None, cost=(75, 110))
