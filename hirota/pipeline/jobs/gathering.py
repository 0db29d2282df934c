"""Stored runs, read only if they are the ones that the spec asks for."""

from hirota.analysis.series import Series, measure
from hirota.errors import InputError
from hirota.pipeline.jobs.kinds import Stored, StoredSeries
from hirota.storage.archive import REMAKE
from hirota.storage.run import Run, load


def verified(stored: Stored) -> Run:
    """The run in the file, if it has the fingerprint."""
    run = load(stored.path)
    if run.job.get("fingerprint") != stored.fingerprint:
        raise InputError(
            f"{stored.path} is a run of another problem, grid or code version. {REMAKE}"
        )
    return run


def gather(series: StoredSeries) -> Series:
    """The errors of a series. Its runs are read one at a time."""
    runs = ((nu, verified(stored)) for nu, stored in series.runs.items())
    reference = verified(series.reference) if series.reference else None
    return measure(runs, reference, series.layout)
