"""A study as jobs: the spec of each, and the outline from which the rules fan out."""

from dataclasses import asdict, replace
from typing import Any

from hirota import audit, paper
from hirota.numerics.description import describe
from hirota.numerics.kernel import compiled
from hirota.numerics.linear.step import resolve_backend
from hirota.numerics.methods import REFERENCE_METHOD
from hirota.pipeline.cost import Cost, estimate
from hirota.pipeline.specs import SHOWING, SOLVING, Spec
from hirota.reference import Recipe, recipe
from hirota.study.case import Case
from hirota.study.study import Study, folder, read_study

AUDIT_COST = Cost(seconds=10, megabytes=250)


class Plan:
    def __init__(self, study: Study) -> None:
        self.study, config = study, study.config
        if config.backend == "compiled":
            resolve_backend(config.backend)
        self.backend = "compiled" if compiled.kernel and config.backend != "lapack" else "lapack"
        self.specs: dict[str, Spec] = {}
        self.costs: dict[str, Cost] = {}  # Of the specs that solve.
        self.tables = {
            name: study.series(table.experiments) for name, table in study.tables.items()
        }
        compared = {f"methods/{t}": own for t, own in self.tables.items() if study.compares(own)}
        varied = {f"varied/{e}": study.series([e]) for e, x in config.experiments.items() if x.vary}
        self.plots = {"convergence": list(study.cases)} | varied | compared
        followed = {series for own in compared.values() for series in own}
        self.references = self._references()
        series = {name: self._series(name, name in followed) for name in study.cases}

        for name, table in study.tables.items():
            own = [series[each] for each in self.tables[name]]
            self._add(f"tables/{name}", "tables.table", series=own, layout=asdict(table.layout))
        for name, shown in self.plots.items():
            job = "figures.methods" if name in compared else "figures.convergence"
            self._add(f"figures/{name}", job, series=[series[each] for each in shown])
        for name, figure in config.figures.items():
            case = study.cases[figure.experiment]
            run = self._solve(f"{name}/nu{figure.points}", case, figure.steps, figure.points, True)
            self._add(f"figures/{name}", "figures.profile", run=run, problem=case.settings)
        if config.comparison or study.publications:
            published = {v.series for each in study.publications for v in each.values}
            self._add(
                "comparison",
                "tables.compare",
                papers=self._comparable(series) if config.comparison else None,
                series={name: series[name] for name in study.cases if name in published},
                publications=list(map(asdict, study.publications)),
            )
            self._add("verdict", "verdicts.comparison")

    def _add(self, name: str, job: str, **task: Any) -> None:
        self.specs[name] = Spec(name, job, task, SHOWING)

    def _series(self, name: str, followed: bool) -> dict[str, Any]:
        """To follow the error in time with no exact solution, the finest run estimates it."""
        case = self.study.cases[name]
        runs = {
            nu: self._solve(f"{name}/nu{nu}", case, *grid, followed and nu == max(case.grids))
            for nu, grid in case.grids.items()
        }
        reference = self.references.get(name)
        return {
            "layout": asdict(case.layout),
            "runs": runs,
            "reference": reference and self._stored(f"runs/{reference}/reference"),
        }

    def _solve(self, name: str, case: Case, steps: int, points: int, check: bool) -> dict[str, str]:
        check &= case.problem.exact is None
        cost = estimate(case.problem, steps + steps // 2 * check, points, case.method, self.backend)
        return self._run(name, "solving.solve", case, cost, steps=steps, points=points, check=check)

    def _references(self) -> dict[str, str]:
        """The folder of each series' reference. Methods that are varied share a spectral one."""
        folders, wanted = {}, dict[str, tuple[Case, Recipe]]()
        for name, case in self.study.cases.items():
            if case.problem.exact is None:
                given = case.experiment.reference
                grid = (given.steps, given.points) if given else None
                how = recipe(case.method, case.refined, case.grids[max(case.grids)], grid)
                others = {key: value for key, value in case.varied.items() if key != "method"}
                folders[name] = place = folder(case.name, others) if how.spectral else name
                if place not in wanted or how.goal < wanted[place][1].goal:
                    wanted[place] = case, how
        for place, (case, how) in wanted.items():
            if how.spectral:
                case = replace(case, method=REFERENCE_METHOD, method_setting=REFERENCE_METHOD.name)
            cost = estimate(case.problem, *how.work(case.method), case.method, self.backend)
            self._run(f"{place}/reference", "solving.reference", case, cost, recipe=asdict(how))
        return folders

    def _run(self, name: str, job: str, case: Case, cost: Cost, **how: Any) -> dict[str, str]:
        config, name = self.study.config, f"runs/{name}"
        task = {"experiment": case.name, "problem": case.settings, "method": case.method_setting}
        task |= how | {"backend": config.backend}
        options = {"checkpoint_seconds": config.checkpoint_seconds}
        self.specs[name], self.costs[name] = Spec(name, job, task, SOLVING, options), cost
        return self._stored(name)

    def _stored(self, name: str) -> dict[str, str]:
        return {"path": f"results/{name}.npz", "fingerprint": self.specs[name].fingerprint}

    def _comparable(self, series: dict[str, dict[str, Any]]) -> dict[str, Any]:
        """The runs that are still the paper's, in every respect."""
        comparable = {}
        for name, printed in read_study(paper.EXPERIMENTS).cases.items():
            case = self.study.cases.get(name)
            if case and _identity(case) == _identity(printed):
                runs = series[name]["runs"].items()
                if same := {nu: run for nu, run in runs if printed.grids.get(nu) == case.grids[nu]}:
                    comparable[name] = series[name] | {"runs": same}
        return comparable


def _identity(case: Case) -> object:
    return describe(case.problem), case.method_setting


def audit_specs() -> list[Spec]:
    """They do not depend on the config."""
    code = (*SOLVING, "analysis", "paper", "audit", "pipeline/jobs/audit.py")
    showing = (*code, *SHOWING)
    jobs = {"claims": "audit.judge", "audit": "verdicts.claims", "replication": "audit.replication"}
    specs = [Spec(name, job, {}, showing) for name, job in jobs.items()]
    for name in audit.FIGURES:
        specs.append(Spec(f"figures/audit/{name}", "audit.figure", {"picture": name}, showing))
    for topic, parts in audit.TOPICS.items():
        specs.append(Spec(f"audit/{topic}", "audit.summarise", {"topic": topic}, showing))
        for part in parts:
            task = {"topic": topic, "part": part}
            specs.append(Spec(f"audit/{topic}/{part}", "audit.measure", task, code))
    return specs
