"""The jobs that make tables."""

import logging
from pathlib import Path
from typing import Any

from hirota import paper
from hirota.analysis.comparison import compare as compare_values
from hirota.analysis.comparison import computed_errors, summary
from hirota.analysis.table import rate_table
from hirota.pipeline.jobs.gathering import gather
from hirota.rendering.tables import plain
from hirota.rendering.tables.comparison import comparison_page, csv_cells
from hirota.rendering.tables.latex.fragment import fragment
from hirota.storage.atomic import write_text
from hirota.study.layout import TableLayout
from hirota.study.published import PrintedValue, Publication

log = logging.getLogger("hirota")


def table(outputs: list[Path], series: list[dict[str, Any]], layout: dict[str, Any]) -> None:
    measured = [gather(**each) for each in series]
    frame = rate_table(measured)
    cells = plain.rate_cells(frame)
    title = layout["caption"] or outputs[0].stem
    texts = fragment(frame, TableLayout(**layout)), plain.csv(cells), plain.html(cells, title)
    for path, text in zip(outputs, texts, strict=True):
        write_text(path, text)
    log.info("table: %s\n%s\n\n", outputs[0], plain.terminal(frame))
    for each, given in zip(measured, series, strict=True):
        for row, run in zip(each.rows, given["runs"].values(), strict=True):
            for message in row.warnings.values():  # The closing lines drop those that a run gave.
                log.warning("%s: %s", run["path"], message)


def compare(
    outputs: list[Path],
    papers: dict[str, Any] | None,
    series: dict[str, Any],
    publications: list[dict[str, Any]],
) -> None:
    compared = []
    if papers is not None:
        # The paper prints the largest error in the max norm, whatever the config shows.
        measured = {
            name: gather(**e | {"layout": {"experiment": name}}) for name, e in papers.items()
        }
        printed = paper.publication()
        compared.append((printed, compare_values(printed, computed_errors(measured))))
    errors = computed_errors({name: gather(**each) for name, each in series.items()})
    for each in publications:
        printed = Publication(each["source"], tuple(PrintedValue(**v) for v in each["values"]))
        compared.append((printed, compare_values(printed, errors)))
    lines = [f"Against {printed.source}: {summary(printed, frame)}" for printed, frame in compared]
    cells = csv_cells(compared)
    texts = plain.csv(cells), comparison_page(compared), plain.html(cells, " ".join(lines))
    for path, text in zip(outputs, texts, strict=True):
        write_text(path, text)
    for line in lines:
        log.info("summary: %s", line)
