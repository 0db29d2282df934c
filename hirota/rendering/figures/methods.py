"""Methods side by side: the error for the time taken, and how errors and invariants grow."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from hirota.analysis.series import Series
from hirota.numerics.grid import Reals
from hirota.numerics.norms import NORMS
from hirota.rendering.figures.canvas import drawing, pens
from hirota.rendering.figures.convergence import error_label, legend_label, mark_doubted
from hirota.storage.run import Run


def error_history(run: Run, norm: str = "max") -> tuple[Reals, Reals] | None:
    """Times and errors: the measured ones, or else the estimates in the max norm."""
    if (measured := getattr(run, NORMS[norm].history)) is not None:
        return run.times, measured
    if run.estimate_history is None:
        return None
    return run.estimate_history[:, 0], run.estimate_history[:, 1]


def positive(values: Reals) -> Reals:
    """With gaps where a logarithmic axis has no place."""
    return np.where(values > 0, values, np.nan)


def draw_methods(paths: Sequence[Path], series: Sequence[Series], finest: Sequence[Run]) -> None:
    """`finest` has the last run of each series."""
    with drawing(paths, 8.5, 6) as figure:
        (work, growth), (mass, energy) = panels = figure.subplots(2, 2)
        doubted = []
        for each, run, pen in zip(series, finest, pens(), strict=False):
            pen |= {"fillstyle": "none"}
            points = [(row.seconds or np.nan, row.errors[each.norm] or np.nan) for row in each.rows]
            work.loglog(*zip(*points, strict=True), label=legend_label(each, series), **pen)
            doubted += [p for p, row in zip(points, each.rows, strict=True) if row.doubted]
            pen |= {"markevery": 0.2}
            if history := error_history(run, each.norm):
                growth.semilogy(history[0], positive(history[1]), **pen)
            for axes, values in ((mass, run.mass), (energy, run.energy)):
                axes.semilogy(run.times, positive(np.abs(values - values[0])), **pen)
        mark_doubted(work, doubted)
        work.set(title="Error for the time taken", xlabel="processor time (s)")
        work.set_ylabel(error_label(series))
        estimated = any(each.reference for each in series)
        growth.set_title(f"{'Estimated error' if estimated else 'Error'} on the finest grid")
        mass.set_title("Change of the mass on that grid")
        energy.set_title("Change of the energy on that grid")
        for axes in (growth, mass, energy):
            axes.set(xlabel="$t$", xlim=(0, max(run.times[-1] for run in finest)))
        for axes in panels.flat:
            axes.grid(color="0.92", linewidth=0.5)
        figure.legend(loc="outside lower center", ncols=3)
