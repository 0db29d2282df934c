"""A job's spec: a small JSON file that says all that the job does, and is its rule's input.

Snakemake reruns a job whose input is newer than its output, so a spec is made newer exactly when
the outputs are out of date. That needs no record of Snakemake's, and so it also holds after a
clone, a copy or a `git checkout`.
"""

import hashlib
import json
import os
import time
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cache, cached_property
from pathlib import Path
from typing import Any

from hirota.errors import InputError
from hirota.pipeline.places import PACKAGE, SPECS
from hirota.storage import archive
from hirota.storage.atomic import cannot_write

# The code behind each kind of job. Snakemake does not follow imports.
SOLVING = ("numerics", "storage", "study", "solver.py", "reference.py", "pipeline/jobs/solving.py")
SHOWING = ("analysis", "rendering", "paper", "pipeline/jobs")


@cache
def code_digest(*places: str) -> str:
    """Of the sources alone, since a built library differs from one build to the next."""
    paths = (path for name in places for path in (PACKAGE / name, *(PACKAGE / name).rglob("*")))
    sources = (path for path in paths if path.suffix in (".py", ".c", ".h", ".csv", ".yaml", ".md"))
    return digest([file_digest(path) for path in sorted(sources)])


def file_digest(path: Path) -> str | None:
    with suppress(OSError):
        return hashlib.sha256(path.read_bytes()).hexdigest()
    return None


def digest(data: Any) -> str:
    """A user's file counts by its contents, which stand beside its path, and not by that path."""
    text = json.dumps(data)
    data = json.loads(text, object_hook=lambda d: d | {"file": None} if "sha256" in d else d)
    return hashlib.sha256(json.dumps(data).encode()).hexdigest()[:24]


@dataclass(frozen=True)
class Spec:
    name: str  # Its file is results/specs/<name>.json, and the job's log results/logs/<name>.log.
    job: str  # A function in hirota.pipeline.jobs.
    task: dict[str, Any]
    code: tuple[str, ...]
    options: dict[str, Any] = field(default_factory=dict)  # A change in these reruns nothing.

    @cached_property
    def fingerprint(self) -> str:
        return digest([self.name, self.task, code_digest(*self.code)])

    @property
    def path(self) -> Path:
        return SPECS / f"{self.name}.json"

    def is_done(self) -> bool:
        """A run carries its fingerprint. Other jobs leave a receipt with that of each output."""
        with suppress(InputError, OSError, ValueError, KeyError):
            if self.job.startswith("solving."):
                stored = archive.read(SPECS.parent / f"{self.name}.npz", "run", arrays=False)[1]
                return bool(stored["job"]["fingerprint"] == self.fingerprint)
            recorded = json.loads(self.path.with_suffix(".made").read_bytes())
            return bool(recorded == receipt(self.fingerprint, list(recorded["outputs"])))
        return False

    def contents(self) -> dict[str, Any]:
        whole = {"job": self.job, "task": self.task, "options": self.options}
        return dict(json.loads(json.dumps(whole | {"fingerprint": self.fingerprint})))

    def is_written(self) -> bool:
        with suppress(OSError, ValueError):
            return bool(self.contents().items() <= json.loads(self.path.read_bytes()).items())
        return False

    def write(self) -> None:
        """The time stamp is for Snakemake, which overlooks a newer input with the old checksum."""
        if (done := self.is_done()) and self.is_written() and self.path.stat().st_mtime <= 1e9:
            return
        write_json(self.path, self.contents() | {"written": time.time()})
        if done:
            os.utime(self.path, (1e9, 1e9))  # Long before any output.


def receipt(fingerprint: str, outputs: list[str]) -> dict[str, Any]:
    return {"fingerprint": fingerprint, "outputs": {o: file_digest(Path(o)) for o in outputs}}


def write_json(path: Path, data: Any) -> None:
    """Not synced to the disk: there are thousands, and one that is lost is written again."""
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        text = json.dumps(data, indent=1, ensure_ascii=False) + "\n"
        path.write_text(text, "utf-8", errors="backslashreplace")
    except OSError as error:
        raise cannot_write(path, error) from None
