# Every job is one command, `python -m hirota.pipeline SPEC OUTPUT...`. Its spec is a small JSON file
# in results/specs/ that says what it does. `prepare` checks the config and writes the specs.

import re
import shutil

from hirota.errors import HirotaError
from hirota.pipeline.folder.dates import OUTDATED
from hirota.pipeline.places import ROOT
from hirota.pipeline.session import prepare


def plainly(function, *arguments):
    """Report a mistake of the user's with no traceback."""
    try:
        return function(*arguments)
    except HirotaError as error:
        message = f"error: {error}"
    raise WorkflowError(message)


# Snakemake does not document where it keeps the paths that were given to --configfile.
SESSION = plainly(prepare, config, getattr(workflow, "configfiles", []))
STUDY = SESSION.outline


def unless_current(output):
    """An input that reruns the job unless its outputs are those of this config and this code."""

    def outdated(wildcards):
        path = output.format(**wildcards)
        if path not in STUDY.orders:
            return f"a config that asks for {path}"  # Snakemake reports this input as missing.
        return ancient(str(OUTDATED)) if STUDY.orders[path].current else str(OUTDATED)

    return outdated


def labelled(output, kind, name):
    """An item's labels in the report. Asking for them refuses an item of another config."""

    def labels(wildcards):
        plainly(SESSION.require_current, output.format(**wildcards))
        return {kind: name.format(**wildcards)}

    return labels


def command(wildcards, output):
    return STUDY.command(output[0])


def environment(wildcards):
    """For `--sdm conda`. With an environment, --archive would fail where there is no conda."""
    if not shutil.which("conda"):
        return None
    path = str(ROOT / "workflow/envs/hirota.yaml")
    return re.sub("[{}]", r"\g<0>\g<0>", path)  # A single brace would begin a wildcard.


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
        return STUDY.requests["audit"]
    run = f"nu{wildcards.nu}" if "nu" in wildcards.keys() else "reference"
    return STUDY.requests[f"runs/{wildcards.series}/{run}"]


def batch(wildcards):
    return request(wildcards).group


def longest_first(wildcards):
    return request(wildcards).seconds


def minutes(wildcards, attempt):
    return request(wildcards).minutes(attempt)


def megabytes(wildcards, attempt):
    return request(wildcards).megabytes(attempt)
