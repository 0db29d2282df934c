"""`hirota run`: Snakemake, on the workflow that came with the package."""

import json
import os
import re
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import IO

from tqdm import tqdm

from hirota.errors import InputError
from hirota.pipeline.closing import ENDING_FILE, Ending, Label
from hirota.pipeline.folder.lock import unlock
from hirota.pipeline.folder.upkeep import require_writable
from hirota.pipeline.invocation import command_line

# Options that ask for Snakemake's own account, which is then not hidden.
TELLING = re.compile(r"-[a-zA-Z]*[np]\w*$|--(dry-?run|printshellcmds|verbose|debug)")
PROGRESS = re.compile(r"(\d+) of (\d+) steps \(.*\) done")
SECONDS_BETWEEN_LINES = 5  # Of progress, where there is no terminal for a bar.
MOST_NAMED = 3
SHOWN = (Label.TABLE, Label.NOTE, Label.WARNING, Label.SUMMARY)


def run(directory: Path, full_output: bool, arguments: list[str]) -> int:
    """Run the workflow, and end with its results or its errors. The status is Snakemake's."""
    if not {"--touch", "-t"}.isdisjoint(arguments):
        raise InputError("--touch cannot make a result current, since dates do not count. Drop it.")
    require_writable([directory / "results"])
    if "--unlock" in arguments:
        unlock(directory)
    command = command_line(directory, arguments)
    if full_output or any(TELLING.match(word) for word in arguments):
        os.execv(sys.executable, command)
    with tempfile.NamedTemporaryFile("r") as reply:
        status, lines = _execute(command, os.environ | {ENDING_FILE: reply.name})
        ending = Ending(**json.loads(reply.read() or "{}"))

    unindented = map(str.lstrip, lines)
    errors = list(dict.fromkeys(line for line in unindented if line.startswith("error: ")))
    planned = _after(lines, "Job stats:", "Nothing to be done")
    refused = errors and _after(lines, "WorkflowError in")
    if refused or not planned:  # No job was run.
        print(*(errors or lines[_after(lines, "Building DAG") :]), sep="\n", file=sys.stderr)
        return status
    for line in ending.lines(SHOWN, directory):
        print(line)
    if status:
        hint = "Snakemake stopped. Run again to go on, with --full-output to see all that it says."
        sys.stdout.flush()
        print(*(errors or [*lines[-12:], hint]), sep="\n", file=sys.stderr)
    else:
        _say_where(directory, ending.left_over(directory))
    return status


def _say_where(directory: Path, left_over: list[str]) -> None:
    print(
        f"The tables are in {directory / 'tables'}/, the figures in {directory / 'figures'}/, "
        f"and the runs in {directory / 'results/runs'}/."
    )
    if left_over:
        more = f", and {len(left_over) - MOST_NAMED} more" if len(left_over) > MOST_NAMED else ""
        print(
            "warning: these were not asked for, and are still the results of another config or of "
            f"other code: {', '.join(left_over[:MOST_NAMED])}{more}. Run the whole study to remake "
            "them."
        )


def _after(lines: list[str], *starts: str) -> int:
    """The index of the line after the first that starts so, or 0 if none does."""
    for index, line in enumerate(lines):
        if line.startswith(starts):
            return index + 1
    return 0


def _execute(command: list[str], environment: dict[str, str]) -> tuple[int, list[str]]:
    """Snakemake's exit status and its messages, with a bar or a line in place of those meanwhile.

    They go through a file and not a pipe, so that Snakemake comes to no harm if this process dies.
    """
    lines = []
    told = time.monotonic()
    with (
        tempfile.NamedTemporaryFile("r", encoding="utf-8", errors="replace") as log,
        Path(log.name).open("ab") as stream,
        subprocess.Popen(command, stderr=stream, env=environment) as process,
        tqdm(desc="jobs", unit="job", leave=False, disable=None) as bar,
    ):
        signal.signal(signal.SIGINT, lambda *_: None)  # The terminal sends it to Snakemake too.
        signal.signal(signal.SIGTERM, lambda number, _: process.send_signal(number))
        for line in _followed(process, log):
            lines.append(line.rstrip("\n"))
            count = PROGRESS.search(line)
            if not count:
                continue
            done = int(count[1])
            bar.total = int(count[2])
            bar.update(done - bar.n)
            if bar.disable and time.monotonic() > told + SECONDS_BETWEEN_LINES:
                print(f"{done} of {bar.total} jobs are done.", file=sys.stderr)
                told = time.monotonic()
    return process.returncode, lines


def _followed(process: subprocess.Popen[bytes], log: IO[str]) -> Iterator[str]:
    """The lines that the process writes, until it ends."""
    while True:
        ended = process.poll() is not None
        yield from log.readlines()
        if ended:
            return
        with suppress(subprocess.TimeoutExpired):
            process.wait(0.1)
