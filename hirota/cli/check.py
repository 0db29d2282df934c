"""`hirota check`."""

from pathlib import Path

from hirota.numerics.description import flaws, notes
from hirota.pipeline.places import ROOT
from hirota.pipeline.plan import Plan
from hirota.pipeline.specs import Spec
from hirota.study.study import Study, read_study


def duration(seconds: float) -> str:
    for unit, size in (("days", 86400), ("h", 3600), ("min", 60)):
        if seconds >= 2 * size:
            return f"{seconds / size:,.1f} {unit}"
    return f"{seconds:.1f} s"


def described(spec: Spec) -> str:
    method, grid = spec.task["method"], spec.task.get("recipe", spec.task)
    size = f"N = {grid['steps']}, J = {grid['points']}"
    refine = grid.get("refine", "nothing")
    size = {"nothing": size, "both": "refined as needed"}.get(refine, f"more {refine}")
    return f"{size}, {method if isinstance(method, str) else method['name']}"


def remarks(study: Study) -> list[str]:
    """How each file was read, what each formula implies, and what code the config runs."""
    lines = []
    for case in study.cases.values():
        lines += [f"note: {case.name}: {note}" for note in notes(case.problem)]
        if isinstance(setting := case.method_setting, dict):
            lines.append(f"note: {case.name}: this config runs {setting['file']} as Python code.")
        lines += [f"warning: {case.name}: {flaw}" for flaw in flaws(case.problem).values()]
    return list(dict.fromkeys(lines))


def check(config: Path | None) -> None:
    plan = Plan(read_study(config := config or ROOT / "config.yaml"))
    rows = [("job", "grid and method", "time", "memory")]
    for name, cost in plan.costs.items():
        amounts = duration(cost.seconds), f"{cost.megabytes:,.0f} MB"
        rows.append((f"results/{name}.npz", described(plan.specs[name]), *amounts))
    a, b, c, d = (max(map(len, column)) for column in zip(*rows, strict=True))
    for path, grid, time, memory in rows:
        print(f"{path:{a}}  {grid:{b}}  {time:>{c}}  {memory:>{d}}")
    print(*(f"tables/{name}.tex" for name in plan.tables), sep="\n")
    print(*(f"figures/{name}.pdf" for name in (*plan.study.config.figures, *plan.plots)), sep="\n")
    seconds = [cost.seconds for cost in plan.costs.values()]
    print("", *remarks(plan.study), sep="\n")
    print(
        f"{config} is valid. Its {len(seconds):,} runs need about {duration(sum(seconds))} of "
        f"one core, and the longest {duration(max(seconds))}."
    )
