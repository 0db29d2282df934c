"""A run's distance from a solution that `spectral` computes, refined until it can be believed."""

import math
from dataclasses import dataclass, replace
from itertools import islice

import numpy as np

from hirota.errors import InputError
from hirota.numerics.accuracy.estimate import distance, quick_length
from hirota.numerics.accuracy.signs import OFF_GRID, unresolved_part, varies_between_levels
from hirota.numerics.discretization import Discretization
from hirota.numerics.grid import Field, max_norm
from hirota.numerics.methods import REFERENCE_METHOD
from hirota.numerics.methods.method import State

MARGIN = 3  # The solution is believed once its own error is so many times below the distance.
CLOSE_ENOUGH = 1e-3  # Of the solution's size. An own error below that is worth little more work.
FAINTEST_WAVE = 1e-5  # Of the largest. The first grid holds all of the data's waves above that.
# The most work for one spectral run, as a multiple of the checked run's work.
MOST_WORK = 16
MOST_WORK_IF_CLOSE = 1.5
LEAST_BUDGET = 4e6  # So much work is always allowed.
STEP_OVERHEAD = 300  # Work is steps × points, where a step costs at least so many points.

Levels = dict[int, Field]  # By the checked run's n, in order.


@dataclass(frozen=True)
class Solution:
    """One spectral run, at the checked run's levels."""

    d: Discretization
    levels: Levels

    @property
    def final(self) -> Field:
        return self.levels[max(self.levels)]


def distances_from_independent(d: Discretization, run: Levels) -> dict[int, float] | None:
    """The distance at each of the run's levels, or None if no solution can be believed.

    The levels are evenly spaced from 0, but for the last, which is N. Each spectral run has twice
    the steps of the one before and more points, so the two differ by more than its own error.
    """
    stride = min(run)
    substeps = math.ceil(stride / 8)  # The spectral steps from one of the levels to the next.
    points = _enough_points(d)
    size = max_norm(d.initial())
    budget = max(LEAST_BUDGET, MOST_WORK * _work(d.steps, d.grid.points))
    before: Solution | None = None
    believed: Solution | None = None
    while True:
        substeps = max(substeps, _stable_substeps(d, stride, points, size))
        if _work(substeps * d.steps / stride, points) > budget:
            break
        try:
            solution = _solve(d, list(run), substeps, points)
        except InputError:  # Data such as sin(x)/x is not finite on every grid.
            solution = None
            points = quick_length(points, 1.01)
        substeps *= 2
        if solution is None:
            continue
        apart = distance(run[d.steps], solution.final)
        in_space = max(map(unresolved_part, solution.levels.values()))
        own_error = in_space + distance(solution.final, before.final) if before else math.inf
        close = CLOSE_ENOUGH * max_norm(solution.final)
        allowed = max(apart / MARGIN, close)
        if own_error <= allowed and varies_between_levels(solution.d, allowed) is None:
            believed = solution
            budget = MOST_WORK_IF_CLOSE * _work(d.steps, d.grid.points)
            if own_error <= apart / MARGIN:
                break
        before = solution
        goal = apart / MARGIN if believed else allowed
        points = quick_length(points, 2 if in_space > min(goal / 2, 3 * close) else 1.125)
    if believed is None:
        return None
    return {n: distance(level, believed.levels[n]) for n, level in run.items()}


def _work(steps: float, points: int) -> float:
    return steps * (points + STEP_OVERHEAD)


def _enough_points(d: Discretization) -> int:
    """For the initial value and the forcing, as the checked run's own grid shows them."""
    waves = np.abs(np.fft.fftfreq(d.grid.points, 1 / d.grid.points))
    most = 12.0
    for data in (d.initial(), d.forcing(0.5), d.forcing(OFF_GRID * d.steps), d.forcing(d.steps)):
        if data is not None:
            sizes = np.abs(np.fft.fft(data))
            most = waves[sizes > FAINTEST_WAVE * sizes.max()].max(initial=most)
    return quick_length(2 * round(most), 4 / 3)


def _stable_substeps(d: Discretization, stride: int, points: int, size: float) -> int:
    """The nonlinear terms are explicit, so they may turn the shortest wave by 2 radians a step."""
    shortest = math.pi * points / d.grid.length
    rate = size**2 * (abs(d.equation.delta) + 3 * abs(d.equation.alpha) * shortest)
    return math.ceil(rate * d.time(stride) / 2)


def _solve(d: Discretization, wanted: list[int], substeps: int, points: int) -> Solution | None:
    """The spectral run at the wanted levels, or None if it diverges."""
    stride = wanted[0]
    even = [n for n in wanted if n % stride == 0]
    problem = replace(d.problem, final_time=d.time(even[-1]))
    main = Discretization(problem, substeps * len(even), points)
    state: State = (main.initial(),)
    stream = islice(REFERENCE_METHOD.levels(main, 0, state), substeps - 1, None, substeps)
    levels = {}
    for n, state in zip(even, stream, strict=True):
        if not math.isfinite(max_norm(state[0])):
            return None
        levels[n] = state[0].copy()
    if even[-1] < d.steps:  # The rest of the way takes steps that divide the checked run's.
        parts = math.ceil(substeps / stride)
        rest = Discretization(d.problem, parts * d.steps, points)
        for last in REFERENCE_METHOD.levels(rest, parts * even[-1], state):
            levels[d.steps] = last[0]
    return Solution(main, levels) if math.isfinite(max_norm(levels[d.steps])) else None
