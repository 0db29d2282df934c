"""The result of a solve, and its file."""

import math
from dataclasses import dataclass, field, fields
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hirota.errors import InputError
from hirota.numerics.grid import Field, Reals
from hirota.storage import archive


@dataclass(frozen=True, eq=False, kw_only=True)
class Run:
    """What a solve leaves. docs/formats.md describes each field."""

    x: Reals = field(repr=False)
    final: Field = field(repr=False)
    times: Reals = field(repr=False)
    mass: Reals = field(repr=False)
    energy: Reals = field(repr=False)
    snapshot_x: Reals = field(repr=False)
    snapshots: NDArray[np.complex64] = field(repr=False)
    error_history: Reals | None = field(repr=False)
    h1_error_history: Reals | None = field(repr=False)
    max_error: float | None
    h1_error: float | None

    steps: int
    points: int
    method: str
    backend: str
    lapack_solves: int = field(repr=False)
    problem: dict[str, Any] = field(repr=False)
    warnings: tuple[str, ...]
    warning_kinds: tuple[str, ...] = field(repr=False)
    versions: dict[str, str] = field(repr=False)
    job: dict[str, Any] = field(repr=False, default_factory=dict)

    def save(self, path: str | PathLike[str]) -> None:
        """Write the run to exactly this path, whole or not at all."""
        metadata = dict(vars(self))
        arrays = {name: metadata.pop(name) for name in ARRAYS}
        arrays = {name: math.nan if value is None else value for name, value in arrays.items()}
        archive.write(Path(path), "run", arrays, metadata)


NAMES = [field.name for field in fields(Run)]
ARRAYS = NAMES[: NAMES.index("steps")]


def load(path: str | PathLike[str]) -> Run:
    """Read a run that `Run.save` or the workflow wrote."""
    arrays, metadata = archive.read(Path(path), "run", ARRAYS)
    try:
        for name, value in arrays.items():
            if value.ndim == 0:
                arrays[name] = None if math.isnan(value) else float(value)
        for name in ("warnings", "warning_kinds"):
            metadata[name] = tuple(metadata[name])
        return Run(**arrays, **metadata)
    except (KeyError, TypeError):
        raise InputError(f"{path} is not a whole hirota run. {archive.REMAKE}") from None
