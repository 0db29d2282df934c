"""A config, read and checked whole before any job starts."""

import hashlib
import math
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from pydantic import ValidationError

from hirota.errors import InputError, suggest
from hirota.numerics.discretization import MOST_STEPS, Discretization, require_finite
from hirota.numerics.problem import Problem
from hirota.study.document import Document
from hirota.study.formats import MOST_MEGABYTES
from hirota.study.problems import SettingError, blame, build_problem
from hirota.study.schema import Config, Experiment, SampleFile, Table
from hirota.study.text import excerpt, read_bytes

MOST_RUNS, TRIAL_POINTS = 20_000, 4096
OVERRIDES = ("backend", "checkpoint_seconds")
RESERVED = {"tables": ("comparison", "claims"), "figures": ("convergence",)}
MESSAGES = {
    "missing": "this key is missing. Add it.",
    "too_short": "it is empty. Give at least one.",
    "dict_type": "give entries of the form `name: settings` here.",
    "string_type": "give text here, in quotes if it has brackets.",
    "bool_parsing": "give true or false.",
}


@dataclass(frozen=True)
class Case:
    """An experiment that is known to be sound."""

    experiment: Experiment
    settings: dict[str, Any]  # From which a job builds the problem.
    problem: Problem
    steps: dict[int, int]  # N for each ν, in increasing order.


@dataclass(frozen=True)
class Study:
    config: Config
    cases: dict[str, Case]
    tables: dict[str, Table]  # With one for each experiment that the config's do not list.


def read_study(path: Path, overrides: Mapping[str, Any] = {}) -> Study:
    """`overrides` are top-level settings from the command line."""
    document = Document(path)
    for key in overrides:
        if key not in OVERRIDES:
            raise InputError(
                f"{key!r} cannot be set on the command line. {suggest(key, OVERRIDES)}"
            )
    try:
        config = Config.model_validate(document.data | dict(overrides))
    except ValidationError as errors:
        error = errors.errors()[0]
        cause = error.get("ctx", {}).get("error")
        place = [part for part in error["loc"] if part != "[key]" and not str(part).startswith("<")]
        place += [cause.key] if isinstance(cause, SettingError) else []
        message = str(cause or MESSAGES.get(error["type"], error["msg"] + "."))
        if place and place[0] in overrides:
            raise InputError(f"{place[0]}, from the command line: {message}") from None
        raise document.fault(place, message) from None
    if sum(len(experiment.nu) for experiment in config.experiments.values()) > MOST_RUNS:
        raise document.fault(
            ["experiments"], f"over the limit of {MOST_RUNS:,} runs. Split the study."
        )
    cases = {}
    for name, experiment in config.experiments.items():
        try:
            cases[name] = _case(experiment, path.absolute().parent)
        except SettingError as error:
            raise document.fault(["experiments", name, error.key], str(error)) from None
    return Study(config, cases, _tables(config, document))


def _case(experiment: Experiment, folder: Path) -> Case:
    e = experiment
    if (e.exact is None) == (e.initial is None):
        raise SettingError("exact", "give one of exact and initial, and not both.")
    for key in ("forcing", "reference"):
        if e.exact is not None and getattr(e, key) is not None:
            raise SettingError(
                key, "an exact solution brings its own. Remove this key, or use initial."
            )
    nu, count = Counter(e.nu).most_common(1)[0]
    if count > 1:
        raise SettingError("nu", f"{nu} is repeated. Give each value once.")
    steps = {nu: round(e.steps_per_nu * nu) for nu in sorted(e.nu)}
    for nu, count in steps.items():
        product = f"{e.steps_per_nu:.12g} × {nu} = {e.steps_per_nu * nu:.12g} steps"
        if not math.isclose(count, e.steps_per_nu * nu, rel_tol=1e-12):
            raise SettingError(
                "steps_per_nu",
                f"{product} is not whole. Change it or nu; a fraction may be written as 1/3.",
            )
        if count > MOST_STEPS:
            raise SettingError(
                "steps_per_nu", f"{product} is over the limit of {MOST_STEPS:,}. Use fewer."
            )

    settings: dict[str, Any] = {
        "equation": dict(e.equation),
        "domain": e.domain,
        "final_time": e.final_time,
    }
    if e.constants:
        settings["constants"] = dict(e.constants)
    for key in ("exact", "initial", "forcing"):
        given = getattr(e, key)
        if isinstance(given, SampleFile):
            with blame(key):
                file = folder / given.file
                digest = hashlib.sha256(read_bytes(file, MOST_MEGABYTES)).hexdigest()
            options = given.model_dump(exclude_defaults=True)
            settings[key] = options | {"file": str(file), "sha256": digest}
        elif given is not None:
            settings[key] = given if isinstance(given, str) else dict(given)
    problem = build_problem(settings)
    if not isinstance(e.initial, SampleFile):
        with blame("exact" if e.exact is not None else "initial"):
            for nu in {min(nu, TRIAL_POINTS) for nu in steps}:
                Discretization(problem, 1, nu).initial()
    _try_forcing_and_exact(problem, steps)
    return Case(e, settings, problem, steps)


@np.errstate(all="ignore")
def _try_forcing_and_exact(problem: Problem, steps: dict[int, int]) -> None:
    nu = min(steps)
    d = Discretization(problem, steps[nu], min(nu, TRIAL_POINTS))
    with blame("exact" if d.exact else "forcing"):
        if (load := d.forcing(0.5)) is not None:
            require_finite("the forcing", load, d.grid.x, d.time(0.5))
        if d.exact:
            require_finite(
                "the solution", d.exact(problem.final_time), d.grid.x, problem.final_time
            )


def _tables(config: Config, document: Document) -> dict[str, Table]:
    """All the tables, once every name is known to lead to one file of its own."""
    known = config.experiments

    def require(place: list[str], name: str) -> None:
        if name not in known:
            raise document.fault(
                place, f"there is no experiment {excerpt(name)}. {suggest(name, known)}"
            )

    for name, table in config.tables.items():
        place = ["tables", name, "experiments"]
        if not table.experiments or len(set(table.experiments)) < len(table.experiments):
            raise document.fault(place, "name at least one experiment, and none twice.")
        for experiment in table.experiments:
            require(place, experiment)
    for name, figure in config.figures.items():
        require(["figures", name, "experiment"], figure.experiment)
    listed = {name for table in config.tables.values() for name in table.experiments}
    own = {name: Table(experiments=[name]) for name in known if name not in listed}
    # Case is ignored, as some file systems ignore it.
    for section, names, taken, reason in (
        ("tables", config.tables, RESERVED["tables"], "one of hirota's own tables"),
        ("experiments", own, [*RESERVED["tables"], *config.tables], "another table"),
        (
            "figures",
            config.figures,
            [*RESERVED["figures"], *known],
            "an experiment or another figure",
        ),
    ):
        folded = set(map(str.lower, taken))
        for name in names:
            if name.lower() in folded:
                raise document.fault(
                    [section, name], f"its files would clash with those of {reason}. Rename it."
                )
    return config.tables | own
