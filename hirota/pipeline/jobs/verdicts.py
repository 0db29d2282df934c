"""These fail the workflow. They are jobs of their own, since a failed job's outputs are deleted."""

import csv
import logging
from pathlib import Path

from hirota.errors import HirotaError
from hirota.pipeline.jobs.kinds import AuditVerdict, Verdict
from hirota.storage.atomic import write_text

COMPARISON, CLAIMS = Path("tables/comparison.csv"), Path("tables/claims.csv")


def _failing(table: Path, sentence: str) -> list[str]:
    with table.open(encoding="utf-8", newline="") as stream:
        return [sentence.format_map(r) for r in csv.DictReader(stream) if r["verdict"] == "FAILS"]


def comparison(outputs: list[Path], job: Verdict | None = None) -> None:
    sentence = (
        "Table {table}, {experiment}, nu = {nu}: the {quantity} is {computed} and the paper "
        "prints {printed}, outside its regression bound ({tolerance})."
    )
    if failures := _failing(COMPARISON, sentence):
        raise HirotaError(" ".join([*failures, "Undo any change to the scheme."]))
    write_text(outputs[0], f"Every comparable value in {COMPARISON} is within its bound.\n")


def claims(outputs: list[Path], job: AuditVerdict) -> None:
    if failures := _failing(CLAIMS, "{claim}: {evidence}"):
        raise HirotaError(" ".join([*failures, f"{CLAIMS} has the criteria."]))
    write_text(outputs[0], text := f"No claim in {CLAIMS} fails its test.\n")
    logging.getLogger("hirota").info("summary: %s", text)
