"""Runs one job, and keeps its log.

A line of the log that starts with "warning:", "error:", "note:", "summary:" or "table:" is
repeated when the workflow ends. The first line names the attempt, and the last the spec.
"""

import argparse
import logging
import os
import pkgutil
import time
import traceback
import warnings
from collections.abc import Callable
from pathlib import Path

from hirota.errors import AccuracyWarning, HirotaError
from hirota.pipeline.folder.attempt import current_attempt
from hirota.pipeline.jobs.kinds import KINDS
from hirota.pipeline.specs import read_spec
from hirota.storage.atomic import cannot_write

log = logging.getLogger("hirota")


class Lines(logging.Formatter):
    """A message is one line, with tabs for its line breaks."""

    def format(self, record: logging.LogRecord) -> str:
        line = "\t".join(record.getMessage().splitlines())
        if record.levelno > logging.INFO:
            return f"{record.levelname.lower()}: {line}"
        return line


def open_log(path: Path | None) -> None:
    """Log to the terminal or, if there is a file, only the errors to the terminal too."""
    logging.raiseExceptions = False  # On a full disk the output's own error says more.
    log.setLevel(logging.INFO)
    terminal = logging.StreamHandler()
    terminal.setFormatter(Lines())
    log.addHandler(terminal)
    if path is None:
        return
    terminal.setLevel(logging.ERROR)
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        file = logging.FileHandler(path, "w", "utf-8", errors="backslashreplace")
    except OSError as error:
        raise cannot_write(path, error) from None
    file.setFormatter(Lines())
    log.addHandler(file)


def log_warnings(output: Path) -> None:
    """Send Python's warnings to the log. Only our own are repeated when the workflow ends."""

    def show(message: Warning | str, category: type[Warning], *_: object, **__: object) -> None:
        level = logging.WARNING if category is AccuracyWarning else logging.INFO
        log.log(level, "%s: %s", output, message)

    warnings.simplefilter("always", AccuracyWarning)
    warnings.showwarning = show


def run_job(spec_file: Path, outputs: list[Path], on_loaded: Callable[[], None]) -> None:
    """Do what the spec says, and leave the receipt. `on_loaded` is called after the imports."""
    start = time.monotonic()
    attempt = current_attempt()
    log.info("Started %s%s.", spec_file, f" in the attempt {attempt.name}" if attempt else "")
    # Figures go to files. A notebook's back end, which it sets here, may not even be installed.
    os.environ.pop("MPLBACKEND", None)
    spec = read_spec(spec_file)
    function = pkgutil.resolve_name(f"hirota.pipeline.jobs.{KINDS[type(spec.job)].function}")
    on_loaded()
    function(outputs, spec.job)
    spec.write_receipt(outputs)
    log.info("Finished the spec %s in %.2f s.", spec.fingerprint, time.monotonic() - start)


def main(on_loaded: Callable[[], None]) -> int:
    """The exit status. However the job fails, its log says why."""
    parser = argparse.ArgumentParser("python -m hirota.pipeline", description="Run one job.")
    parser.add_argument("spec", type=Path, help="a file in results/specs/")
    parser.add_argument("outputs", type=Path, nargs="+")
    parser.add_argument("--log", type=Path, help="default: the terminal")
    given = parser.parse_args()
    output = given.outputs[0]
    try:
        open_log(given.log)
        log_warnings(output)
        run_job(given.spec, given.outputs, on_loaded)
    except (HirotaError, OSError) as error:
        log.error("%s: %s", output, error)
    except MemoryError:
        log.error("%s: out of memory. Use fewer points, or fewer jobs at once.", output)
    except KeyboardInterrupt:
        log.info("Interrupted.")
    except BaseException as error:
        for line in traceback.format_exc().splitlines():
            log.info("  %s", line)
        where = f" Details are in {given.log}." if given.log else ""
        log.error("%s: unexpected %s: %s%s", output, type(error).__name__, error, where)
    else:
        return 0
    return 1
