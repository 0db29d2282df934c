"""The audit's jobs: evidence, each topic's table, the verdicts, the figures and the report."""

import importlib
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import pandas as pd

from hirota.audit import FIGURES, TOPICS
from hirota.audit.claims import claims_table
from hirota.rendering.tables import plain
from hirota.storage.atomic import write_text

SHOWN = "%.5g"  # Few enough digits to be the same on every machine.


def _module(name: str) -> Any:
    return importlib.import_module(f"hirota.{name}")


def _evidence(topic: str) -> pd.DataFrame:
    parts = (pd.read_csv(f"results/audit/{topic}/{part}.csv") for part in TOPICS[topic])
    return pd.concat(parts, ignore_index=True)


def _tables(topics: Iterable[str]) -> dict[str, pd.DataFrame]:
    return {topic: pd.read_csv(f"tables/audit/{topic}.csv") for topic in topics}


def measure(outputs: list[Path], topic: str, part: str) -> None:
    rows = _module(f"audit.topics.{topic}").measure(part)
    write_text(outputs[0], plain.csv(pd.DataFrame(rows)))


def summarise(outputs: list[Path], topic: str) -> None:
    table = (module := _module(f"audit.topics.{topic}")).summarise(_evidence(topic))
    cells = table.map(lambda cell: SHOWN % cell if isinstance(cell, float) else str(cell))
    cells = cells.where(table.notna(), "")
    write_text(outputs[0], plain.csv(cells))
    write_text(outputs[1], plain.html(cells, module.__doc__.split("\n")[0]))


def judge(outputs: list[Path]) -> None:
    claims = claims_table(_tables(TOPICS))
    write_text(outputs[0], plain.csv(claims))
    write_text(outputs[1], plain.html(claims, "The paper's claims, and our own findings"))


def figure(outputs: list[Path], picture: str) -> None:
    getattr(_module("audit.report.figures"), picture)(outputs, **_tables(FIGURES[picture]))


def replication(outputs: list[Path]) -> None:
    tables = _tables(TOPICS) | {"claims": pd.read_csv("tables/claims.csv")}
    write_text(outputs[0], _module("audit.report.page").page(tables, _evidence("h1")))
