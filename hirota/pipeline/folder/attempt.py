"""One execution of the workflow, and the private folder that it shares with its jobs.

Snakemake deletes the outputs of a job that it did not see finish, and of a whole submission if one
of its jobs fails. So a run is first kept in this folder. A retry within the attempt takes it from
there, and so does not compute it again. A later command only puts deleted runs back in their
places, and a job that it then starts, as with -F, computes afresh.
"""

import os
import shutil
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from hirota.pipeline.places import ATTEMPTS, RUNS
from hirota.storage.atomic import duplicate

VARIABLE = "HIROTA_WORKFLOW"  # The folder's full path. Jobs inherit it, on a cluster too.
SUPERSEDED = "the workflow that started this job has ended, and a later one has used the folder."


@dataclass(frozen=True)
class Attempt:
    folder: Path

    @property
    def name(self) -> str:
        return self.folder.name

    @property
    def outline(self) -> Path:
        """The file with the study as it was when the attempt began."""
        return self.folder / "outline.json"

    @property
    def slurm(self) -> Path:
        """The folder with the records of its submissions."""
        return self.folder / "slurm"

    def kept(self, run: Path) -> Path:
        """Where this output is kept aside."""
        return self.folder / "runs" / run.relative_to(RUNS)


def current_attempt() -> Attempt | None:
    """The attempt in this working folder that the process belongs to, if any."""
    folder = Path(os.environ.get(VARIABLE, ""))
    with suppress(OSError, IndexError):
        working_folder = folder.parents[len(ATTEMPTS.parts)]
        if working_folder.samefile("."):
            return Attempt(folder)
    return None


def begin_attempt() -> Attempt:
    """Begin an attempt in place of all earlier ones. The caller holds the lock."""
    restore_runs()
    forget_attempts()
    attempt = Attempt(ATTEMPTS.absolute() / os.urandom(6).hex())
    attempt.folder.mkdir(parents=True)
    os.environ[VARIABLE] = str(attempt.folder)
    return attempt


def leave_attempt() -> None:
    """What this process starts from now on is no job of its attempt."""
    os.environ.pop(VARIABLE, None)


def forget_attempts() -> None:
    """Remove their folders."""
    shutil.rmtree(ATTEMPTS, ignore_errors=True)


def restore_runs() -> None:
    """Put back each finished run that Snakemake has deleted. No file is replaced."""
    with suppress(OSError):  # A live workflow may remove its folder meanwhile.
        for runs in ATTEMPTS.glob("*/runs"):
            for kept in runs.rglob("*.npz"):
                output = RUNS / kept.relative_to(runs)
                if not output.exists():
                    duplicate(kept, output)
