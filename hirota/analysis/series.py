"""One problem and method on a sequence of grids: the errors, and what they can be trusted for."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

from hirota.analysis import trust, trust_rates
from hirota.analysis.drift import drifts
from hirota.analysis.rates import rates
from hirota.analysis.trust import Row as Row
from hirota.numerics.accuracy.estimate import distance
from hirota.numerics.accuracy.kinds import Kind
from hirota.numerics.description import ProblemRecord
from hirota.numerics.grid import Reals
from hirota.numerics.methods import METHODS
from hirota.numerics.norms import NORMS
from hirota.numerics.refinement import Refined
from hirota.reference import difference
from hirota.storage.run import JobRecord, Run
from hirota.study.layout import ErrorAt, GridKey, Layout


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
    changes = []  # From each run to the next, if J or N is fixed.
    before = None
    for nu, run in runs:
        rows.append(_row(nu, run, reference, layout))
        if before is not None and layout.refined != Refined.BOTH:
            changes.append(distance(before, run.final))
        before = run.final
    job = reference.job if reference else None
    series = Series(layout, run.method, run.orders, run.problem, job, rows)

    shortfall = trust_rates.settled_order(rows, layout.norm, _declared(series), job)
    if reference is not None:
        for row in rows:
            trust.weigh_reference(row, reference, lenient=shortfall)
    noise = run.problem.get("noise")
    if noise:
        trust.blame_noise(rows, series.rates("max"), series.order, noise)
    if changes and (job is None or job["spectral"]):
        trust_rates.blame_fixed_grid(rows, series.rates("max"), changes, series.order)
    trust.spread_inconsistency(rows)
    return series


def _declared(series: Series) -> trust_rates.Declared | None:
    """The rates that a user's method claims. A built-in one's are not in question."""
    known = METHODS.get(series.method)
    built_in = known is not None and series.orders == (known.time_order, known.space_order)
    if built_in and Kind.ORDER not in series.rows[-1].warnings:
        return None
    if series.layout.refined != Refined.BOTH:
        return trust_rates.Declared(series.order, series.order or math.inf)
    in_time, in_space = (order or math.inf for order in series.orders)
    return trust_rates.Declared(series.order, max(in_time * series.step_power, in_space))


def _row(nu: int, run: Run, reference: Run | None, layout: Layout) -> Row:
    warnings = dict(zip(run.warning_kinds, run.warnings, strict=True))
    warnings.pop(Kind.INACCURATE, None)  # That is an estimate, and here the error is measured.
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
    trust.drop_round_off(row, run)
    return row
