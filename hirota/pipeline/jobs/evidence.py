"""The audit's jobs that compute: evidence, each topic's table, and the verdicts."""

import importlib
from pathlib import Path
from typing import Any

import pandas as pd

from hirota.audit import TOPICS
from hirota.rendering import plain
from hirota.storage.atomic import write_text

SHOWN = "%.5g"  # Few enough digits to be the same on every machine.


def topic_module(name: str) -> Any:
    return importlib.import_module(f"hirota.audit.topics.{name}")


def measure(outputs: list[Path], topic: str, part: str) -> None:
    write_text(outputs[0], plain.csv(pd.DataFrame(topic_module(topic).measure(part))))


def summarise(outputs: list[Path], topic: str, parts: list[str]) -> None:
    table = topic_module(topic).summarise(pd.concat(map(pd.read_csv, parts), ignore_index=True))
    cells = table.map(lambda cell: SHOWN % cell if isinstance(cell, float) else str(cell))
    cells = cells.where(table.notna(), "")
    write_text(outputs[0], plain.csv(cells))
    write_text(outputs[1], plain.html(cells, topic_module(topic).__doc__.split("\n")[0]))


def judge(outputs: list[Path], tables: list[str]) -> None:
    claims = pd.DataFrame(
        {
            "claim": claim.claim,
            "verdict": claim.verdict,
            "evidence": claim.evidence,
            "criterion": claim.criterion,
            "table": table,
        }
        for topic, table in zip(TOPICS, tables, strict=True)
        for claim in topic_module(topic).judge(pd.read_csv(table))
    )
    write_text(outputs[0], plain.csv(claims))
    write_text(outputs[1], plain.html(claims, "The verdict on each claim"))
