"""One validated experiment, with one value for each varied key, made ready to run."""

import hashlib
import math
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from hirota.numerics.discretization import MOST_STEPS, Discretization, require_finite
from hirota.numerics.methods import METHODS
from hirota.numerics.methods.guard import states
from hirota.numerics.methods.method import Method
from hirota.numerics.problem import Problem
from hirota.numerics.refinement import Refined
from hirota.study.config.sample_file import SampleFile
from hirota.study.config.schema import Experiment, MethodFile
from hirota.study.problems import SettingError, blame, build_problem
from hirota.study.samples.formats import MOST_MEGABYTES
from hirota.study.text import read_bytes
from hirota.study.user_methods import build_method
from hirota.study.vary import Choice, number_at

TRIAL_POINTS = 4096
Locate = Callable[[str], Path]


@dataclass(frozen=True)
class Case:
    name: str  # The experiment's.
    varied: dict[str, Any]
    experiment: Experiment
    settings: dict[str, Any]  # From which a job builds the problem.
    problem: Problem
    method_setting: str | dict[str, str]  # And the method.
    method: Method
    grids: dict[int, tuple[int, int]]  # N and J for each ν, in increasing order.

    @property
    def steps(self) -> dict[int, int]:
        return {nu: steps for nu, (steps, _) in self.grids.items()}

    @property
    def refined(self) -> Refined:
        if self.experiment.points:
            return Refined.STEPS
        return Refined.POINTS if self.experiment.steps else Refined.BOTH


def make_case(name: str, e: Experiment, choice: Choice, locate: Locate) -> Case:
    if (e.exact is None) == (e.initial is None):
        raise SettingError("exact", "give one of exact and initial, and not both.")
    for key in ("forcing", "reference"):
        if e.exact is not None and getattr(e, key) is not None:
            raise SettingError(
                key, "an exact solution brings its own. Remove this key, or use initial."
            )
    grids, settings = _grids(e), _settings(e, locate)
    problem = build_problem(settings)
    if not isinstance(e.initial, SampleFile):
        with blame("exact" if e.exact is not None else "initial"):
            for points in {min(points, TRIAL_POINTS) for _, points in grids.values()}:
                Discretization(problem, 1, points).initial()
    with blame("method"):
        setting = _file(e.method, locate) if isinstance(e.method, MethodFile) else e.method
        method = build_method(setting)
    _try_first_step(problem, method, *grids[min(grids)])
    with blame("vary"):
        varied = dict(
            ("method", method.name) if key.lower() == "method" else number_at(e, key)
            for key in choice
        )
    return Case(name, varied, e, settings, problem, setting, method, grids)


def _grids(e: Experiment) -> dict[int, tuple[int, int]]:
    nu, count = Counter(e.nu).most_common(1)[0]
    if count > 1:
        raise SettingError("nu", f"{nu} is repeated. Give each value once.")
    if e.steps:
        if e.points or "steps_per_nu" in e.model_fields_set:
            raise SettingError(
                "steps",
                "it fixes N, and then J = ν. Remove it, or remove points and steps_per_nu.",
            )
        return {nu: (e.steps, nu) for nu in sorted(e.nu)}
    grids = {nu: (round(e.steps_per_nu * nu), e.points or nu) for nu in sorted(e.nu)}
    for nu, (count, _) in grids.items():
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
    return grids


def _settings(e: Experiment, locate: Locate) -> dict[str, Any]:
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
                settings[key] = _file(given, locate)
        elif given is not None:
            settings[key] = given if isinstance(given, str) else dict(given)
    return settings


def _file(given: SampleFile | MethodFile, locate: Locate) -> dict[str, Any]:
    file = locate(given.file)
    digest = hashlib.sha256(read_bytes(file, MOST_MEGABYTES)).hexdigest()
    return given.model_dump(exclude_defaults=True) | {"file": str(file), "sha256": digest}


@np.errstate(all="ignore")
def _try_first_step(problem: Problem, method: Method, steps: int, points: int) -> None:
    """The commonest mistakes show at once, and so before any job starts."""
    d = Discretization(problem, steps, min(points, TRIAL_POINTS))
    with blame("exact" if d.exact else "forcing"):
        if (load := d.forcing(0.5)) is not None:
            require_finite("the forcing", load, d.grid.x, d.time(0.5))
        if d.exact:
            require_finite(
                "the solution", d.exact(problem.final_time), d.grid.x, problem.final_time
            )
    if method not in METHODS.values():
        with blame("method"):
            next(states(method, d, 0, (d.initial(),)))
