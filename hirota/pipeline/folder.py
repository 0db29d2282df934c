"""The working folder: one workflow in it at a time, and nothing left behind.

Snakemake's own lock is a file, which outlives a killed process, so the default profile turns it
off. This one is a `flock`, which dies with the process.
"""

import fcntl
import os
import shutil
import socket
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import TextIO

from hirota.errors import HirotaError
from hirota.pipeline.places import CHECKPOINTS, LOCK, LOGS, OUTCOMES, RESULTS
from hirota.storage.atomic import PARTIAL, cannot_write

OWNER = "HIROTA_WORKFLOW"  # The workflow's jobs inherit it, on a cluster too.
FOLDERS = (RESULTS, LOGS, Path("tables"), Path("figures"))
held: list[TextIO] = []


def require_writable(folders: Iterable[Path] = FOLDERS) -> None:
    """Write a little in each folder, or in its nearest parent that exists."""
    for folder in {next(p for p in (f, *f.parents) if os.path.lexists(p)) for f in folders}:
        probe = folder / f".probe{os.getpid()}{PARTIAL}"
        try:
            probe.write_bytes(bytes(8192))
        except OSError as error:
            raise cannot_write(folder.absolute(), error) from None
        finally:
            with suppress(OSError):
                probe.unlink()


def is_job() -> bool:
    """Whether this Snakemake was started by the one that holds the folder, to run a job."""
    return not held and LOCK.exists() and LOCK.read_text() == os.environ.get(OWNER)


def _take(lock: TextIO) -> str | None:
    """Lock the open file, or say why not."""
    lock.seek(0)
    host, _, process = lock.read().partition(" ")
    taken = f"{Path.cwd()} is locked by a workflow"
    try:
        fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        return (
            f"{taken} that is running (process {process} on {host}). Wait, or use another folder."
        )
    except OSError:  # The file system has no such locks, so only the record can tell.
        pass
    else:
        if host == socket.gethostname():
            return None
    return f"{taken} on {host}. If it is no longer running: rm {LOCK.absolute()}" if host else None


def refusal() -> str | None:
    """Why the folder is not free, if it is not."""
    release()  # One that this very program left, if it was interrupted.
    with suppress(OSError), LOCK.open("r+") as lock:
        return _take(lock)
    return None


def claim() -> None:
    require_writable()
    lock = LOCK.open("a+")
    if reason := _take(lock):
        lock.close()
        raise HirotaError(reason)
    held.append(lock)
    os.environ[OWNER] = f"{socket.gethostname()} {os.getpid()}"
    lock.truncate(0)
    print(os.environ[OWNER], end="", file=lock, flush=True)


def release() -> None:
    while held:
        with held.pop() as lock:
            lock.truncate(0)
        del os.environ[OWNER]


def tidy() -> None:
    """After a success, remove what killed jobs left behind."""
    shutil.rmtree(OUTCOMES, ignore_errors=True)
    for folder in (*FOLDERS, Path("docs")):
        for file in folder.rglob(f".*{PARTIAL}"):
            file.unlink(missing_ok=True)
    for folder in (*sorted(CHECKPOINTS.rglob("*"), reverse=True), CHECKPOINTS):
        with suppress(OSError):
            folder.rmdir()
