"""The jobs that make runs. They load nothing heavier than NumPy unless the problem needs it."""

import logging
import os
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from hirota import reference as spectral_reference
from hirota.errors import DivergenceError, InputError
from hirota.numerics.problem import Problem
from hirota.numerics.simulation import Simulation
from hirota.pipeline.places import CHECKPOINTS, INTERVAL, OUTCOMES
from hirota.solver import complete
from hirota.storage import checkpoint
from hirota.storage.atomic import write_text
from hirota.storage.run import Run, load
from hirota.study.problems import build_problem

log = logging.getLogger("hirota")


class Job:
    """The making of one run file, which loses nothing if it is stopped at any moment."""

    def __init__(self, output: Path, label: dict[str, str]) -> None:
        self.output, self.label = output, label
        self.checkpoints: list[Path] = []

    def solve(self, problem: Problem, steps: int, points: int, *how: Any, quiet: bool) -> Run:
        """A reference takes several solves, so each has a checkpoint of its own."""
        name = f"{self.output.stem}-{steps}-{points}" if quiet else self.output.stem
        path = CHECKPOINTS / self.output.parent.name / f"{name}.npz"
        self.checkpoints.append(path)
        simulation, fingerprint = (
            Simulation(problem, steps, points, *how),
            self.label["fingerprint"],
        )
        log.info("%s, N = %d, J = %d, %s.", simulation.method, steps, points, simulation.backend)
        checkpoint.resume(path, fingerprint, simulation)
        seconds = float(os.environ[INTERVAL])
        levels = checkpoint.checkpointed(simulation, path, fingerprint, seconds)
        return complete(simulation, levels, f"{self.output.parent.name}/{name}", quiet=quiet)

    def store(self, compute: Callable[[], Run]) -> None:
        """Snakemake deletes the outputs of jobs that it did not see finish, and of a whole group
        if one member fails. So the outcome is also kept aside until the workflow succeeds.
        """
        kept = OUTCOMES / f"{self.label['fingerprint']}.npz"
        diverged = kept.with_suffix(".diverged")
        if diverged.exists():
            raise DivergenceError(diverged.read_text("utf-8"))
        try:
            run = load(kept)
        except InputError:
            try:
                run = compute()
            except DivergenceError as error:
                write_text(diverged, str(error))
                raise
        else:
            log.info("An earlier attempt finished this run, so it is not computed again.")
            for message in run.warnings:
                log.warning("%s", message)
        replace(run, job=run.job | self.label).save(self.output)
        with suppress(OSError):  # Not every file system has hard links.
            OUTCOMES.mkdir(exist_ok=True)
            kept.hardlink_to(self.output)
        for path in self.checkpoints:
            path.unlink(missing_ok=True)


def solve(
    outputs: list[Path],
    label: dict[str, str],
    settings: dict[str, Any],
    steps: int,
    points: int,
    method: str,
    backend: str,
) -> None:
    job, problem = Job(outputs[0], label), build_problem(settings)
    job.store(lambda: job.solve(problem, steps, points, method, backend, quiet=False))


def reference(
    outputs: list[Path],
    label: dict[str, str],
    settings: dict[str, Any],
    grid: tuple[int, int] | None,
    goal: float,
    work: float,
) -> None:
    job, problem = Job(outputs[0], label), build_problem(settings)

    def spectral(steps: int, points: int) -> Run:
        return job.solve(problem, steps, points, "spectral", quiet=True)

    def compute() -> Run:
        if grid:
            run, error = spectral_reference.fixed_reference(spectral, *grid)
        else:
            run, error = spectral_reference.refined_reference(spectral, problem, goal, work)
        log.info("The reference's own error is about %.1e.", error)
        return replace(run, job={"error": error})

    job.store(compute)
