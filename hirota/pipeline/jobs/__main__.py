"""Runs one job: `python -m hirota.pipeline.jobs MODULE.FUNCTION LOG OUTPUT... < TASK.json`.

A log line that starts with "warning:", "error:" or "summary:" is repeated when the workflow ends.
"""

import gc
import json
import logging
import os
import pkgutil
import sys
import time
import warnings
from pathlib import Path

from hirota.errors import AccuracyWarning, HirotaError
from hirota.storage.atomic import cannot_write

log = logging.getLogger("hirota")


class Lines(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        label = f"{record.levelname.lower()}: " if record.levelno > logging.INFO else ""
        return label + " ".join(record.getMessage().splitlines())


def open_log(path: Path) -> None:
    logging.raiseExceptions = False  # On a full disk the output's own error says more.
    log.setLevel(logging.INFO)
    log.addHandler(terminal := logging.StreamHandler())
    terminal.setLevel(logging.ERROR)
    try:
        log.addHandler(logging.FileHandler(path, "w", "utf-8", errors="backslashreplace"))
    except OSError as error:
        raise cannot_write(path, error) from None
    finally:
        for handler in log.handlers:
            handler.setFormatter(Lines())
    warnings.simplefilter("always", AccuracyWarning)
    warnings.showwarning = lambda message, kind, *_: log.log(
        logging.WARNING if kind is AccuracyWarning else logging.INFO, "%s", message
    )


def main(function: str, log_path: str, *outputs: str) -> int:
    start = time.monotonic()
    try:
        open_log(Path(log_path))
        gc.disable()  # While pandas or matplotlib loads, collecting only costs time.
        job = pkgutil.resolve_name(f"hirota.pipeline.jobs.{function.replace('.', ':')}")
        gc.freeze()
        gc.enable()
        job([Path(output) for output in outputs], **json.load(sys.stdin))
    except HirotaError as error:
        log.error("%s: %s", outputs[0], error)
    except MemoryError:
        log.error("%s: out of memory. Use fewer points, or fewer jobs at once.", outputs[0])
    except KeyboardInterrupt:
        log.info("Interrupted.")
    else:
        log.info("Wrote %s in %.2f s.", ", ".join(outputs), time.monotonic() - start)
        return 0
    return 1


if __name__ == "__main__":
    os._exit(main(*sys.argv[1:]))  # All is on disk, and taking the libraries down takes time.
