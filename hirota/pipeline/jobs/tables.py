"""The jobs that make tables."""

import logging
from pathlib import Path
from typing import Any

from hirota.analysis.table import rate_table
from hirota.paper import PRINTED
from hirota.pipeline.jobs.gathering import gather
from hirota.rendering.tables import latex, plain
from hirota.storage.atomic import write_text

log = logging.getLogger("hirota")


def table(
    outputs: list[Path], series: list[dict[str, Any]], caption: str | None, style: str
) -> None:
    measured = [gather(**each) for each in series]
    cells = plain.formatted(rate_table(measured))
    title = caption or outputs[0].stem
    texts = latex.fragment(measured, caption, style), plain.csv(cells), plain.html(cells, title)
    for path, text in zip(outputs, texts, strict=True):
        write_text(path, text)
    log.info("table: %s\n%s\n\n", outputs[0], plain.terminal(measured))
    for each, given in zip(measured, series, strict=True):
        for row, run in zip(each.rows, given["runs"].values(), strict=True):
            for message in row.warnings.values():  # The closing lines drop those that a run gave.
                log.warning("%s: %s", run["path"], message)


def compare(outputs: list[Path], series: list[dict[str, Any]]) -> None:
    from hirota.analysis import comparison  # Only this job needs pandas.
    from hirota.rendering.tables.comparison import comparison_page, comparison_text

    measured = [gather(**each) for each in series]
    errors = {
        (each.experiment, row.nu): row.errors["max"] for each in measured for row in each.rows
    }
    frame = comparison.compare(comparison.read_printed(PRINTED), errors)
    summary, cells = comparison.summary(frame), plain.formatted(comparison_text(frame))
    texts = plain.csv(cells), comparison_page(frame, summary), plain.html(cells, summary)
    for path, text in zip(outputs, texts, strict=True):
        write_text(path, text)
    log.info("summary: Against the paper: %s", summary)
