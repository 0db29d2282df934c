"""The five methods side by side: their error for the time spent, and what a step costs."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import hirota
from benchmarks.problems import soliton
from benchmarks.timing import Result, race
from hirota.numerics.methods import METHODS
from hirota.pipeline.cost import START_SECONDS, estimate
from hirota.pipeline.places import ROOT
from hirota.rendering.figures.canvas import drawing, pens

PROBLEM = soliton(half_width=60)
# N and J, balanced so that neither the time step nor the mesh is wasted.
DIFFERENCES = [(points // 24, points) for points in (600, 1200, 2400, 4800, 9600, 19200, 38400)]
GRIDS = {
    "zouraris": DIFFERENCES,
    "midpoint": DIFFERENCES,
    "besse": DIFFERENCES,
    "strang": [(12, 96), (40, 120), (120, 144), (400, 160), (1200, 192), (4000, 240)],
    "spectral": [(12, 128), (25, 160), (50, 192), (100, 240), (200, 288), (400, 320), (800, 384)],
}


def work_and_precision() -> Iterator[Result]:
    with drawing([ROOT / "docs" / "methods.png"], 5.5, 3.2) as figure:
        axes = figure.subplots()
        for (method, grids), pen in zip(GRIDS.items(), pens(), strict=False):
            runs = [partial(hirota.solve, PROBLEM, *grid, method=method) for grid in grids]
            times, errors = race(*runs, rounds=3), [run().max_error or 0 for run in runs]
            axes.loglog(times, errors, label=method, fillstyle="none", **pen)
            yield Result(f"`{method}`: the last error plotted", errors[-1], f"{times[-1]:.2f} s")
        axes.set(xlabel="time taken (s)", ylabel="error in the max norm")
        axes.grid(color="0.92", linewidth=0.5)
        figure.legend(loc="outside right center")


def rates() -> Iterator[Result]:
    """How well hirota/pipeline/cost.py, and so `hirota check`, fits this machine."""
    for name, method in METHODS.items():
        for backend in ("compiled", "lapack") if method.space_order else ("auto",):
            how: dict[str, Any] = {"method": name, "backend": backend}
            problem = soliton(half_width=60, final_time=0.5)
            small, large = race(
                *(partial(hirota.solve, problem, 1000, j, **how) for j in (192, 8192)), rounds=3
            )
            point = 1e6 * (large - small) / (8192 - 192)
            yield Result(
                f"`{name}`, `{backend}`: time at J = 8,192, over the estimate",
                large / (estimate(problem, 1000, 8192, method, backend).seconds - START_SECONDS),
                f"{1e3 * small - 0.192 * point:.0f} µs a step, and {point:.0f} ns a point and step",
            )
