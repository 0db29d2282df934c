"""Making a working folder fit to run in, after whatever happened there before."""

import base64
import fcntl
import os
import shutil
import socket
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from hirota.errors import HirotaError, InputError
from hirota.pipeline.places import CHECKPOINTS, OUTCOMES, RESULTS
from hirota.storage import archive
from hirota.storage.atomic import PARTIAL, cannot_write

SNAKEMAKE = Path(".snakemake")
FOLDERS = (RESULTS, Path("tables"), Path("figures"), Path("docs"))


def require_writable(folders: Iterable[Path]) -> None:
    """Write a little in each folder, or in its nearest parent that exists."""
    for folder in {next(p for p in (f, *f.parents) if os.path.lexists(p)) for f in set(folders)}:
        probe = folder / f".probe{os.getpid()}{PARTIAL}"
        try:
            probe.write_bytes(bytes(8192))
        except OSError as error:
            raise cannot_write(folder.absolute(), error) from None
        finally:
            with suppress(OSError):
                probe.unlink()


def claim_folder() -> None:
    """Refuse to run beside a live workflow, and clear the lock of a dead one.

    Snakemake's lock is a file, which outlives a killed process. This one dies with it.
    """
    descriptor = os.open(SNAKEMAKE / "hirota.lock", os.O_RDWR | os.O_CREAT, 0o666)
    host, _, process = os.read(descriptor, 1000).decode(errors="replace").partition(" ")
    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        raise HirotaError(
            f"{Path.cwd()} is locked by a workflow that is running (process {process} on {host}). "
            "Wait for it to end, or use another folder."
        ) from None
    except OSError:
        return  # The file system has no such locks, so Snakemake's own has the last word.
    locks = list(SNAKEMAKE.glob("locks/*"))
    if locks and host != socket.gethostname():
        raise HirotaError(
            f"{Path.cwd()} is locked by a workflow on {host or 'an unknown machine'}. If that one "
            "is no longer running, clear the lock in that folder with: rm -r .snakemake/locks"
        )
    for lock in locks:
        lock.unlink()
    os.ftruncate(descriptor, 0)
    os.pwrite(descriptor, f"{socket.gethostname()} {os.getpid()}".encode(), 0)


def stored_fingerprint(path: str) -> str | None:
    """None if the file is not one that the workflow made. The job that reads it says why."""
    try:
        return archive.read(Path(path), "run", arrays=False)[1].get("job", {}).get("fingerprint")  # type: ignore[no-any-return]
    except InputError:
        return None


def mark_complete(path: str) -> None:
    """Take back Snakemake's doubt of a file whose job it did not see end."""
    marker = SNAKEMAKE / "incomplete" / base64.urlsafe_b64encode(path.encode()).decode()
    with suppress(OSError):
        marker.unlink()


def forget_outcomes() -> None:
    shutil.rmtree(OUTCOMES, ignore_errors=True)


def tidy() -> None:
    """After a success, remove what killed jobs left behind."""
    forget_outcomes()
    for folder in FOLDERS:
        for file in folder.rglob(f".*{PARTIAL}"):
            file.unlink(missing_ok=True)
    for folder in (*CHECKPOINTS.glob("*"), CHECKPOINTS):
        with suppress(OSError):
            folder.rmdir()
