"""One problem and method on a sequence of grids: the errors, and what they can be trusted for."""

import math
import sys
from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np

from hirota.analysis.drift import drifts
from hirota.analysis.rates import rates
from hirota.numerics.accuracy.checks import ADVISORY, MEASURED_ERROR, MORE
from hirota.numerics.description import ProblemRecord
from hirota.numerics.grid import Reals, max_norm
from hirota.numerics.norms import NORMS
from hirota.numerics.refinement import Refined
from hirota.reference import difference
from hirota.storage.run import JobRecord, Run, grid_of
from hirota.study.layout import ErrorAt, GridKey, Layout

REFERENCE_MARGIN = 20  # An error of the reference above 1/20 of a run's could move a rate by 0.07.
NOISE_MARGIN = 50  # Noise in the data can cause an error so many times its own size.


@dataclass(frozen=True)
class Row:
    nu: int
    steps: int
    points: int
    errors: dict[str, float]  # By norm.
    seconds: float | None
    warnings: dict[str, str]  # By kind.
    unrated: set[str] = field(default_factory=set)  # The norms whose error supports no rate.
    drifts: dict[str, float] = field(default_factory=dict)  # By invariant.
    implementation: str | None = None  # How much of the run was compiled code.

    @property
    def doubted(self) -> bool:
        return not ADVISORY.issuperset(self.warnings)


@dataclass(frozen=True, eq=False)
class Series:
    layout: Layout
    method: str
    orders: tuple[int | None, ...]
    problem: ProblemRecord
    reference: JobRecord | None  # The `job` of the reference run.
    rows: list[Row]

    @property
    def order(self) -> float | None:
        """The rate in ν to expect, or None for a spectral one."""
        in_time, in_space = self.orders
        if self.layout.refined == Refined.STEPS:
            return in_time
        if self.layout.refined == Refined.POINTS or in_time is None:
            return in_space
        order = min(in_time * self.step_power, in_space or math.inf)
        return round(order, 2) if order > 0 else None

    @property
    def step_power(self) -> float:
        """The p for which N grows as Jᵖ from the first row to the last: 2 if τ ∝ h²."""
        first = self.rows[0]
        last = self.rows[-1]
        if first.points == last.points:
            return 1
        return math.log(last.steps / first.steps) / math.log(last.points / first.points)

    def grid_value(self, key: GridKey, row: Row) -> float:
        """The row's ν, N, J, τ or h."""
        left, right = self.problem["domain"]
        values = {
            GridKey.NU: row.nu,
            GridKey.STEPS: row.steps,
            GridKey.POINTS: row.points,
            GridKey.TAU: self.problem["final_time"] / row.steps,
            GridKey.H: (right - left) / row.points,
        }
        return values[key]

    def rates(self, norm: str) -> Reals:
        errors = [math.nan if norm in row.unrated else row.errors[norm] for row in self.rows]
        return rates([0] * len(errors), [row.nu for row in self.rows], errors)


def measure(runs: Iterable[tuple[int, Run]], reference: Run | None, layout: Layout) -> Series:
    """From each ν with its run. The reference is for a problem with no exact solution."""
    rows = []
    for nu, run in runs:
        rows.append(_row(nu, run, reference, layout))
    job = reference.job if reference else None
    series = Series(layout, run.method, run.orders, run.problem, job, rows)
    if noise := run.problem.get("noise"):
        _blame_noise(series, noise)
    return series


def _row(nu: int, run: Run, reference: Run | None, layout: Layout) -> Row:
    warnings = dict(zip(run.warning_kinds, run.warnings, strict=True))
    warnings.pop("inaccurate", None)  # That is an estimate, and here the error is measured.
    if reference is not None:
        errors = difference(run, reference).tolist()
    elif layout.error_at == ErrorAt.FINAL:
        errors = [float(getattr(run, norm.history)[-1]) for norm in NORMS.values()]
    else:
        errors = [getattr(run, norm.error) for norm in NORMS.values()]
    by_norm = dict(zip(NORMS, errors, strict=True))
    row = Row(
        nu,
        run.steps,
        run.points,
        by_norm,
        run.job.get("seconds"),
        warnings,
        drifts=drifts(run, layout.drifts),
        implementation=run.job.get("implementation"),
    )
    _drop_round_off(row, run)
    if reference is not None:
        _weigh_reference(row, reference)
    return row


def _drop_round_off(row: Row, run: Run) -> None:
    """Each step may lose its last bits. What is alike at all nodes adds up faster than the rest."""
    bit = sys.float_info.epsilon * float(np.abs(run.snapshots).max())
    grid, ragged = grid_of(run), [1, 1j, -1, -1j]
    lost = bit * (2 * run.steps + (100 + 4 * math.sqrt(run.steps)) * np.resize(ragged, run.points))
    row.unrated.update(key for key, norm in NORMS.items() if row.errors[key] <= norm.of(grid, lost))
    if row.unrated:
        norms = " and the ".join(key for key in NORMS if key in row.unrated)
        where = "" if len(row.unrated) == len(NORMS) else f" in the {norms} norm"
        row.warnings["round_off"] = (
            f"The error{where} is at the level of round-off, so it gets no rate. To see the order, "
            "use coarser grids, or a solution that the method does not reproduce exactly."
        )


def _weigh_reference(row: Row, reference: Run) -> None:
    """Pass on the reference's own warnings, and make sure that it is fine enough for this row."""
    at, own = f"At t = {reference.times[-1]:.4g},", reference.job["errors"]
    if not row.doubted and row.errors["max"] > MEASURED_ERROR * max_norm(reference.final):
        row.warnings["unresolved"] = (
            f"{at} the grid does not resolve the solution: the error has reached "
            f"{row.errors['max']:.2g}. {MORE['both']}"
        )
    coarse = [
        key
        for key, error in row.errors.items()
        if key not in row.unrated and not own[key] * REFERENCE_MARGIN <= error
    ]
    fix = (
        f"Set `reference: {{steps: …, points: …}}` above its {reference.steps} and "
        f"{reference.points}. If that does not help, make the data smoother, or the domain wide "
        "enough for it to decay."
    )
    if coarse:
        row.unrated.update(coarse)
        key = coarse[0]
        row.warnings["reference"] = (
            f"{at} the reference run's own error, about {own[key]:.1e} in the {key} norm, is not "
            f"far below this run's {row.errors[key]:.1e}. {fix}"
        )
    for kind, message in zip(reference.warning_kinds, reference.warnings, strict=True):
        if kind in ADVISORY:
            row.warnings.setdefault(kind, message)
        elif kind not in row.warnings:
            row.warnings.setdefault("reference", f"The reference run warns: {message} {fix}")


def _blame_noise(series: Series, noise: float) -> None:
    """Name the noise where it is large enough to explain a row that does not converge."""
    for row, rate in zip(series.rows, series.rates("max"), strict=True):
        stalled = row.doubted or rate < 0.75 * (series.order or 2)
        if stalled and row.errors["max"] < NOISE_MARGIN * noise:
            row.warnings["noise"] = (
                f"The samples carry noise of about {noise:.1e}, which keeps the error from "
                "falling as it should. Smooth them, or save them with more digits."
            )
