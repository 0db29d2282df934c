"""`hirota run`: Snakemake, on the workflow that came with the package."""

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
from urllib.parse import quote

from tqdm import tqdm

from hirota.pipeline.closing import closing_lines
from hirota.pipeline.folder import require_writable
from hirota.pipeline.places import ROOT

TARGET = re.compile(r"all|audit|(tables|figures|results|docs)/.*")
PARALLEL = re.compile(r"-[a-zA-Z]*[jc]|-e|--(jobs|cores|profile|executor)\b")
# Options that ask for Snakemake's own account, which is then not hidden.
TELLING = re.compile(r"-[a-zA-Z]*[np]\w*$|--(dry-?run|printshellcmds|verbose|debug)")
PROGRESS = re.compile(r"(\d+) of (\d+) steps \(.*\) done")
SLURM = "workflow/profiles/slurm"


def take_config(arguments: list[str]) -> str | None:
    """Remove the config from among Snakemake's arguments: the first word, or any YAML file."""
    for i, (before, word) in enumerate(zip(["", *arguments], arguments, strict=False)):
        if (
            word.startswith("-")
            or ("=" in word and i)
            or before.startswith(("--configfile", "--profile"))
        ):
            continue
        if word.lower().endswith((".yaml", ".yml")) or (i == 0 and not TARGET.fullmatch(word)):
            return arguments.pop(i)
    return None


def command_line(directory: Path, arguments: list[str]) -> list[str]:
    rest = [
        part
        for word in arguments
        for part in (word.split("=", 1) if word.startswith(("--profile=", "--config=")) else [word])
    ]
    config = take_config(rest)
    for i, word in enumerate(rest[1:], 1):
        if rest[i - 1] == "--profile" and word in ("slurm", SLURM) and not Path(word).exists():
            rest[i] = str(ROOT / SLURM)
    if config is not None:
        # Snakemake would read the path as YAML, and hand it to a cluster's shell.
        setting = f"study={quote(os.fsencode(Path(config).absolute()))}"
        if not {"--config", "-C"} & set(rest):
            rest.append("--config")
        rest.insert(max(i for i, word in enumerate(rest, 1) if word in ("--config", "-C")), setting)
    if not any(map(PARALLEL.match, rest)) and "SNAKEMAKE_PROFILE" not in os.environ:
        rest += ["--cores", "all"]
    places = ["--snakefile", str(ROOT / "Snakefile"), "--directory", str(directory.absolute())]
    return [sys.executable, "-P", "-m", "snakemake", *places, *rest]


def followed(process: subprocess.Popen[bytes], log: IO[str]) -> Iterator[str]:
    """The lines that the process writes, until it ends."""
    while True:
        ended = process.poll() is not None
        yield from log.readlines()
        if ended:
            return
        with suppress(subprocess.TimeoutExpired):
            process.wait(0.1)


def execute(command: list[str]) -> tuple[int, list[str]]:
    """Snakemake's exit status and its messages, with a bar or a line in place of those meanwhile.

    They go through a file and not a pipe, so that Snakemake comes to no harm if this process dies.
    """
    lines, told = [], time.monotonic()
    with (
        tempfile.NamedTemporaryFile("r", encoding="utf-8", errors="replace") as log,
        Path(log.name).open("ab") as stream,
        subprocess.Popen(command, stderr=stream) as process,
        tqdm(desc="jobs", unit="job", leave=False, disable=None) as bar,
    ):
        signal.signal(signal.SIGINT, lambda *_: None)  # The terminal sends it to Snakemake too.
        signal.signal(signal.SIGTERM, lambda number, _: process.send_signal(number))
        for line in followed(process, log):
            lines.append(line.rstrip("\n"))
            if count := PROGRESS.search(line):
                done, bar.total = map(int, count.groups())
                bar.update(done - bar.n)
                if bar.disable and time.monotonic() > told + 5:
                    print(f"{done} of {bar.total} jobs are done.", file=sys.stderr)
                    told = time.monotonic()
    return process.returncode, lines


def run(directory: Path, full_output: bool, arguments: list[str]) -> int:
    require_writable([directory / "results"])
    command, start = command_line(directory, arguments), time.time() - 1
    if full_output or any(map(TELLING.match, arguments)):
        os.execv(sys.executable, command)
    status, lines = execute(command)

    def place(*starts: str) -> int:
        """The number of the first line that starts so, or 0."""
        return next((i for i, line in enumerate(lines, 1) if line.startswith(starts)), 0)

    errors = [line for line in lines if line.startswith("error: ")]
    if not place("Job stats:", "Nothing to be done") or (errors and place("WorkflowError in")):
        print(*(errors or lines[place("Building DAG") :]), sep="\n", file=sys.stderr)
        return status  # No job was run.
    for line in closing_lines(["table", "note", "warning", "summary"], start, directory):
        print(line)
    if status:
        hint = "Snakemake stopped. Run again to go on, with --full-output to see all that it says."
        sys.stdout.flush()
        print(*dict.fromkeys(errors) or [*lines[-12:], hint], sep="\n", file=sys.stderr)
    else:
        tables, figures, runs = (directory / name for name in ("tables", "figures", "results/runs"))
        print(f"The tables are in {tables}/, the figures in {figures}/, and the runs in {runs}/.")
    return status
