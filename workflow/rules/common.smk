# Every job is one command, `python -m hirota.pipeline SPEC OUTPUT...`. Its spec is a small JSON file
# in results/specs/ that says what it does. `prepare` checks the config and writes the specs.

import re
import sys
import time

from hirota.errors import HirotaError
from hirota.pipeline import folder
from hirota.pipeline.closing import closing_lines
from hirota.pipeline.outline import command, prepare


def plainly(function, *arguments):
    """Report a mistake of the user's with no traceback."""
    try:
        return function(*arguments)
    except HirotaError as error:
        message = f"error: {error}"
    raise WorkflowError(message)


STARTED = time.time() - 1
STUDY = plainly(prepare, config)


def one_of(names):
    """A wildcard constraint. A file that the config does not ask for has no rule."""
    return "|".join(map(re.escape, names)) or "(?!)"


def runs_of(series):
    """The fan-out: a run for each series and each of its ν, and a reference if it needs one."""
    runs = []
    for name in series:
        runs += expand("results/runs/{series}/nu{nu}.npz", series=name, nu=STUDY.nu[name])
        if name in STUDY.references:
            runs += expand("results/runs/{series}/reference.npz", series=STUDY.references[name])
    return runs


def request(wildcards):
    """What a run or a part of the audit asks of a cluster."""
    if "series" not in wildcards.keys():
        return STUDY.request("audit")
    run = f"nu{wildcards.nu}" if "nu" in wildcards.keys() else "reference"
    return STUDY.request(f"runs/{wildcards.series}/{run}")


def batch(wildcards):
    return request(wildcards).group


def longest_first(wildcards):
    return request(wildcards).seconds


def minutes(wildcards, attempt):
    return request(wildcards).minutes(attempt)


def megabytes(wildcards, attempt):
    return request(wildcards).megabytes(attempt)


def begin():
    plainly(folder.claim)


def end(success):
    if success:
        folder.tidy()
    for line in closing_lines(["note", "warning", "summary", "error"], STARTED):
        print(line, file=sys.stderr)
    folder.release()
