"""The printed values beside the computed ones, as text."""

import pandas as pd

from hirota.rendering.tables.plain import formatted, markdown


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
        cells = formatted(rows.drop(columns="quantity"))
        table = {name.replace("_", " "): column for name, column in cells.items()}
        parts += [f"## {str(quantity).capitalize()}s", markdown(table, {})]
    return "\n\n".join(parts) + "\n"
