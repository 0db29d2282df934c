"""The jobs that make tables."""

import logging
from pathlib import Path

from hirota.analysis import comparison
from hirota.analysis.rates import rate_table
from hirota.pipeline.jobs.gathering import Block, gather
from hirota.pipeline.places import PAPER
from hirota.rendering import latex, plain
from hirota.storage.atomic import write_text

log = logging.getLogger("hirota")


def table(outputs: list[Path], blocks: list[Block], caption: str | None) -> None:
    rows, problems = gather(blocks)
    cells = plain.formatted(frame := rate_table(rows))
    texts = (
        latex.fragment(frame, problems, caption),
        plain.csv(cells),
        plain.html(cells, caption or outputs[0].stem),
    )
    for path, text in zip(outputs, texts, strict=True):
        write_text(path, text)
    for row in rows:
        if "reference" in row.flags.split():  # The solves could not know of this one.
            log.warning("%s, nu = %d: %s", row.experiment, row.nu, row.warnings)


def compare(outputs: list[Path], blocks: list[Block]) -> None:
    errors = {(row.experiment, row.nu): row.max_error for row in gather(blocks)[0]}
    frame = comparison.compare(comparison.read_printed(PAPER / "printed.csv"), errors)
    summary, cells = comparison.summary(frame), plain.formatted(plain.comparison_text(frame))
    texts = plain.csv(cells), plain.comparison_page(frame, summary), plain.html(cells, summary)
    for path, text in zip(outputs, texts, strict=True):
        write_text(path, text)
    log.info("summary: Against the paper: %s", summary)
