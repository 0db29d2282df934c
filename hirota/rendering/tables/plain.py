"""CSV, Markdown and HTML. Numbers keep only the digits that are the same on every machine."""

import csv as comma_separated
import io
import math
from collections.abc import Mapping, Sequence
from html import escape
from typing import Any

from hirota.analysis.series import Series
from hirota.numerics.norms import NORMS
from hirota.rendering.labels import yardstick

Columns = Any  # A DataFrame, or lists by name. Loading pandas would double a table's time.
FORMATS = {
    **{norm.error: ".6e" for norm in NORMS.values()},
    **{norm.rate: ".5f" for norm in NORMS.values()},
    "reference_error": ".1e",
    "relative_difference": ".1e",
}
CSS = """
body {font: 15px sans-serif; margin: 2em}
table {border-collapse: collapse; width: max-content}
tr:first-child {font-weight: bold}
td {padding: .3em .8em; max-width: 30em; text-align: left; border-bottom: 1px solid #ccc}
"""


def formatted(table: Columns, formats: Mapping[str, str] = FORMATS) -> dict[str, list[str]]:
    """Every cell as text, and a missing one as empty text."""

    def text(cell: object, spec: str) -> str:
        missing = not isinstance(cell, str) and str(cell) in ("None", "nan", "<NA>")
        return "" if missing else format(cell, spec)

    return {name: [text(cell, formats.get(name, "")) for cell in table[name]] for name in table}


def _rows(table: Columns, formats: Mapping[str, str] = {}) -> list[Sequence[str]]:
    return [list(table), *zip(*formatted(table, formats).values(), strict=True)]


def terminal(series: Sequence[Series]) -> str:
    """The errors in each series' own norm, with the kinds of their warnings."""
    lines = []
    for each in series:
        varied = [f"{key} = {value}" for key, value in each.varied.items()]
        against = yardstick(each) and f"at T, {yardstick(each)}"
        lines.append("  " + ", ".join(filter(None, [each.experiment, *varied, against])))
        lines.append(f"  {'nu':>8}{'N':>9}{'J':>9}{each.norm + ' error':>14}{'rate':>8}")
        for row, rate in zip(each.rows, each.rates(each.norm), strict=True):
            numbers = f"{row.nu:10}{row.steps:9}{row.points:9}{row.errors[each.norm]:14.5e}"
            shown = "" if math.isnan(rate) else f"{rate:.3f}"
            lines.append(f"{numbers}{shown:>8}  {' '.join(row.warnings)}".rstrip())
    return "\n".join(lines)


def csv(table: Columns) -> str:
    comma_separated.writer(text := io.StringIO(), lineterminator="\n").writerows(_rows(table))
    return text.getvalue()


def html(table: Columns, title: str) -> str:
    """A page of its own, for Snakemake's report."""
    head = f'<meta charset="utf-8"><title>{escape(title)}</title><style>{CSS}</style>'
    rows = ("".join(f"<td>{escape(cell)}</td>" for cell in row) for row in _rows(table))
    body = "".join(f"<tr>{row}</tr>\n" for row in rows)
    return f"<!DOCTYPE html>\n{head}\n<p>{escape(title)}</p>\n<table>\n{body}</table>\n"


def markdown(table: Columns, formats: Mapping[str, str] = FORMATS) -> str:
    names, *rows = _rows(table, formats)
    return "\n".join(
        "| " + " | ".join(cell.replace("|", r"\|") for cell in row) + " |"
        for row in (names, ["---"] * len(names), *rows)
    )
