"""A problem on a grid in space and time: all that a method needs to know."""

from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from hirota.errors import InputError, whole
from hirota.numerics.exact.wave import Sampler, Wave
from hirota.numerics.grid import Field, Grid, Reals
from hirota.numerics.problem import Function, Problem
from hirota.numerics.step import LinearStep

LEAST_POINTS, MOST_POINTS, MOST_STEPS = 5, 10**8, 10**9


def as_field(name: str, values: ArrayLike, x: Reals) -> Field:
    """What a user's function returned, as one complex number for each x."""
    try:
        field = np.ascontiguousarray(values, dtype=complex)
        return field if field.shape == x.shape else np.broadcast_to(field, x.shape).copy()
    except (TypeError, ValueError):
        raise InputError(f"{name} must return one number for each of the {x.size} x.") from None


def require_finite(name: str, values: Field, x: Reals, t: float) -> None:
    if not (good := np.isfinite(values)).all():
        where = f"t = {t:g}, x = {x[good.argmin()]:g}"
        raise InputError(f"{name} is not finite at {where}. Remove the singularity.")


def sampler(name: str, function: Function | None, grid: Grid) -> Sampler | None:
    """The function's values at the nodes, as a function of t."""
    if function is None:
        return None
    if isinstance(function, Wave):
        return function._on(grid)
    return lambda t: as_field(name, function(t, grid.x), grid.x)


class Discretization:
    """N steps of length τ on J points, with the problem's data sampled at the nodes."""

    def __init__(self, problem: Problem, steps: int, points: int, backend: str = "auto") -> None:
        if not isinstance(problem, Problem):
            raise InputError(f"problem must be a hirota.Problem, not {problem!r}.")
        self.problem, self.backend = problem, backend
        self.steps = whole("steps", steps, 1, MOST_STEPS)
        self.grid = Grid(problem.domain, whole("points", points, LEAST_POINTS, MOST_POINTS))
        self.tau = problem.final_time / self.steps
        forcing = problem.forcing
        if forcing is None and isinstance(problem.exact, Wave):
            forcing = problem.exact._forcing()
        self.exact = sampler("exact", problem.exact, self.grid)
        self._forcing = sampler("forcing", forcing, self.grid)
        self.forced = forcing is not None

    def time(self, n: float) -> float:
        """t_n, which is exactly T at n = N."""
        return self.problem.final_time * (n / self.steps)

    def forcing(self, n: float) -> Field | None:
        """Fⁿ, or None for no forcing."""
        return self._forcing(self.time(n)) if self._forcing else None

    @np.errstate(all="ignore")
    def initial(self, back: float = 0.0) -> Field:
        """φ⁰, or the initial value that fraction of a cell to the left of each node."""
        (left, right), shift = self.grid.domain, back * self.grid.h
        grid, profile = Grid((left - shift, right - shift), self.grid.points), self.problem.initial
        if exact := sampler("exact", self.problem.exact, grid):
            level = exact(0.0)
        else:
            assert profile is not None
            level = as_field("initial", profile(grid.x), grid.x)
        require_finite("the initial value", level, grid.x, 0)
        return level.copy()

    @cached_property
    def step(self) -> LinearStep:
        return LinearStep(self.problem.equation, self.grid, self.backend)
