"""Fails the workflow. It is a job of its own, since a failed job's outputs are deleted."""

import csv
import logging
from pathlib import Path

from hirota.errors import HirotaError
from hirota.storage.atomic import write_text


def _failing(path: str) -> list[dict[str, str]]:
    with Path(path).open(encoding="utf-8", newline="") as stream:
        return [row for row in csv.DictReader(stream) if row["verdict"] == "FAILS"]


def comparison(outputs: list[Path], table: str) -> None:
    failures = [
        "Table {table}, {experiment}, nu = {nu}: the {quantity} is {computed} and the paper "
        "prints {printed}, outside its tolerance ({tolerance}).".format_map(row)
        for row in _failing(table)
    ]
    if failures:
        raise HirotaError(" ".join([*failures, "Undo any change to the scheme."]))
    write_text(outputs[0], f"Every comparable value in {table} is within its tolerance.\n")


def claims(outputs: list[Path], table: str) -> None:
    failures = ["{claim}: {evidence}".format_map(row) for row in _failing(table)]
    if failures:
        raise HirotaError(" ".join([*failures, f"{table} has the criteria."]))
    write_text(outputs[0], text := f"Every claim in {table} is confirmed.\n")
    logging.getLogger("hirota").info("summary: %s", text)
