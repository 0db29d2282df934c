"""A spectral run that stands in for an exact solution, with an estimate of its own error."""

import math
from collections.abc import Callable

import numpy as np

from hirota.errors import DivergenceError
from hirota.numerics.discretization import Discretization
from hirota.numerics.fourier import resample
from hirota.numerics.grid import Field, max_norm
from hirota.numerics.problem import Problem
from hirota.storage.run import Run

Solver = Callable[[int, int], Run]  # From steps and points.
FIRST = 64


def budget(steps: int, points: int) -> float:
    """The most points × steps for one reference run, given the finest run that it must judge."""
    return max(2e7, 4 * steps * points)


def target(points: int, method: str) -> float:
    """A relative error far below any that the finest run is likely to have."""
    return 1e-11 if method == "spectral" else max(1e-11, 1e-3 * (2 * math.pi / points) ** 2)


def truncation(level: Field) -> float:
    """The size of the top quarter of the grid's wavenumbers, which bounds the rest beyond."""
    hat = np.fft.fft(level)
    hat[np.abs(np.fft.fftfreq(level.size)) < 3 / 8] = 0
    return max_norm(np.fft.ifft(hat))


def distance(run: Run, other: Run) -> float:
    return max_norm(run.final - resample(other.final, run.points))


def fixed_reference(solve: Solver, steps: int, points: int) -> tuple[Run, float]:
    """The run on the user's grid, judged by one with half the steps."""
    run = solve(steps, points)
    try:
        other = solve(steps // 2 or 2, points)
    except DivergenceError:
        other = solve(2 * steps, points)
    return run, distance(run, other) + truncation(run.final)


def refined_reference(
    solve: Solver, problem: Problem, goal: float, work: float
) -> tuple[Run, float]:
    """Double the steps, or the points if they are the limit, until the goal or the budget is met.

    The estimate is the distance from the run before, which for fourth order is 15 times too large.
    """
    steps = points = FIRST
    while True:
        initial = Discretization(problem, 1, points).initial()
        resolved = truncation(initial) < goal * max_norm(initial)
        if resolved or (not initial.any() and points >= 4 * FIRST) or 8 * points**2 > work:
            break
        points *= 2
    best: tuple[Run, float] | None = None
    previous = None
    while steps * max(points, 512) <= work:  # A step on fewer points costs no less.
        try:
            run = solve(steps, points)
        except DivergenceError:
            steps, previous = 2 * steps, None
            continue
        change, tail = distance(run, previous) if previous else math.inf, truncation(run.final)
        if previous and (best is None or change + tail < best[1]):
            best = run, change + tail
        if change + tail <= goal * max_norm(run.final):
            break
        if change < tail / 2:
            points *= 2
        else:
            steps *= 2
        previous = run
    if best is None:
        raise DivergenceError(
            "the spectral reference run is not finite on any grid that was tried. Make sure that "
            "the solution exists up to final_time, or set `reference: {steps: …, points: …}`."
        )
    return best
