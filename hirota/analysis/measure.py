"""A run's errors, against the exact solution or against a reference run."""

from dataclasses import dataclass

from hirota.numerics.fourier import resample
from hirota.numerics.grid import Grid, max_norm
from hirota.storage.run import Run

REFERENCE_MARGIN = 20


@dataclass(frozen=True)
class Measured:
    """A row of a table, before the rates."""

    experiment: str
    nu: int
    steps: int
    points: int
    max_error: float
    h1_error: float
    method: str
    measure: str
    reference_error: float | None
    flags: str
    warnings: str


def reference_warning(error: float, reference: Run) -> str | None:
    if (own := reference.job["error"]) * REFERENCE_MARGIN <= error:
        return None
    return (
        f"At t = {reference.times[-1]:.4g}, the reference run's own error, about {own:.1e}, is not "
        f"far below this run's {error:.1e}. Set `reference: {{steps: …, points: …}}` above its "
        f"{reference.steps} and {reference.points}, or make the data smoother."
    )


def measure(run: Run, reference: Run | None) -> Measured:
    warnings = dict(zip(run.warning_kinds, run.warnings, strict=True))
    if reference is None:
        assert run.max_error is not None
        assert run.h1_error is not None
        max_error, h1_error = run.max_error, run.h1_error
    else:
        difference = run.final - resample(reference.final, run.points)
        grid = Grid(tuple(run.problem["domain"]), run.points)
        max_error, h1_error = max_norm(difference), grid.h1_norm(difference)
        if message := reference_warning(max_error, reference):
            warnings["reference"] = message
    return Measured(
        experiment=run.job["experiment"],
        nu=run.points,
        steps=run.steps,
        points=run.points,
        max_error=max_error,
        h1_error=h1_error,
        method=run.method,
        measure="exact_all_times" if reference is None else "reference_final_time",
        reference_error=None if reference is None else reference.job["error"],
        flags=" ".join(warnings),
        warnings=" ".join(warnings.values()),
    )
