"""These fail the workflow. They are jobs of their own, since a failed job's outputs are deleted."""

import csv
import logging
from pathlib import Path

from hirota.errors import HirotaError
from hirota.pipeline.jobs.kinds import AuditVerdict, Verdict
from hirota.storage.atomic import write_text

CLAIMS = Path("tables/claims.csv")
Row = dict[str, str]


def comparison(outputs: list[Path], job: Verdict) -> None:
    """Fail if a computed value is outside the tolerance of the printed one."""
    rows = _read(Path(job.table.path))
    failing = [row for row in rows if row["verdict"] == "FAILS"]
    if failing:
        fixes = dict.fromkeys(map(_fix, failing))
        raise HirotaError(" ".join([*map(_failure, failing), *fixes]))
    if any(row["computed"] for row in rows):
        write_text(outputs[0], f"Every comparable value in {job.table.path} is within its bound.\n")
    else:
        write_text(outputs[0], f"No value in {job.table.path} is comparable.\n")


def claims(outputs: list[Path], job: AuditVerdict) -> None:
    """Fail if one of the paper's claims does."""
    failing = [row for row in _read(CLAIMS) if row["verdict"] == "FAILS"]
    if failing:
        failures = [f"{row['claim']}: {row['evidence']}" for row in failing]
        raise HirotaError(" ".join([*failures, f"{CLAIMS} has the criteria."]))
    text = f"No claim in {CLAIMS} fails its test.\n"
    write_text(outputs[0], text)
    logging.getLogger("hirota").info("summary: %s", text)


def _read(table: Path) -> list[Row]:
    """Without pandas, which would take longer to load than these jobs take."""
    with table.open(encoding="utf-8", newline="") as stream:
        return list(csv.DictReader(stream))


def _is_the_papers(row: Row) -> bool:
    """Zouraris's rows have the number of a table, where others have their source."""
    return row["table"] in ("1", "2", "3")


def _failure(row: Row) -> str:
    source = f"Table {row['table']}" if _is_the_papers(row) else row["table"]
    bound = "regression bound" if _is_the_papers(row) else "tolerance"
    remark = f" ({row['explanation']})" if row["explanation"] else ""
    return (
        f"{source}, {row['experiment']}, nu = {row['nu']}{remark}: the {row['quantity']} is "
        f"{row['computed']} and the paper prints {row['printed']}, outside its {bound} "
        f"({row['tolerance']})."
    )


def _fix(row: Row) -> str:
    if _is_the_papers(row):
        return "Undo any change to the scheme."
    return "Check the experiment and the typed values against the paper, or set `tolerance`."
