"""Digests of the code behind each kind of job. Snakemake does not follow imports itself."""

import hashlib
from functools import cache
from pathlib import Path

from hirota.pipeline.places import PACKAGE, PAPER

READERS = ("problems", "formula", "expression", "syntax", "samples", "columns", "text")
SOURCES: dict[str, tuple[str | Path, ...]] = {
    "solving": (
        *("numerics", "storage", "solver.py", "reference.py", "pipeline/jobs/solving.py"),
        *(f"study/{name}.py" for name in READERS),
    ),
    "rendering": (
        *("analysis", "rendering", PAPER),
        *(f"pipeline/jobs/{name}.py" for name in ("gathering", "tables", "figures", "verdict")),
    ),
    "evidence": ("audit", "analysis", "pipeline/jobs/evidence.py", PAPER),
    "report": ("report", "pipeline/jobs/report.py"),
}


@cache
def digest(*stages: str) -> str:
    total = hashlib.sha256()
    for place in (PACKAGE / name for stage in stages for name in SOURCES[stage]):
        for file in sorted(place.rglob("*")) if place.is_dir() else [place]:
            if file.suffix in (".py", ".c", ".h", ".so", ".csv", ".yaml", ".md") and file.is_file():
                total.update(hashlib.sha256(file.read_bytes()).digest())
    return total.hexdigest()[:16]
