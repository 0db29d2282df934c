"""The five terms of the equation as a method computes them, from a few very short steps.

Over a short time, the change in the solution over that time is the method's φ_t. Three runs take it
apart. On faint data only the linear terms act. On data of full size the nonlinear ones join them,
and in a third run the forcing does. The data is even in x, so the terms with ρ and δ are even, and
those with σ and α are odd. That separates all five, however unequal the coefficients are.
"""

import math
from collections.abc import Callable
from enum import StrEnum

import numpy as np

from hirota.numerics.accuracy.probes.probe import (
    NotTakenError,
    Subject,
    in_single_precision,
    levels,
)
from hirota.numerics.discretization import Discretization
from hirota.numerics.grid import Field, Reals

# The slope is taken over the second half of the steps, after any that start a multistep method.
STEPS = 12
NODES = 32  # The terms are compared at the nodes of this grid, which all finer ones share.
FIRST_TURN = 1e-4  # The radians by which the first step length turns the data.
SHORTER = 4  # Each attempt has steps so many times shorter, and faint data as much fainter.


class Term(StrEnum):
    RHO = "ρ"
    ALPHA = "α"
    SIGMA = "σ"
    DELTA = "δ"
    FORCING = "f"


Terms = dict[Term, Field]


class Slopes:
    """One attempt to measure the terms. A later attempt has shorter steps."""

    def __init__(self, subject: Subject, attempt: int) -> None:
        self.subject = subject
        rate = subject.linear_rate(2) + subject.cubic_rate(2, subject.size)
        self.rate = rate or 1 / subject.problem.final_time
        self.duration = STEPS * FIRST_TURN / self.rate / SHORTER**attempt
        self.faint = _faint_share(subject) / SHORTER**attempt

    def initial(self, x: Reals) -> Field:
        angle = self.subject.angle(x)
        shape = 0.6 + (0.3 + 0.2j) * np.cos(angle) + 0.2j * np.cos(2 * angle)
        return np.asarray(self.subject.size * shape)

    def load(self, x: Reals) -> Field:
        """The forcing, which is about as strong as the other terms."""
        angle = self.subject.angle(x)
        shape = 0.3 + 0.5j * np.cos(angle) + 0.4 * np.sin(2 * angle)
        return np.asarray(self.subject.size * self.rate * shape)

    def true_terms(self) -> Terms:
        """Those that the problem has."""
        e = self.subject.problem.equation
        grid = Discretization(self.subject.problem, 1, NODES).grid
        u = self.initial(grid.x)
        hat = np.fft.fft(u)
        u_x, u_xx, u_xxx = (np.fft.ifft((1j * grid.wavenumbers) ** n * hat) for n in (1, 2, 3))
        terms = {
            Term.RHO: 1j * e.rho * u_xx,
            Term.ALPHA: -3 * e.alpha * abs(u) ** 2 * u_x,
            Term.SIGMA: -e.sigma * u_xxx,
            Term.DELTA: 1j * e.delta * abs(u) ** 2 * u,
        }
        if self.subject.forced:
            terms[Term.FORCING] = self.load(grid.x)
        return {term: values for term, values in terms.items() if values.any()}

    def measured_terms(self, points: int) -> Terms:
        """All five, as the method computes them on so many points."""
        linear = self._slope(points, share=self.faint) / self.faint
        unforced = self._slope(points)
        if unforced.any() and not linear.any() and self.subject.linear_rate(1):
            raise NotTakenError("the probes' steps are below its tolerance")
        cubic = (unforced - linear) / (1 - self.faint**2)
        terms = {
            Term.RHO: _even(linear),
            Term.ALPHA: cubic - _even(cubic),
            Term.SIGMA: linear - _even(linear),
            Term.DELTA: _even(cubic),
        }
        if self.subject.forced:
            terms[Term.FORCING] = self._slope(points, strength=lambda t: 1) - unforced
        return terms

    def forcing_delay(self, points: int) -> float:
        """By how many steps the method takes the forcing late, from one that grows evenly."""
        unforced = self._slope(points)
        steady = self._slope(points, strength=lambda t: 1) - unforced
        growing = self._slope(points, strength=lambda t: t / self.duration) - unforced
        middle = 3 / 4  # Of the second half of the steps.
        return STEPS * (factor(growing, steady).real - middle)

    def has_own_source(self) -> bool:
        """Whether the method moves from rest with no forcing, as one with f written in does."""
        try:
            return bool(self._slope(NODES, share=0).any())
        except NotTakenError:
            return False

    def _slope(
        self, points: int, share: float = 1, strength: Callable[[float], float] | None = None
    ) -> Field:
        """The method's φ_t, for this share of the data and this strength of the forcing."""
        forcing = (lambda t, x: strength(t) * self.load(x)) if strength else None
        problem = self.subject.probe(self.duration, lambda x: share * self.initial(x), forcing)
        found = levels(self.subject.method, problem, STEPS, points)
        if in_single_precision(found[STEPS]):
            raise NotTakenError("single precision is too coarse for the probes")
        slope = (found[STEPS] - found[STEPS // 2]) / (self.duration / 2)
        stride = points // NODES
        return np.asarray(slope[stride - 1 :: stride])


def factor(measured: Field, true: Field) -> complex:
    """The multiple of the true values that is nearest to the measured ones."""
    return complex(np.vdot(true, measured) / np.vdot(true, true))


def _even(values: Field) -> Field:
    """The part that is even about the last node, which is the end of the domain."""
    mirrored = np.roll(values[::-1], -1)
    return (values + mirrored) / 2


def _faint_share(subject: Subject) -> float:
    """The share of the data's size at which the nonlinear terms are 1/1000 of the linear ones."""
    e = subject.problem.equation
    k = subject.wavenumber(1)
    linear = [abs(rate) for rate in (e.rho * k**2, e.sigma * k**3) if rate]
    cubic = subject.cubic_rate(1, subject.size)
    if not linear or not cubic:
        return 0.1
    return min(0.1, math.sqrt(1e-3 * min(linear) / cubic))
