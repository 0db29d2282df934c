"""Series as the columns of a table's CSV."""

from collections.abc import Iterator, Sequence
from typing import Any

from hirota.analysis.series import Series
from hirota.numerics.norms import NORMS

# Columns that are not listed here follow these.
FIRST = (
    *("experiment", "nu", "steps", "points", "max_error", "rate", "h1_error", "h1_rate"),
    *("method", "measure", "reference_error", "flags", "warnings"),
)


def rate_table(series: Sequence[Series]) -> dict[str, list[Any]]:
    """One row for each run: series by series, with ν increasing."""
    records = [record for each in series for record in _records(each)]
    names = dict.fromkeys([*FIRST, *(name for record in records for name in record)])
    return {name: [record.get(name) for record in records] for name in names}


def _records(series: Series) -> Iterator[dict[str, Any]]:
    rates = {key: series.rates(key) for key in NORMS}
    for i, row in enumerate(series.rows):
        record: dict[str, Any] = {}
        for key, norm in NORMS.items():
            record |= {norm.error: row.errors[key], norm.rate: rates[key][i]}
        yield record | {
            **series.varied,
            "experiment": series.experiment,
            "nu": row.nu,
            "steps": row.steps,
            "points": row.points,
            "method": series.method,
            "measure": "reference_final_time" if series.reference else "exact_all_times",
            "reference_error": series.reference["error"] if series.reference else None,
            "flags": " ".join(row.warnings),
            "warnings": " ".join(row.warnings.values()),
        }
