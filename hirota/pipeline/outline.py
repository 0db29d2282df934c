"""All that the rules need to know of a study, as plain data."""

import os
import shlex
import sys
from dataclasses import dataclass
from pathlib import Path

from hirota.pipeline.cluster.request import Request, request
from hirota.pipeline.jobs.kinds import Comparison, RunJob
from hirota.pipeline.places import PACKAGE, ROOT
from hirota.pipeline.plan import AUDIT_COST, Plan
from hirota.pipeline.specs import Spec

# workflow/envs/hirota.yaml sets this variable, so that under conda a job runs in that Python.
CONDA_PYTHON = "HIROTA_PYTHON"


@dataclass(frozen=True)
class Order:
    """One job, as Snakemake sees it."""

    spec: str  # Its file.
    current: bool  # Whether its outputs need not be made again.


@dataclass(frozen=True)
class Outline:
    """A series is one problem and method for several ν, and is named by the folder of its runs."""

    nu: dict[str, list[int]]  # For each series.
    references: dict[str, str]  # The folder of the reference, for a series that has one.
    tables: dict[str, list[str]]  # The series in each.
    plots: dict[str, list[str]]
    figures: dict[str, int]  # The points of each one's run.
    comparison: list[str] | None  # The series that are compared with printed values.
    files: list[str]  # The user's config, samples and methods, for --archive.
    requests: dict[str, Request]  # By the name of the spec, and "audit" for any evidence.
    orders: dict[str, Order]  # By the job's first output.
    audited: bool  # Whether the audit has been run, and is up to date.

    def command(self, output: str) -> str:
        """The job's command, up to its outputs.

        It runs in this very Python, activated or not, with the package that the Snakefile imported.
        """
        python = f"${{{CONDA_PYTHON}:-{shlex.quote(sys.executable)}}}"
        spec = self.orders[output].spec
        return f"PYTHONPATH={shlex.quote(_import_path())} {python} -P -m hirota.pipeline {spec}"


def _import_path() -> str:
    """A checkout's own folder. An installed package's holds other libraries too, so not that."""
    folder = ROOT if PACKAGE.parent == ROOT else ROOT / "workflow" / "envs"
    others = os.environ.get("PYTHONPATH")
    return f"{folder}{os.pathsep}{others}" if others else str(folder)


def make_outline(plan: Plan, audit: list[Spec]) -> Outline:
    """Look at the working folder, to find which of the jobs are current."""
    study = plan.study
    orders = {}
    for spec in (*plan.specs.values(), *audit):
        orders[spec.output] = Order(str(spec.path), spec.is_current())
    return Outline(
        nu={name: list(case.grids) for name, case in study.cases.items()},
        references=plan.references,
        tables=plan.tables,
        plots=plan.plots,
        figures={name: figure.points for name, figure in study.config.figures.items()},
        comparison=_compared(plan),
        files=_files(plan),
        requests=_requests(plan),
        orders=orders,
        audited=all(orders[spec.output].current for spec in audit),
    )


def _compared(plan: Plan) -> list[str] | None:
    for spec in plan.specs.values():
        if isinstance(spec.job, Comparison):
            return [*(spec.job.papers or ()), *spec.job.series]
    return None


def _files(plan: Plan) -> list[str]:
    """Snakemake takes braces in a path for wildcards, so such a file is left out."""
    files: set[str] = set()
    config = plan.study.path
    if config is not None and config.resolve().is_relative_to(Path.cwd()):
        files.add(str(config))
    for spec in plan.specs.values():
        if isinstance(spec.job, RunJob):
            files.update(spec.job.files)
    return sorted(file for file in files if "{" not in file)


def _requests(plan: Plan) -> dict[str, Request]:
    config = plan.study.config
    numbers = {name: number for number, name in enumerate(config.experiments)}
    requests = {"audit": request(AUDIT_COST, -1, config.max_minutes)}
    for name, spec in plan.specs.items():
        if isinstance(spec.job, RunJob):
            number = numbers[spec.job.experiment]
            requests[name] = request(plan.costs[name], number, config.max_minutes)
    return requests
