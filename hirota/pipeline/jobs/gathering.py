"""Stored runs, read only if they are the ones that the config asks for."""

from pathlib import Path
from typing import Any, NotRequired, TypedDict

from hirota.analysis.measure import Measured, measure
from hirota.errors import InputError
from hirota.storage.archive import REMAKE
from hirota.storage.run import Run, load


class Block(TypedDict):
    """An experiment's files, each with the fingerprint that it must have."""

    runs: list[tuple[str, str]]
    reference: NotRequired[tuple[str, str]]


def verified(path: str, fingerprint: str) -> Run:
    run = load(Path(path))
    if run.job.get("fingerprint") != fingerprint:
        raise InputError(f"{path} is a run of another problem, grid or code version. {REMAKE}")
    return run


def gather(blocks: list[Block]) -> tuple[list[Measured], dict[str, dict[str, Any]]]:
    """A row for each run, and each experiment's problem."""
    rows, problems = [], {}
    for block in blocks:
        reference = verified(*block["reference"]) if "reference" in block else None
        for file in block["runs"]:
            rows.append(row := measure(run := verified(*file), reference))
            problems[row.experiment] = run.problem
    return rows, problems
