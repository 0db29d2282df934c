"""Runs one job: `python -m hirota.pipeline SPEC OUTPUT... --log FILE`.

A line of the log that starts with "warning:", "error:", "note:", "summary:" or "table:" is
repeated when the workflow ends.
"""

import argparse
import json
import logging
import pkgutil
import time
import warnings
from pathlib import Path

from hirota.errors import AccuracyWarning, HirotaError
from hirota.pipeline.specs import receipt, write_json
from hirota.storage.atomic import cannot_write

log = logging.getLogger("hirota")


class Lines(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        label = f"{record.levelname.lower()}: " if record.levelno > logging.INFO else ""
        return label + "\t".join(record.getMessage().splitlines())


def open_log(path: Path | None, output: Path) -> None:
    logging.raiseExceptions = False  # On a full disk the output's own error says more.
    log.setLevel(logging.INFO)
    log.addHandler(terminal := logging.StreamHandler())
    terminal.setFormatter(Lines())
    if path:
        terminal.setLevel(logging.ERROR)
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            log.addHandler(
                file := logging.FileHandler(path, "w", "utf-8", errors="backslashreplace")
            )
        except OSError as error:
            raise cannot_write(path, error) from None
        file.setFormatter(Lines())
    warnings.simplefilter("always", AccuracyWarning)
    warnings.showwarning = lambda message, kind, *_: log.log(
        logging.WARNING if kind is AccuracyWarning else logging.INFO, "%s: %s", output, message
    )


def main() -> int:
    parser = argparse.ArgumentParser("python -m hirota.pipeline", description="Run one job.")
    parser.add_argument("spec", type=Path, help="a file in results/specs/")
    parser.add_argument("outputs", type=Path, nargs="+")
    parser.add_argument("--log", type=Path, help="default: the terminal")
    given, start = parser.parse_args(), time.monotonic()
    try:
        open_log(given.log, given.outputs[0])
        spec, outputs = json.loads(given.spec.read_bytes()), list(map(str, given.outputs))
        job = pkgutil.resolve_name(f"hirota.pipeline.jobs.{spec['job'].replace('.', ':')}")
        if spec["job"].startswith("solving."):
            job(given.outputs, spec["fingerprint"], **spec["task"], **spec["options"])
        else:
            job(given.outputs, **spec["task"])
            write_json(given.spec.with_suffix(".made"), receipt(spec["fingerprint"], outputs))
    except (HirotaError, OSError) as error:
        log.error("%s: %s", given.outputs[0], error)
    except MemoryError:
        log.error("%s: out of memory. Use fewer points, or fewer jobs at once.", given.outputs[0])
    except KeyboardInterrupt:
        log.info("Interrupted.")
    else:
        log.info("Finished the spec %s in %.2f s.", spec["fingerprint"], time.monotonic() - start)
        return 0
    return 1


if __name__ == "__main__":
    raise SystemExit(main())
