"""One workflow in a folder at a time.

Snakemake's own lock is a file, which outlives a killed process, so the default profile turns it
off. This one is a `flock`, which dies with the process. The locked file records who holds it.
"""

import fcntl
import os
import socket
from contextlib import suppress
from pathlib import Path
from typing import TextIO

from hirota.errors import HirotaError
from hirota.pipeline.places import LOCK
from hirota.storage.atomic import cannot_write

_held: list[TextIO] = []


def claim() -> None:
    """Lock the folder for this process, or say who has it."""
    try:
        LOCK.parent.mkdir(parents=True, exist_ok=True)
        lock = LOCK.open("a+")
    except OSError as error:
        raise cannot_write(LOCK.absolute(), error) from None
    refusal = _take(lock)
    if refusal:
        lock.close()
        raise HirotaError(refusal)
    _held.append(lock)
    lock.truncate(0)
    lock.write(f"{socket.gethostname()} {os.getpid()}")
    lock.flush()


def is_claimed() -> bool:
    """Whether this very process holds the lock."""
    return bool(_held)


def release() -> None:
    """Give up the lock, if this process holds it."""
    while _held:
        with _held.pop() as lock:
            lock.truncate(0)


def unlock(folder: Path) -> None:
    """Erase the record that a dead workflow has left. A live one keeps its `flock`."""
    with suppress(FileNotFoundError):
        os.truncate(folder / LOCK, 0)


def foreign_lock() -> str | None:
    """What to tell the user, if the record names another machine, where no process can be seen."""
    host, _ = _record()
    if not host or host == socket.gethostname():
        return None
    return _recorded_lock(host)


def _record() -> tuple[str, str]:
    """The host and the process that last took the lock and did not release it."""
    try:
        host, _, process = LOCK.read_text().partition(" ")
    except OSError:
        return "", ""
    return host, process


def _recorded_lock(host: str) -> str:
    return (
        f"{Path.cwd()} is locked by a workflow on {host}. If it is no longer running, use "
        f"`hirota run --unlock`, or: rm {LOCK.absolute()}"
    )


def _take(lock: TextIO) -> str | None:
    """Lock the open file, or say why not."""
    try:
        fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        host, process = _record()
        who = f" (process {process} on {host})" if host else ""
        return (
            f"{Path.cwd()} is locked by a workflow that is running{who}. "
            "Wait, or use another folder."
        )
    except OSError:  # The file system has no such locks, so only the record can tell.
        host, _ = _record()
        return _recorded_lock(host) if host else None
    return foreign_lock()
