"""The result of a solve, and its file."""

import math
from dataclasses import dataclass, field, fields, make_dataclass
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hirota.errors import InputError
from hirota.numerics.description import ProblemRecord
from hirota.numerics.grid import Field, Grid, Reals
from hirota.numerics.norms import NORMS
from hirota.storage import archive

# Each norm gives a run two attributes, such as `h1_error` and `h1_error_history`.
Errors: Any = make_dataclass(
    "Errors",
    [(norm.error, float | None, None) for norm in NORMS.values()]
    + [(norm.history, Reals | None, field(default=None, repr=False)) for norm in NORMS.values()],
    frozen=True,
    eq=False,
    kw_only=True,
)


@dataclass(frozen=True, eq=False, kw_only=True)
class Run(Errors):  # type: ignore[misc]
    """What a solve leaves. The page on file formats lists every attribute.

    `final` is the solution at the final time, on the nodes `x`. With an exact solution,
    `max_error`, `l2_error` and `h1_error` are the largest errors over all time levels. Without one
    they are None, and `estimated_error` is the estimated error at the final time, in the max norm.
    `warnings` has the message of each warning, and `warning_kinds` its kind.
    """

    estimated_error: float | None = None
    estimate_history: Reals | None = field(repr=False, default=None)
    x: Reals = field(repr=False)
    final: Field = field(repr=False)
    times: Reals = field(repr=False)
    mass: Reals = field(repr=False)
    energy: Reals = field(repr=False)
    snapshot_x: Reals = field(repr=False)
    snapshots: NDArray[np.complex64] = field(repr=False)

    steps: int
    points: int
    method: str
    backend: str
    lapack_solves: int = field(repr=False)
    problem: ProblemRecord = field(repr=False)
    warnings: tuple[str, ...]
    warning_kinds: tuple[str, ...] = field(repr=False)
    versions: dict[str, str] = field(repr=False)
    orders: tuple[int | None, ...] = field(repr=False, default=())
    job: dict[str, Any] = field(repr=False, default_factory=dict)

    def save(self, path: str | PathLike[str]) -> None:
        """Write the run to exactly this path, whole or not at all."""
        metadata = dict(vars(self))
        arrays = {name: metadata.pop(name) for name in ARRAYS}
        arrays = {name: math.nan if value is None else value for name, value in arrays.items()}
        archive.write(Path(path), "run", arrays, metadata | {"arrays": ARRAYS})


NAMES = [field.name for field in fields(Run)]
ARRAYS = NAMES[: NAMES.index("steps")]
FIRST_ERRORS = ("max_error", "h1_error", "error_history", "h1_error_history")  # Of version 1.


def grid_of(run: Run) -> Grid:
    """The grid that the run was solved on."""
    left, right = run.problem["domain"]
    return Grid((left, right), run.points)


def load(path: str | PathLike[str]) -> Run:
    """Read a run that `Run.save` or the workflow wrote, in this release or an earlier one."""
    arrays, metadata = archive.read(Path(path), "run")
    try:
        if not arrays.keys() >= set(metadata.pop("arrays", FIRST_ERRORS)):
            raise KeyError  # Damage to a zip file's directory can hide a member.
        for name, value in arrays.items():
            if value.ndim == 0:
                arrays[name] = None if math.isnan(value) else float(value)
        metadata |= {name: tuple(v) for name, v in metadata.items() if isinstance(v, list)}
        return Run(**arrays, **metadata)
    except (KeyError, TypeError):
        raise InputError(f"{path} is not a whole hirota run. {archive.REMAKE}") from None
