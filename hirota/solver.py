"""From a problem to a run."""

import sys
import warnings
from collections.abc import Iterable

import numpy as np

from hirota.errors import AccuracyWarning
from hirota.numerics.problem import Problem
from hirota.numerics.simulation import Simulation
from hirota.progress import reported
from hirota.storage.run import Run
from hirota.version import __version__


def solve(
    problem: Problem, steps: int, points: int, *, method: str = "zouraris", backend: str = "auto"
) -> Run:
    """Solve the problem in N = `steps` time steps on J = `points` nodes.

    `method` is "zouraris" (the paper's scheme), "midpoint" or "spectral". `backend` chooses the
    linear solver of the first two: "auto", "compiled" or "lapack". A result that should not be
    trusted raises an `AccuracyWarning`, and one that is not finite a `DivergenceError`.
    """
    simulation = Simulation(problem, steps, points, method, backend)
    return complete(simulation, simulation, method)


def complete(
    simulation: Simulation, steps: Iterable[int], label: str, *, quiet: bool = False
) -> Run:
    """Take the simulation's steps, raising each warning as soon as it is found."""
    d, found, told = simulation.d, simulation.checks.warnings, 0
    with np.errstate(all="ignore"):  # Overflow ends in a DivergenceError, which says more.
        for _ in reported(steps, d.steps, label):
            while told < len(found) and not quiet:
                warnings.warn(list(found.values())[told], AccuracyWarning, stacklevel=3)
                told += 1
    times, errors, h1_errors, mass, energy = np.array(simulation.history).T.copy()
    return Run(
        x=d.grid.x,
        final=simulation.state[0],
        times=times,
        mass=mass,
        energy=energy,
        snapshot_x=d.grid.x[simulation.kept],
        snapshots=np.array(simulation.snapshots),
        error_history=errors if d.exact else None,
        h1_error_history=h1_errors if d.exact else None,
        max_error=simulation.max_error if d.exact else None,
        h1_error=simulation.h1_error if d.exact else None,
        steps=d.steps,
        points=d.grid.points,
        method=simulation.method,
        backend=simulation.backend,
        lapack_solves=simulation.lapack_solves,
        problem=d.problem._describe(),
        warnings=tuple(found.values()),
        warning_kinds=tuple(found),
        versions={"hirota": __version__, "numpy": np.__version__, "python": sys.version.split()[0]},
    )
