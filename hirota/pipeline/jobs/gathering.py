"""Stored runs, read only if they are the ones that the spec asks for."""

from pathlib import Path
from typing import Any

from hirota.analysis.series import Series, measure
from hirota.errors import InputError
from hirota.storage.archive import REMAKE
from hirota.storage.run import Run, load
from hirota.study.layout import Layout


def verified(path: str, fingerprint: str) -> Run:
    run = load(Path(path))
    if run.job.get("fingerprint") != fingerprint:
        raise InputError(f"{path} is a run of another problem, grid or code version. {REMAKE}")
    return run


def gather(
    runs: dict[str, Any], reference: dict[str, str] | None, layout: dict[str, Any]
) -> Series:
    stored = ((int(nu), verified(**run)) for nu, run in runs.items())
    return measure(stored, verified(**reference) if reference else None, Layout(**layout))
