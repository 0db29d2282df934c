"""The audit's jobs that show: its figures, and the replication report."""

from pathlib import Path

import pandas as pd

from hirota.report.page import page
from hirota.storage.atomic import write_text


def read(paths: list[str]) -> dict[str, pd.DataFrame]:
    return {Path(path).stem: pd.read_csv(path) for path in paths}


def figure(outputs: list[Path], tables: list[str]) -> None:
    from hirota.report import figures

    getattr(figures, outputs[0].stem)(outputs, **read(tables))


def replication(outputs: list[Path], tables: list[str], runs: list[str]) -> None:
    write_text(outputs[0], page(read(tables), pd.concat(read(runs).values())))
