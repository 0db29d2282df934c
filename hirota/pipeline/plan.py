"""A study as tasks: all that each job reads, is told, and is likely to cost."""

import hashlib
import json
import math
from dataclasses import dataclass
from typing import Any

from hirota import reference
from hirota.numerics.methods import METHODS
from hirota.numerics.step import load_kernel, resolve_backend
from hirota.pipeline.cost import Cost, estimate
from hirota.pipeline.jobs.gathering import Block
from hirota.pipeline.places import PAPER
from hirota.pipeline.sources import digest
from hirota.study.study import Case, Study, read_study


@dataclass(frozen=True)
class Task:
    inputs: list[str]
    arguments: dict[str, Any]


@dataclass(frozen=True)
class RunTask(Task):
    grid: str
    cost: Cost

    @property
    def experiment(self) -> str:
        return str(self.arguments["label"]["experiment"])

    @property
    def fingerprint(self) -> str:
        return str(self.arguments["label"]["fingerprint"])


class Plan:
    """`tasks` holds each job by its first output, and `runs` those that solve."""

    def __init__(self, study: Study) -> None:
        self.study, config = study, study.config
        if config.backend == "compiled":
            resolve_backend(config.backend)
        self.backend = "compiled" if load_kernel() and config.backend != "lapack" else "lapack"
        self.runs: dict[str, RunTask] = {}
        blocks = {name: self._block(name, case) for name, case in study.cases.items()}

        self.tasks: dict[str, Task] = {}
        for name, table in study.tables.items():
            own = [blocks[experiment] for experiment in table.experiments]
            self.tasks[f"tables/{name}.tex"] = gathering(own, caption=table.caption)
        for name, figure in config.figures.items():
            run = self._solve(name, figure.experiment, figure.steps, figure.points)
            settings = self.runs[run[0]].arguments["settings"]
            self.tasks[f"figures/{name}.pdf"] = Task([run[0]], {"run": run, "settings": settings})
        self.tasks["figures/convergence.pdf"] = gathering(list(blocks.values()))
        if config.comparison:
            self.tasks["tables/comparison.csv"] = gathering(self._comparable(blocks))
            self.tasks["results/comparison.txt"] = Task(
                ["tables/comparison.csv"], {"table": "tables/comparison.csv"}
            )
        self.tasks |= self.runs

    def _block(self, name: str, case: Case) -> Block:
        block = Block(runs=[self._solve(name, name, n, nu) for nu, n in case.steps.items()])
        if case.problem.exact is None:
            block["reference"] = self._reference(name, case)
        return block

    def _solve(self, folder: str, name: str, steps: int, points: int) -> tuple[str, str]:
        case = self.study.cases[name]
        grid = {"steps": steps, "points": points, "method": case.experiment.method}
        return self._run(
            f"results/runs/{folder}/nu{points}.npz",
            name,
            grid | {"backend": self.backend},
            f"N = {steps}, J = {points}, {case.experiment.method}",
            estimate(case.problem, steps, points, METHODS[case.experiment.method], self.backend),
        )

    def _reference(self, name: str, case: Case) -> tuple[str, str]:
        nu, fixed = max(case.steps), case.experiment.reference
        work = reference.budget(case.steps[nu], nu)
        if fixed:
            grid, goal, work = (fixed.steps, fixed.points), 0.0, 0.0
        else:
            grid, goal = None, reference.target(nu, case.experiment.method)
        # Refining usually ends well within its budget.
        steps, points = grid or (side := math.isqrt(int(work / 4)), side)
        return self._run(
            f"results/runs/{name}/reference.npz",
            name,
            {"grid": grid, "goal": goal, "work": work},
            f"N = {steps}, J = {points}, spectral" if fixed else "refined as needed, spectral",
            estimate(case.problem, 2 * steps, points, METHODS["spectral"], self.backend),
        )

    def _run(
        self, path: str, name: str, arguments: dict[str, Any], grid: str, cost: Cost
    ) -> tuple[str, str]:
        settings = self.study.cases[name].settings
        samples = settings.get("initial")
        inputs = [samples["file"]] if isinstance(samples, dict) else []
        # The samples' contents identify the run, and not the folder that they lie in.
        problem = settings | {"initial": samples["sha256"]} if inputs and samples else settings
        text = json.dumps([path, name, problem, arguments, digest("solving")], sort_keys=True)
        fingerprint = hashlib.sha256(text.encode()).hexdigest()[:24]
        label = {"experiment": name, "fingerprint": fingerprint}
        arguments = {"label": label, "settings": settings} | arguments
        self.runs[path] = RunTask(inputs, arguments, grid, cost)
        return path, fingerprint

    def _comparable(self, blocks: dict[str, Block]) -> list[Block]:
        """The runs that are still the paper's, in every respect."""
        comparable = []
        for name, paper in read_study(PAPER / "experiments.yaml").cases.items():
            case = self.study.cases.get(name)
            if case and identity(case) == identity(paper):
                runs = zip(case.steps.items(), blocks[name]["runs"], strict=True)
                same = [run for (nu, steps), run in runs if paper.steps.get(nu) == steps]
                comparable.append(Block(runs=same))
        return comparable


def identity(case: Case) -> object:
    return case.problem._describe(), case.experiment.method


def gathering(blocks: list[Block], **arguments: Any) -> Task:
    files = [file for block in blocks for file in (*block["runs"], block.get("reference")) if file]
    return Task([path for path, _ in files], {"blocks": blocks} | arguments)
