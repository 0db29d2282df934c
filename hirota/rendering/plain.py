"""CSV, Markdown and HTML. Numbers keep only the digits that are the same on every machine."""

from collections.abc import Mapping, Sequence
from html import escape

import pandas as pd

from hirota.analysis.series import Series
from hirota.numerics.norms import NORMS
from hirota.rendering.labels import yardstick

FORMATS = {
    **{norm.error: ".6e" for norm in NORMS.values()},
    **{norm.rate: ".5f" for norm in NORMS.values()},
    "reference_error": ".1e",
    "relative_difference": ".1e",
}
CSS = """
body {font: 15px sans-serif; margin: 2em}
table {border-collapse: collapse; width: max-content}
td, th {padding: .3em .8em; max-width: 30em; text-align: left; border-bottom: 1px solid #ccc}
"""


def formatted(frame: pd.DataFrame, formats: Mapping[str, str] = FORMATS) -> pd.DataFrame:
    """Every cell as text, and a missing one as empty text."""
    columns = {
        name: ["" if pd.isna(cell) else format(cell, formats.get(name, "")) for cell in frame[name]]
        for name in frame.columns
    }
    return pd.DataFrame(columns)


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
            shown = "" if pd.isna(rate) else f"{rate:.3f}"
            lines.append(f"{numbers}{shown:>8}  {' '.join(row.warnings)}".rstrip())
    return "\n".join(lines)


def csv(cells: pd.DataFrame) -> str:
    return cells.to_csv(index=False, lineterminator="\n")


def html(cells: pd.DataFrame, title: str) -> str:
    """A page of its own, for Snakemake's report."""
    head = f'<meta charset="utf-8"><title>{escape(title)}</title><style>{CSS}</style>'
    table = cells.to_html(index=False, border=0)
    return f"<!DOCTYPE html>\n{head}\n<p>{escape(title)}</p>\n{table}\n"


def markdown(frame: pd.DataFrame, formats: Mapping[str, str] = FORMATS) -> str:
    rows = [list(frame.columns), ["---"] * frame.shape[1], *formatted(frame, formats).to_numpy()]
    return "\n".join(
        "| " + " | ".join(cell.replace("|", r"\|") for cell in row) + " |" for row in rows
    )


def comparison_text(comparison: pd.DataFrame) -> pd.DataFrame:
    """Printed values as printed, and computed ones with a digit more."""
    specs = {"error": (".5e", ".6e"), "rate": (".3f", ".4f")}
    columns = {
        name: [
            "" if pd.isna(value) else format(value, specs[quantity][i])
            for quantity, value in zip(comparison["quantity"], comparison[name], strict=True)
        ]
        for i, name in enumerate(("printed", "computed"))
    }
    # Below the last digit shown, a difference is round-off.
    return comparison.assign(
        **columns, relative_difference=comparison["relative_difference"].round(7)
    )


def comparison_page(comparison: pd.DataFrame, summary: str) -> str:
    text = comparison_text(comparison).rename(columns={"nu": "ν", "tolerance": "regression bound"})
    text = text.replace({"verdict": {"within tolerance": "within its bound"}})
    bounds = (
        "`digits` counts the significant digits that agree. Where some do not, the regression "
        "bound was set from the difference that we found. It makes the workflow fail if our "
        "results change, and it is not evidence that they agree with the paper."
    )
    parts = ["# The printed values beside the computed ones", summary, bounds]
    for quantity, rows in text.groupby("quantity"):
        table = formatted(rows.drop(columns="quantity"))
        table.columns = table.columns.str.replace("_", " ")
        parts += [f"## {str(quantity).capitalize()}s", markdown(table, {})]
    return "\n\n".join(parts) + "\n"
