"""A simulation as arrays and plain data, from which it goes on bit for bit."""

import math
from collections import deque
from typing import Any

import numpy as np

from hirota.numerics.methods.method import State
from hirota.numerics.norms import NORMS
from hirota.numerics.simulation import Simulation

Data = dict[str, Any]
ARRAYS = ("recent", "history", "own_history", "snapshots")
CHECKS, ESTIMATE = (
    ("warnings", "size", "bad_start", "shortest", "reached"),
    ("history", "saturated", "lacking"),
)


def freeze(s: Simulation) -> tuple[Data, Data]:
    arrays = {name: np.array(getattr(s, name)) for name in ARRAYS}
    arrays |= {f"state{i}": part for i, part in enumerate(s.state)}
    data = {name: getattr(s, name) for name in ("n", "errors", "seconds", "lapack_solves")}
    data |= {name: getattr(s.checks, name) for name in CHECKS} | {"kept": s.recent.maxlen}
    if s.estimate:
        companion = s.estimate.companion
        arrays |= {f"companion{i}": part for i, part in enumerate(companion.state)}
        data["estimate"] = {name: getattr(s.estimate, name) for name in ESTIMATE}
        data["companion"] = {"stretch": companion.stretch, "n": companion.n}
    return arrays, data


def thaw(s: Simulation, arrays: Data, data: Data) -> None:
    """Put a new simulation where the frozen one was."""
    if "state" in arrays:
        arrays, data = _from_version_1(arrays, data)
    s.state, s.snapshots = _state(arrays, "state"), list(arrays["snapshots"])
    s.recent = deque(arrays["recent"], data["kept"])
    s.history = list(map(tuple, arrays["history"].tolist()))
    if "own_history" in arrays:
        s.own_history = arrays["own_history"].tolist()
    else:  # Before version 3 a method had no invariants of its own.
        s.own_history = [[math.nan] * len(s.method.invariants) for _ in s.history]
    s.n, s.measured[:], s.seconds = data["n"], [data["errors"]], data["seconds"]
    vars(s.checks).update({name: data[name] for name in CHECKS})
    if data["lapack_solves"]:
        s.d.step.lapack_solves = data["lapack_solves"]
    if s.estimate and "estimate" in data:
        vars(s.estimate).update(data["estimate"])
        s.estimate.use(data["companion"]["stretch"])
        s.estimate.companion.n = data["companion"]["n"]
        s.estimate.companion.state = _state(arrays, "companion")


def _state(arrays: Data, prefix: str) -> State:
    return tuple(part for name, part in arrays.items() if name.startswith(prefix))


def _from_version_1(arrays: Data, data: Data) -> tuple[Data, Data]:
    """It has the state as one array, and only the first two norms, before the invariants."""
    missing, history = len(NORMS) - 2, arrays["history"][:, [0, 3, 4, 1, 2]]
    state = {f"state{i}": part for i, part in enumerate(arrays.pop("state"))}
    history = np.pad(history, ((0, 0), (0, missing)), constant_values=math.nan)
    three_level = len(state) == 2 and np.array_equal(state["state1"], arrays["recent"][-2])
    errors = [data["max_error"], data["h1_error"]] + [0.0] * missing
    more = {
        "errors": errors,
        "seconds": 0.0,
        "shortest": [0.0, 0.0],
        "reached": None,
        "kept": 5 if three_level else 2,
    }
    return arrays | state | {"history": history}, data | more
