"""How Snakemake, which goes by dates, is told what the fingerprints have decided.

Every rule has the same extra input, `OUTDATED`, which is newer than any output can be. A job that
is current gets it as `ancient()`, so that its date is ignored. The decision is thus made within
each command, and needs neither a clock nor Snakemake's records.

The input is a link to a folder with a date far ahead. Snakemake reruns a job if the link or its
target is newer than the outputs, while its check for a skewed clock reads the link's own date. A
folder, unlike a file, has no checksum by which Snakemake would find it unchanged.
"""

import os
from collections.abc import Iterable
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path

from hirota.pipeline.places import LOCK, RESULTS, RUNS, SPECS
from hirota.storage.atomic import cannot_write

OUTDATED = SPECS / "outdated"
TARGET = SPECS / "future"
FAR_AHEAD = datetime(2100, 1, 1, tzinfo=UTC).timestamp()


def provide_outdated(outputs: Iterable[Path]) -> None:
    """Make the input, which is the same for every command, newer than any of these."""
    try:
        if TARGET.exists() and TARGET.stat().st_mtime != FAR_AHEAD:
            with suppress(OSError):
                TARGET.rmdir()  # It may be in a colleague's copy, and only its owner can date it.
        TARGET.mkdir(parents=True, exist_ok=True)
        if not OUTDATED.is_symlink():
            _make_link()
        if OUTDATED.stat().st_mtime != FAR_AHEAD:
            os.utime(OUTDATED, (FAR_AHEAD, FAR_AHEAD))
        for output in outputs:
            if output.exists() and output.stat().st_mtime >= FAR_AHEAD:
                output.touch()
    except OSError as error:
        raise cannot_write(SPECS.absolute(), error) from None


def _make_link() -> None:
    """On a file system without links a folder takes its place, until `pull_dates_back`."""
    link = OUTDATED.with_name(f".link{os.getpid()}")
    try:
        link.symlink_to(TARGET.name)
    except OSError:
        OUTDATED.mkdir(exist_ok=True)
        return
    with suppress(OSError):
        OUTDATED.rmdir()  # An archive turns a link into a folder.
    link.replace(OUTDATED)


def pull_dates_back() -> None:
    """Date now any input from the future, for which Snakemake would fail the job that reads it."""
    now = LOCK.stat().st_mtime  # By the file system's clock: the lock has just been taken.
    runs = RUNS.rglob("*.npz")
    evidence = (RESULTS / "audit").rglob("*.csv")
    tables = Path("tables").rglob("*.csv")
    for path in (OUTDATED, *runs, *evidence, *tables):
        with suppress(OSError):
            if path.lstat().st_mtime > now:
                os.utime(path, (now, now), follow_symlinks=False)
