"""The jobs that make runs. They load nothing heavier than NumPy unless the problem needs it."""

import logging
import warnings
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

from hirota.errors import AccuracyWarning, DivergenceError, InputError
from hirota.numerics.description import notes
from hirota.numerics.methods.implementation import implementation
from hirota.numerics.methods.method import Method
from hirota.numerics.simulation import Simulation
from hirota.pipeline.places import CHECKPOINTS, OUTCOMES
from hirota.pipeline.specs import file_digest
from hirota.reference import Recipe, make_reference
from hirota.solver import complete
from hirota.storage import checkpoint
from hirota.storage.atomic import write_text
from hirota.storage.run import JobRecord, Run, load
from hirota.study.problems import build_problem
from hirota.study.user_methods import build_method

log = logging.getLogger("hirota")


class Job:
    """The making of one run file, which loses nothing if it is stopped at any moment."""

    def __init__(
        self,
        outputs: list[Path],
        fingerprint: str,
        experiment: str,
        problem: dict[str, Any],
        method: str | dict[str, str],
        backend: str,
        checkpoint_seconds: float,
    ) -> None:
        for given in (method, problem.get("initial")):
            if isinstance(given, dict) and file_digest(Path(given["file"])) != given["sha256"]:
                raise InputError(
                    f"{given['file']} has changed since the workflow began. Run again."
                )
        self.output, self.fingerprint, self.experiment = outputs[0], fingerprint, experiment
        self.problem, self.method = build_problem(problem), build_method(method)
        self.backend, self.interval = backend, checkpoint_seconds
        self.checkpoints: list[Path] = []
        for note in notes(self.problem):
            log.info("note: %s: %s", experiment, note)

    def solve(self, steps: int, points: int, method: Method, check: bool | None = None) -> Run:
        """With no `check`, it is one of a reference's several runs, and does not warn by itself."""
        name = "/".join(self.output.with_suffix("").parts).removeprefix("results/runs/").lstrip("/")
        name += f"-{steps}-{points}" if check is None else ""
        self.checkpoints.append(path := CHECKPOINTS / f"{name}.npz")
        simulation = Simulation(self.problem, steps, points, method, self.backend, bool(check))
        log.info("%s, N = %d, J = %d, %s.", method.name, steps, points, simulation.backend)
        checkpoint.resume(path, self.fingerprint, simulation)
        levels = checkpoint.checkpointed(simulation, path, self.fingerprint, self.interval)
        run = complete(simulation, levels, name, quiet=check is None)
        code = implementation(method, simulation.d)
        return replace(run, job={"seconds": simulation.seconds, "implementation": code.value})

    def store(self, compute: Callable[[], Run]) -> None:
        """Snakemake deletes the outputs of jobs that it did not see finish, and of a whole group
        if one member fails. So the outcome is first kept aside, until the workflow succeeds.
        """
        kept = OUTCOMES / f"{self.fingerprint}.npz"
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
            label: JobRecord = {"experiment": self.experiment, "fingerprint": self.fingerprint}
            (run := replace(run, job=run.job | label)).save(kept)
        else:
            log.info("An earlier attempt finished this run, so it is not computed again.")
            for message in run.warnings:
                warnings.warn(message, AccuracyWarning, stacklevel=1)
        try:
            self.output.hardlink_to(kept)
        except OSError:  # Not every file system has hard links.
            run.save(self.output)
        for path in self.checkpoints:
            path.unlink(missing_ok=True)


def solve(*where: Any, steps: int, points: int, check: bool, **what: Any) -> None:
    job = Job(*where, **what)
    job.store(lambda: job.solve(steps, points, job.method, check))


def reference(*where: Any, recipe: dict[str, Any], **what: Any) -> None:
    job = Job(*where, **what)
    job.store(lambda: make_reference(job.solve, job.problem, job.method, Recipe(**recipe)))
