"""The linear step that all the finite difference methods share.

With M(W) v = iρ Δ_h v − σ ∂_h Δ_h v − 3α A_h[W ∂_h v] + iδ W v, a step solves
(I − k M(W)) v = old + k F and returns new = 2v − old. That is

    (new − old) / 2k = M(W) (new + old) / 2 + F.

The matrix has entries near σk/h³ around a diagonal near 1, so solving for v itself would lose that
factor to round-off. Both back ends solve for the small correction to a guess at v instead.
"""

import logging
from functools import cache, cached_property
from pathlib import Path

import numpy as np
from numpy import ascontiguousarray as contiguous

from hirota.errors import InputError, choice
from hirota.numerics.equation import Equation
from hirota.numerics.grid import COMPLEX, Field, Grid, Reals, ahead, average, behind, squared
from hirota.numerics.kernel import compiled
from hirota.numerics.linear.lapack import CyclicSolver

FEW_POINTS = 500  # Below that, the dense system that joins eight lanes costs more than they save.
BACKENDS = ("auto", "compiled", "lapack")
REBUILD = "Install a C compiler, then install hirota again (in a checkout: pip install -e .)"


@cache
def announce_fallback() -> None:
    """Say, once in a process, that the kernel is missing."""
    logging.getLogger("hirota").warning(
        "hirota's compiled step is not built in %s, or is older than its C code, so the much "
        "slower LAPACK is used. %s.",
        Path(__file__).parents[2],
        REBUILD,
    )


def resolve_backend(backend: str) -> str:
    """The back end that will do the work."""
    if choice("backend", backend, BACKENDS) == "lapack":
        return backend
    if compiled.kernel:
        return "compiled"
    if backend == "compiled":
        raise InputError(f"the compiled back end is not built. {REBUILD}, or use backend 'auto'.")
    announce_fallback()
    return "lapack"


def spatial_operator(equation: Equation, grid: Grid, weight: Reals, v: Field) -> Field:
    """M(W) v."""
    laplacian = grid.laplacian(v)
    return np.asarray(
        1j * equation.rho * laplacian
        - equation.sigma * grid.centred(laplacian)
        - 3 * equation.alpha * average(weight * grid.centred(v))
        + 1j * equation.delta * weight * v
    )


class LinearStep:
    """Takes steps on one grid. A step that is not safe without pivoting goes to LAPACK."""

    def __init__(self, equation: Equation, grid: Grid, backend: str) -> None:
        self.equation = equation
        self.grid = grid
        self.lapack_solves = 0
        self.kernel = compiled.kernel if resolve_backend(backend) == "compiled" else None
        if self.kernel:
            most_lanes = 4 if grid.points < FEW_POINTS else 8
            self.lanes = min(compiled.lanes, most_lanes)
            self.work = np.empty(self.kernel.work_doubles(grid.points))
        h = grid.h
        # Times k, these are the a, s and q of `bands`.
        self.scales = (equation.rho / h**2, equation.sigma / (2 * h**3), 0.75 * equation.alpha / h)

    def __call__(
        self,
        old: Field,
        k: float,
        frozen: Field | None = None,
        forcing: Field | None = None,
        guess: Field | None = None,
        *,
        weight: Reals | None = None,
    ) -> Field:
        """Solve (new − old) / 2k = M(W) (new + old) / 2 + `forcing`, and return new.

        W is |`frozen`|², or else the real array `weight`. The nearer `guess` is to (new + old) / 2,
        the less is lost to round-off. It defaults to `old`.
        """
        if (frozen is None) == (weight is None):
            raise InputError("give the step one of frozen and weight, and not both.")
        old = contiguous(old, COMPLEX)
        guess = old if guess is None else contiguous(guess, COMPLEX)
        if forcing is not None:
            forcing = contiguous(forcing, COMPLEX)
        if frozen is None:
            weight = contiguous(weight, float)
        else:
            frozen = contiguous(frozen, COMPLEX)
        a, s, q = self.scales
        coefficients = (k * a, k * s, k * q, k * self.equation.delta)
        if self.kernel:
            new = np.empty(old.size, COMPLEX)
            solved = self.kernel.step(
                self.lanes, k, coefficients, old, frozen, weight, guess, forcing, new, self.work
            )
            if solved:
                return new

        self.lapack_solves += 1
        if frozen is not None:
            weight = squared(frozen)
        assert weight is not None
        slope = spatial_operator(self.equation, self.grid, weight, guess)
        if forcing is not None:
            slope += forcing
        residual = old - guess + k * slope
        correction = self.lapack(bands(*coefficients, weight), residual)
        return 2 * (guess + correction) - old

    @cached_property
    def lapack(self) -> CyclicSolver:
        """The solver that pivots. It is made when a step first needs it."""
        return CyclicSolver(self.grid.points)


def bands(a: float, s: float, q: float, d: float, weight: Reals) -> list[Field | Reals | complex]:
    """The entries (j, j − 2) … (j, j + 2) of I − k M(W), for every j."""
    before = q * behind(weight)
    after = q * ahead(weight)
    diagonal = 1 + (before - after) + 1j * (2 * a - d * weight)
    return [-s - before, 2 * s - 1j * a, diagonal, -2 * s - 1j * a, s + after]
