"""Lets Snakemake's Slurm plugin learn of the end of every job.

The plugin waits for ever on a job that `squeue` has forgotten, or that `sacct` calls "CANCELLED by
<uid>". So while a workflow runs, this script stands in for three of Slurm's commands. `sbatch`
records each job, and has it leave a mark if it succeeds. The other two answer the plugin's query
with the queue's state of each recorded job or, once the queue has forgotten it, by that mark.
"""

import argparse
import os
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

COMMANDS = ("sbatch", "squeue", "sacct")
SQUEUE_FORMAT = "--format=%i|%T"
SACCT_FORMAT = "--format=JobIdRaw,State"


def stand_in(folder: Path) -> None:
    """Put the stand-ins first on the PATH, with their records in this folder, if there is Slurm."""
    if not shutil.which("sbatch") or not shutil.which("squeue"):
        return
    folder.mkdir()
    start = shlex.join([sys.executable, "-P", __file__, str(folder), os.environ["PATH"]])
    for command in filter(shutil.which, COMMANDS):
        script = folder / command
        script.write_bytes(os.fsencode(f'#!/bin/sh\nexec {start} {command} "$@"\n'))
        script.chmod(0o755)
    os.environ["PATH"] = f"{folder}{os.pathsep}{os.environ['PATH']}"


def step_aside(folder: Path) -> None:
    """Take the stand-ins off the PATH."""
    if "PATH" in os.environ:
        os.environ["PATH"] = os.environ["PATH"].removeprefix(f"{folder}{os.pathsep}")


def submit(folder: Path, command: list[str]) -> int:
    """Run `sbatch`, and record the job unless it is an array or goes to another cluster."""
    mark = f" && touch {shlex.quote(str(folder))}/$SLURM_JOB_ID.succeeded"
    marking = [word + mark if word.startswith("--wrap=") else word for word in command]
    answer = subprocess.run(marking, stdout=subprocess.PIPE, text=True)
    is_array = any(word.startswith("--array") for word in command)
    for line in answer.stdout.splitlines():
        if line.strip().isdigit() and not is_array:
            (folder / f"{line.strip()}.submitted").touch()
    print(answer.stdout, end="")
    return answer.returncode


def report(folder: Path, command: list[str]) -> int:
    """Print a line `job|state` for each job."""
    submitted = [path.stem for path in folder.glob("*.submitted")]
    name = command[command.index("--name") + 1]
    queued = _states(["squeue", "--all", "--states=all", "--noheader", SQUEUE_FORMAT, "-n", name])
    states = _states(command) if command[0] == "sacct" else queued
    states = dict(states or {})  # A query that failed says nothing, and is made again later.
    if queued is not None:
        for job in submitted:
            succeeded = (folder / f"{job}.succeeded").exists()
            states[job] = queued.get(job, "COMPLETED" if succeeded else "FAILED")
    for job, state in states.items():
        print(f"{job}|{state}")
    return 0


def _states(command: list[str]) -> dict[str, str] | None:
    """The first word of each job's state, or None if the command fails."""
    answer = subprocess.run(command, stdout=subprocess.PIPE, text=True)
    if answer.returncode:
        return None
    states = {}
    for line in answer.stdout.splitlines():
        job, _, state = line.strip().partition("|")
        states[job] = state.partition(" ")[0]
    return states


def main() -> int:
    """Any call but the plugin's goes straight to Slurm."""
    parser = argparse.ArgumentParser()
    parser.add_argument("folder", type=Path)
    parser.add_argument("path", help="the PATH with Slurm's own commands")
    parser.add_argument("command", nargs=argparse.REMAINDER)
    given = parser.parse_args()
    command = given.command
    os.environ["PATH"] = given.path
    if command[0] == "sbatch" and "--parsable" in command:
        return submit(given.folder, command)
    if "--name" in command and (SQUEUE_FORMAT in command or SACCT_FORMAT in command):
        return report(given.folder, command)
    return subprocess.run(command).returncode


if __name__ == "__main__":
    raise SystemExit(main())
