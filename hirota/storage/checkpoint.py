"""A simulation's state on disk, from which a stopped job goes on."""

import logging
import signal
import time
from collections.abc import Iterator
from pathlib import Path
from typing import cast

from hirota.errors import HirotaError, InputError
from hirota.numerics.methods.guard import resuming_error
from hirota.numerics.simulation import Simulation
from hirota.storage import archive
from hirota.storage.frozen import Progress, freeze, thaw

log = logging.getLogger("hirota")


class StoppedError(HirotaError):
    """A signal ended the solve, and its checkpoint is written."""


def save(path: Path, fingerprint: str, simulation: Simulation) -> None:
    """Write the checkpoint, whole or not at all."""
    arrays, data = freeze(simulation)
    archive.write(path, "checkpoint", arrays, {"fingerprint": fingerprint, **data})


def resume(path: Path, fingerprint: str, simulation: Simulation) -> None:
    """Go on from the checkpoint if there is one of this very run. Set any other aside."""
    if not path.exists():
        return
    fault = None
    try:
        arrays, data = archive.read(path, "checkpoint")
    except InputError:
        fault = "is damaged or of an unknown format"
    else:
        if data.get("fingerprint") != fingerprint:
            fault = "is of another problem or code version"
        elif resuming_error(simulation.method, simulation.d, 5) != 0:
            fault = "is of a method that keeps something outside the state that it yields"
    if fault:
        aside = path.replace(path.with_suffix(".set-aside"))
        log.warning(
            "The checkpoint %s %s. It is set aside as %s, and the run starts again.",
            path,
            fault,
            aside.name,
        )
    else:
        thaw(simulation, arrays, cast(Progress, data))
        log.info("Resuming from the checkpoint at step %d of %d.", simulation.n, simulation.d.steps)


def checkpointed(
    simulation: Simulation, path: Path, fingerprint: str, seconds: float
) -> Iterator[int]:
    """The simulation's steps, saved every so many seconds, and on SIGTERM or Ctrl-C."""
    received: list[int] = []
    previous = {
        number: signal.signal(number, lambda number, _: received.append(number))
        for number in (signal.SIGTERM, signal.SIGINT)
    }
    try:
        due = time.monotonic() + seconds
        start = time.process_time() - simulation.seconds - simulation.estimate_seconds
        for n in simulation:
            if n < simulation.d.steps and (received or time.monotonic() >= due):
                simulation.seconds = time.process_time() - start - simulation.estimate_seconds
                save(path, fingerprint, simulation)
                due = time.monotonic() + seconds
                if received:
                    raise StoppedError(
                        f"stopped by {signal.Signals(received[0]).name} at step {n} of "
                        f"{simulation.d.steps}. Run again to go on from the checkpoint."
                    )
            yield n
        simulation.seconds = time.process_time() - start - simulation.estimate_seconds
    finally:
        for number, handler in previous.items():
            signal.signal(number, handler)
