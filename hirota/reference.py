"""A run that stands in for an exact solution, with an estimate of its own error in every norm."""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from enum import StrEnum
from functools import lru_cache

import numpy as np

from hirota.errors import DivergenceError
from hirota.numerics.accuracy.signs import unresolved_part, varies_between_levels
from hirota.numerics.discretization import Discretization
from hirota.numerics.grid import Reals, max_norm
from hirota.numerics.methods import REFERENCE_METHOD
from hirota.numerics.methods.method import Method
from hirota.numerics.norms import NORMS
from hirota.numerics.problem import Problem
from hirota.numerics.refinement import Refined
from hirota.numerics.spectral.series import resample
from hirota.storage.run import JobRecord, Run, grid_of

Solver = Callable[[int, int], Run]  # From steps and points.
FIRST = 64  # A refined reference starts from so many points, and twice as many steps.
HARMLESS_FORCING = 1e-3  # Of the solution's size: the effect of a forcing that the steps miss.


class Refine(StrEnum):
    """What a reference refines. The values are stored in the workflow's specs."""

    NOTHING = "nothing"  # A spectral run on the user's grid.
    BOTH = "both"  # A spectral run, refined until its relative error is under the goal.
    STEPS = "steps"  # The study's own method, on its finest grid but with more steps.
    POINTS = "points"  # The same with more points.


@dataclass(frozen=True)
class Recipe:
    """How to make a reference."""

    refine: Refine
    steps: int
    points: int
    goal: float = 0.0

    @property
    def spectral(self) -> bool:
        return self.refine in (Refine.NOTHING, Refine.BOTH)

    @property
    def budget(self) -> float:
        """The most steps × points for one of the runs, when both are refined."""
        return max(2e7, 4 * self.steps * self.points)

    def affords(self, steps: int, points: int) -> bool:
        """Whether such a run is within the budget. A step on under 512 points costs no less."""
        return steps * max(points, 512) <= self.budget

    def factor(self, method: Method) -> int:
        """So many times as fine, the error of the next coarser run is still under 1/50."""
        order = method.time_order if self.refine == Refine.STEPS else method.space_order
        return int(2 ** (1 + math.ceil(6 / order))) if order else 4

    def work(self, method: Method) -> tuple[int, int]:
        """One grid that costs about what all of its runs do."""
        if self.refine == Refine.BOTH:  # Refining usually ends well within its budget.
            points = min(self.points, 2048)
            return int(self.budget / points), points
        if self.refine == Refine.NOTHING:
            return 3 * self.steps, self.points
        steps, points = self.grid(self.factor(method))
        return 2 * steps, points

    def grid(self, factor: int) -> tuple[int, int]:
        """N and J, with so many times more of the one that is refined."""
        if self.refine == Refine.STEPS:
            return factor * self.steps, self.points
        return self.steps, factor * self.points


def recipe(
    method: Method, refined: Refined, finest: tuple[int, int], given: tuple[int, int] | None
) -> Recipe:
    """For a study up to the grid `finest`. `given` is the user's grid for the reference, if any."""
    if given:
        return Recipe(Refine.NOTHING, *given)
    if refined != Refined.BOTH:
        return Recipe(Refine(refined), *finest)
    steps, points = finest
    # A relative error far below any that the finest run is likely to have.
    if method.space_order:
        goal = 1e-3 * (2 * math.pi / points) ** method.space_order
    else:
        goal = 1e-4 / steps**2 if method.time_order <= 2 else 0
    return Recipe(Refine.BOTH, steps, points, max(1e-11, goal))


def make_reference(
    solve: Callable[[int, int, Method], Run], problem: Problem, method: Method, how: Recipe
) -> Run:
    """The reference run. Its `job` has its estimated `errors`, and the max norm's as `error`."""
    used = REFERENCE_METHOD if how.spectral else method

    @lru_cache(maxsize=4)
    def solved(steps: int, points: int) -> Run:
        return solve(steps, points, used)

    if how.refine == Refine.BOTH:
        run, errors = _refined(solved, problem, how)
    elif how.refine == Refine.NOTHING:
        run = solved(how.steps, how.points)
        errors = _in_time(solved, run) + _in_space(solved, run)
    else:
        run, errors = _one_refined(solved, how, how.factor(method))
    by_norm = dict(zip(NORMS, errors.tolist(), strict=True))
    return replace(run, job=JobRecord(error=by_norm["max"], errors=by_norm, spectral=how.spectral))


def difference(run: Run, other: Run) -> Reals:
    """In each norm, at the final time and on the first run's nodes."""
    grid = grid_of(run)
    values = run.final - resample(other.final, run.points)
    return np.array([norm.of(grid, values) for norm in NORMS.values()])


def _in_time(solve: Solver, run: Run) -> Reals:
    """The distance from a run with half the steps, which for fourth order is 15 times too large."""
    with suppress(DivergenceError):
        return difference(run, solve(run.steps // 2 or 2, run.points))
    return 2 * difference(run, solve(2 * run.steps, run.points))


def _in_space(solve: Solver, run: Run) -> Reals:
    """The distance from a run on more points, doubled in case the data is not smooth.

    The last level alone cannot tell: a breather is sharp in mid-course, and smooth again at T.
    """
    for steps in (run.steps, 2 * run.steps, 4 * run.steps):  # More points may need more steps.
        with suppress(DivergenceError):
            return 2 * difference(solve(steps, 3 * run.points // 2), run)
    return np.full(len(NORMS), math.inf)


def _first_points(problem: Problem, how: Recipe) -> int:
    """Enough for the initial value. One that is zero says nothing, and gets a moderate number."""
    points = FIRST
    while 8 * points**2 <= how.budget:
        initial = Discretization(problem, 1, points).initial()
        resolved = unresolved_part(initial) < how.goal * max_norm(initial)
        if resolved or (not initial.any() and points >= 4 * FIRST):
            break
        points *= 2
    return points


def _refined(solve: Solver, problem: Problem, how: Recipe) -> tuple[Run, Reals]:
    """Double the steps, or the points if they are the limit, until the goal or the budget."""
    steps = 2 * FIRST
    points = _first_points(problem, how)
    best: tuple[Run, Reals] | None = None
    in_space = None
    while how.affords(steps, points):
        try:
            run = solve(steps, points)
            in_time = _in_time(solve, run)
        except DivergenceError:
            steps *= 2
            continue
        size = max_norm(run.final)
        d = Discretization(problem, steps, points)
        aliased = varies_between_levels(d, HARMLESS_FORCING * size) is not None
        if aliased and how.affords(2 * steps, points):
            steps *= 2
            continue
        goal = how.goal * size
        if in_space is None or in_space[0] > goal / 2:  # Points that are enough stay enough.
            in_space = _in_space(solve, run)
        errors = in_time + in_space
        if best is None or errors[0] < best[1][0]:
            best = run, errors
        if errors[0] <= goal:
            break
        if in_time[0] < in_space[0] / 4:
            points *= 2
            in_space = None
        else:
            steps *= 2
    if best is None:
        raise DivergenceError(
            "the spectral reference run is not finite on any grid that was tried. Make sure that "
            "the solution exists up to final_time, or set `reference: {steps: …, points: …}`."
        )
    return best


def _one_refined(solve: Solver, how: Recipe, factor: int) -> tuple[Run, Reals]:
    """Judged by a run half as fine. With the steps fixed, too many points can diverge."""
    try:
        run = solve(*how.grid(factor))
    except DivergenceError:
        if factor == 2:
            raise
        return _one_refined(solve, how, factor // 2)
    return run, difference(solve(*how.grid(factor // 2)), run)
