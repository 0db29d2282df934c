"""`hirota check`."""

from pathlib import Path

from hirota.pipeline.places import ROOT
from hirota.pipeline.plan import Plan
from hirota.study.study import read_study


def duration(seconds: float) -> str:
    for unit, size in (("days", 86400), ("h", 3600), ("min", 60)):
        if seconds >= 2 * size:
            return f"{seconds / size:,.1f} {unit}"
    return f"{seconds:.1f} s"


def check(config: Path | None) -> None:
    plan = Plan(read_study(config := config or ROOT / "config.yaml"))
    rows = [("job", "grid and method", "time", "memory")]
    for path, run in plan.runs.items():
        rows.append((path, run.grid, duration(run.cost.seconds), f"{run.cost.megabytes:,.0f} MB"))
    a, b, c, d = (max(map(len, column)) for column in zip(*rows, strict=True))
    for path, grid, time, memory in rows:
        print(f"{path:{a}}  {grid:{b}}  {time:>{c}}  {memory:>{d}}")
    print(*(path for path in plan.tasks if path not in plan.runs), sep="\n")
    seconds = [run.cost.seconds for run in plan.runs.values()]
    print(
        f"\n{config} is valid. Its {len(seconds):,} runs need about {duration(sum(seconds))} of "
        f"one core, and the longest {duration(max(seconds))}."
    )
