"""The computed values beside the printed ones.

A `tolerance` here is a regression bound. It was set from our own results, so it detects a change
in them, and is no evidence of agreement with the paper.
"""

import math
from collections.abc import Iterator, Mapping
from pathlib import Path

import pandas as pd

from hirota.analysis.rates import rates

RATE_TOLERANCE = 0.002  # Tables 2 and 3 cut their rates off where Table 1 rounds.
MATCH, CLOSE, FAILS, ABSENT = "match", "within tolerance", "FAILS", "not comparable"


def read_printed(path: Path) -> pd.DataFrame:
    return pd.read_csv(path, comment="#")


def digits_agreeing(printed: float, computed: float, most: int) -> int:
    """The most significant digits to which the two differ by at most half a unit."""
    unit = 10.0 ** math.floor(math.log10(printed))
    return sum(abs(printed - computed) <= 0.5 * unit / 10**n for n in range(most))


def _rows(row: pd.Series) -> Iterator[dict[str, object]]:
    """The comparisons of one printed line: its error, and its rate if it has one."""
    for quantity, digits in (("error", 6), ("rate", 4)):
        printed, computed = row[quantity], row[f"computed_{quantity}"]
        if math.isnan(printed):
            continue
        agreeing = None if math.isnan(computed) else digits_agreeing(printed, computed, digits)
        if quantity == "rate":
            allowed, tolerance = RATE_TOLERANCE, f"{RATE_TOLERANCE} absolute"
            cut_off = 0 <= computed - printed < 1e-3 and row["table"] > 1
            why = (
                "the printed rate is cut off, not rounded" if cut_off else "follows from the errors"
            )
        elif math.isnan(row["tolerance"]):
            allowed, tolerance, why = 0.0, "six digits", ""
        else:
            allowed, why = row["tolerance"] * printed, row["explanation"]
            tolerance = f"{row['tolerance']:.1e} relative"
        if agreeing is None:
            verdict, why = ABSENT, "the config does not have the paper's run"
        elif agreeing == digits:
            verdict, why = MATCH, ""
        else:
            verdict, why = (CLOSE, why) if abs(computed - printed) <= allowed else (FAILS, "")
        yield dict(row[["table", "experiment", "nu"]]) | {
            "quantity": quantity,
            "printed": printed,
            "computed": computed,
            "relative_difference": abs(computed - printed) / printed,
            "digits": agreeing,
            "tolerance": tolerance,
            "verdict": verdict,
            "explanation": why,
        }


def compare(printed: pd.DataFrame, errors: Mapping[tuple[str, int], float]) -> pd.DataFrame:
    """`errors` are by experiment and ν. Rates join the same two ν as the paper's do."""
    keys = zip(printed["experiment"], printed["nu"], strict=True)
    both = printed.assign(computed_error=[errors.get(key, math.nan) for key in keys])
    both["computed_rate"] = rates(both["experiment"], both["nu"], both["computed_error"])
    frame = pd.DataFrame(row for _, line in both.iterrows() for row in _rows(line))
    return frame.astype({"digits": "Int64"}).sort_values("quantity", kind="stable")


def summary(comparison: pd.DataFrame) -> str:
    """The verdict in one line."""
    errors, orders = (comparison[comparison["quantity"] == name] for name in ("error", "rate"))
    close = errors[errors["verdict"] == CLOSE]
    matching = (errors["verdict"] == MATCH).sum()
    parts = [f"{matching} of {len(errors)} printed errors match in all six digits"]
    if len(close):
        parts.append(
            f"{len(close)} more are within {close['relative_difference'].max():.1e} relative"
        )
    agreeing = orders["verdict"].isin([MATCH, CLOSE]).sum()
    parts.append(f"{agreeing} of {len(orders)} rates agree to {RATE_TOLERANCE}")
    for verdict, words in ((ABSENT, ABSENT), (FAILS, "OUTSIDE THEIR REGRESSION BOUNDS")):
        if count := (comparison["verdict"] == verdict).sum():
            parts.append(f"{count} values are {words}")
    return "; ".join(parts) + "."
