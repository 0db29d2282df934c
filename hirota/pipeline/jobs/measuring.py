"""The job that measures the audit's evidence. It loads none of the code that shows results."""

from pathlib import Path

from hirota.audit.topics import BY_NAME
from hirota.pipeline.jobs.kinds import Evidence
from hirota.storage.atomic import write_text


def measure(outputs: list[Path], job: Evidence) -> None:
    """One part of a topic's evidence, with all its digits."""
    rows = BY_NAME[job.topic].measure(job.part)
    write_text(outputs[0], rows.to_csv(index=False, lineterminator="\n"))
