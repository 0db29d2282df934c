"""From a problem to a run."""

import sys
import warnings
from collections.abc import Iterable
from typing import Any

import numpy as np

from hirota.errors import AccuracyWarning
from hirota.numerics.description import describe
from hirota.numerics.methods.method import Method
from hirota.numerics.norms import NORMS
from hirota.numerics.problem import Problem
from hirota.numerics.simulation import Simulation
from hirota.progress import reported
from hirota.storage.run import Run
from hirota.version import __version__


def solve(
    problem: Problem,
    steps: int,
    points: int,
    *,
    method: str | Method = "zouraris",
    backend: str = "auto",
    check: bool = True,
) -> Run:
    """Solve the problem in N = `steps` time steps on J = `points` nodes.

    `method` is "zouraris" (the paper's scheme), "midpoint", "besse", "strang", "spectral", or a
    `Method` of your own. `backend` chooses the linear solver of the finite difference methods:
    "auto", "compiled" or "lapack".

    With no exact solution, a second, coarser run gives the result's `estimated_error`, unless
    `check` is false. A result that should not be trusted raises an `AccuracyWarning`, and one that
    is not finite a `DivergenceError`. A long solve shows its progress.
    """
    simulation = Simulation(problem, steps, points, method, backend, check)
    return complete(simulation, simulation, simulation.method.name)


def solve_quietly(*arguments: Any, **keywords: Any) -> Run:
    """A run of `Simulation(...)`, whose warnings are recorded and not raised."""
    simulation = Simulation(*arguments, **keywords)
    return complete(simulation, simulation, simulation.method.name, quiet=True)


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
    times, mass, energy, *histories = np.array(simulation.history).T.copy()
    own_histories = np.array(simulation.own_history).T.copy()
    errors: dict[str, Any] = {}
    for norm, largest, history in zip(NORMS.values(), simulation.errors, histories, strict=True):
        if d.exact and not np.isnan(history[0]):  # An older checkpoint may lack a norm.
            errors |= {norm.error: largest, norm.history: history}
    if estimate := simulation.estimate:
        errors |= {
            "estimated_error": estimate.error,
            "estimate_history": np.array(estimate.history),
        }
    return Run(
        x=d.grid.x,
        final=simulation.state[0],
        times=times,
        mass=mass,
        energy=energy,
        invariants=dict(zip(simulation.method.invariants, own_histories, strict=True)),
        snapshot_x=d.grid.x[simulation.kept],
        snapshots=np.array(simulation.snapshots),
        **errors,
        steps=d.steps,
        points=d.grid.points,
        method=simulation.method.name,
        backend=simulation.backend,
        lapack_solves=simulation.lapack_solves,
        problem=describe(d.problem),
        warnings=tuple(found.values()),
        warning_kinds=tuple(found),
        versions={"hirota": __version__, "numpy": np.__version__, "python": sys.version.split()[0]},
        orders=(simulation.method.time_order, simulation.method.space_order),
    )
