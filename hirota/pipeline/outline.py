"""From Snakemake's `config` to all that the rules need to know."""

import json
import shlex
import sys
from collections.abc import Mapping
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from hirota.errors import HirotaError
from hirota.pipeline import folder
from hirota.pipeline.cluster import Request, request
from hirota.pipeline.places import OUTLINE, PACKAGE, ROOT, SPECS
from hirota.pipeline.plan import AUDIT_COST, Plan, audit_specs
from hirota.pipeline.specs import write_json
from hirota.study.study import chosen_study


def command(wildcards: object) -> str:
    """This very Python, activated or not, with the very package that the Snakefile has imported."""
    checkout = f"PYTHONPATH={shlex.quote(str(ROOT))} " * (PACKAGE.parent == ROOT)
    return f"{checkout}{shlex.quote(sys.executable)} -P -m hirota.pipeline"


@dataclass(frozen=True)
class Outline:
    """A series is one problem and method for several ν, and is named by the folder of its runs."""

    nu: dict[str, list[int]]  # For each series.
    references: dict[str, str]  # The folder of the reference, for a series that has one.
    tables: dict[str, list[str]]  # The series in each.
    plots: dict[str, list[str]]
    figures: dict[str, int]  # The points of each one's run.
    comparison: list[str] | None  # The series that are still the paper's.
    requests: dict[str, dict[str, Any]]  # By the name of the spec.
    jobs: dict[str, str]  # The fingerprint of each spec.
    audited: bool  # Whether the audit has been run, and is up to date.

    def request(self, name: str) -> Request:
        return Request(**self.requests[name])


def prepare(config: Mapping[str, Any]) -> Outline:
    """Check the study and write its specs. A queued job gets the study as it was submitted."""
    if folder.is_job():
        return Outline(**json.loads(OUTLINE.read_bytes()))
    plan, audits = Plan(study := chosen_study(config, ROOT / "config.yaml")), audit_specs()
    limit = study.config.max_minutes
    numbers = {name: i for i, name in enumerate(study.config.experiments)}
    requests = {
        name: asdict(request(cost, numbers[plan.specs[name].task["experiment"]], limit))
        for name, cost in plan.costs.items()
    }
    compared, specs = plan.specs.get("comparison"), [*plan.specs.values(), *audits]
    outline = Outline(
        nu={name: list(case.grids) for name, case in study.cases.items()},
        references=plan.references,
        tables=plan.tables,
        plots=plan.plots,
        figures={name: figure.points for name, figure in study.config.figures.items()},
        comparison=[*(compared.task["papers"] or ()), *compared.task["series"]]
        if compared
        else None,
        requests=requests | {"audit": asdict(request(AUDIT_COST, -1, limit))},
        jobs={spec.name: spec.fingerprint for spec in specs},
        audited=all(spec.is_done() for spec in audits),
    )
    if refusal := folder.refusal():
        if all(spec.is_written() for spec in specs):
            return outline  # A dry run beside the live workflow does no harm.
        raise HirotaError(refusal)
    for spec in specs:
        spec.write()
    for old in set(filter(Path.is_file, SPECS.rglob("*.json"))) - {spec.path for spec in specs}:
        old.unlink()  # Of a job that the config no longer has.
    write_json(OUTLINE, asdict(outline))
    return outline
