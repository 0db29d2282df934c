"""Single runs and table rows on random grids, from far too coarse to ample, beside the truth."""

import time
import warnings
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.random import Generator
from scipy.fft import next_fast_len

import hirota
from benchmarks.survey.problems import Case, between
from hirota.numerics.accuracy.kinds import in_doubt
from hirota.numerics.grid import Grid
from hirota.numerics.methods.method import Method
from hirota.numerics.norms import NORMS
from hirota.numerics.simulation import Simulation
from hirota.solver import complete

MOST_WORK = 4e6  # Steps times points.


def grid(rng: Generator, case: Case, method: Method) -> tuple[int, int]:
    """Points to the shortest wave, and steps to a radian, are drawn from wide ranges."""
    points = round(case.waves * between(rng, *((4, 100) if method.space_order else (1.7, 8))))
    steps = round(case.radians * between(rng, *((3, 300) if method.time_order == 2 else (3, 100))))
    if not method.space_order:
        points = next_fast_len(points)
    shrink = max(1, (steps * max(points, 200) / MOST_WORK) ** 0.5)
    return round(steps / shrink), round(points / shrink) if method.space_order else points


def run(rng: Generator, case: Case, method: Method) -> dict[str, Any]:
    steps, points = grid(rng, case, method)
    record = {"method": method.name, "family": case.family, "steps": steps, "points": points}
    seconds = {False: np.inf, True: np.inf}
    try:
        for check in (False, True, False, True):
            start = time.process_time()
            simulation = Simulation(case.problem, steps, points, method, check=check)
            result = complete(simulation, simulation, "", quiet=True)
            seconds[check] = min(seconds[check], time.process_time() - start)
    except hirota.DivergenceError:
        return record | {"diverged": True}
    truth = case.truth(result.x)
    size = abs(truth).max()
    return record | {
        "diverged": False,
        "error": abs(result.final - truth).max() / size,
        "estimate": (result.estimated_error or 0) / size,
        # `wraps` does not count as a warning either way: these problems are meant to be periodic.
        "kinds": " ".join(kind for kind in result.warning_kinds if kind != "wraps"),
        "finer": simulation.estimate is not None and simulation.estimate.companion.stretch < 1,
        "plain_seconds": seconds[False],
        "checked_seconds": seconds[True],
    }


def table(rng: Generator, case: Case, method: Method) -> Iterator[dict[str, Any]]:
    """Three rows against a reference, which half of the time is on a grid that a user might set."""
    steps, points = (max(8, count // 3) for count in grid(rng, case, method))
    grids = [(steps * n, points * n) for n in (1, 2, 4)]
    given = None
    if rng.random() < 0.5:
        given = grid(rng, case, hirota.Method("spectral", method.levels, 4, None))
    with warnings.catch_warnings(action="ignore"):
        try:
            frame = hirota.convergence(
                case.problem, *zip(*grids, strict=True), method=method, reference=given
            )
        except hirota.DivergenceError:
            return
        for (n, j), row in zip(grids, frame.to_dict("records"), strict=True):
            result = hirota.solve(case.problem, n, j, method=method, check=False)
            error, mesh = result.final - case.truth(result.x), Grid(case.problem.domain, j)
            if abs(error).max() > 1e-6:  # Below that, the truth itself is in doubt.
                yield {
                    "marked": in_doubt(row["flags"].split()),
                    "miss": max(abs(row[v.error] / v.of(mesh, error) - 1) for v in NORMS.values()),
                }
