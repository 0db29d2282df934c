"""A job's fingerprint: a digest of what it is told, and of the code that it loads."""

import hashlib
import json
import os
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

from hirota.pipeline.jobs.encoding import encode
from hirota.pipeline.jobs.kinds import KINDS, Job
from hirota.pipeline.places import PACKAGE
from hirota.storage.atomic import file_digest

# Sources alone count, since a built library differs from one build to the next.
SOURCE_SUFFIXES = (".py", ".c", ".h", ".csv", ".yaml", ".md")
# These count only for the kinds of job that name them. Any other part counts for every job.
SEPARATE = ("analysis", "audit", "bundle", "cli", "paper", "pipeline", "rendering")
RUNNER = (
    "pipeline/__init__.py",
    "pipeline/__main__.py",
    "pipeline/places.py",
    "pipeline/runner.py",
    "pipeline/specs.py",
    "pipeline/folder/__init__.py",
    "pipeline/folder/attempt.py",
    "pipeline/jobs/__init__.py",
    "pipeline/jobs/encoding.py",
    "pipeline/jobs/fingerprint.py",
    "pipeline/jobs/kinds.py",
)


def fingerprint(job: Job) -> str:
    """Equal for two jobs exactly when one's outputs will do for the other."""
    kind = KINDS[type(job)]
    task = json.dumps(encode(job, compared_only=True))
    portable = json.loads(task, object_hook=_without_path)
    return digest(json.dumps([kind.function, portable, _code_digest(kind.code)]))


def digest(text: str) -> str:
    """A short name that no other text has."""
    return hashlib.sha256(text.encode(errors="backslashreplace")).hexdigest()[:24]


def sources(code: tuple[str, ...]) -> list[Path]:
    """The files behind a job with this `code`. Snakemake does not follow imports."""
    common = [path.name for path in PACKAGE.iterdir() if path.name not in SEPARATE]
    found: set[str] = set()
    for name in (*common, *RUNNER, *code):
        found.update(_sources_in(str(PACKAGE / name)))
    return [Path(file) for file in sorted(found)]


def _sources_in(place: str) -> Iterator[str]:
    """Every job walks the package, and strings are twice as quick at that as Path objects."""
    if place.rpartition(os.sep)[2].startswith((".", "__pycache__")):
        return
    if place.endswith(SOURCE_SUFFIXES):
        yield place
        return
    with suppress(NotADirectoryError), os.scandir(place) as entries:
        for entry in entries:
            yield from _sources_in(entry.path)


@cache
def _code_digest(code: tuple[str, ...]) -> str:
    return digest(json.dumps([file_digest(path) for path in sources(code)]))


def _without_path(settings: dict[str, Any]) -> dict[str, Any]:
    """A user's file counts by its contents, and not by where it lies."""
    if "sha256" in settings:
        return settings | {"file": None}
    return settings
