"""Methods side by side: the error for the time taken, and how errors and invariants grow."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from hirota.analysis.series import Series
from hirota.numerics.grid import Reals
from hirota.numerics.norms import NORMS
from hirota.rendering import labels
from hirota.rendering.figures.axes import (
    drift_curve,
    label_decades,
    last_bit,
    mark_doubted,
    positive,
    shade_round_off,
)
from hirota.rendering.figures.canvas import drawing, legend_below, pens
from hirota.rendering.figures.convergence import error_label, legend_label
from hirota.rendering.figures.fonts import legible
from hirota.storage.run import Run

MARK_EVERY = 0.2  # Of the axes' diagonal.
MOST_LABELS = 60  # The figure grows with its legend.


@dataclass(frozen=True)
class Entry:
    """One series, its finest run, and the pen that draws both in every panel."""

    series: Series
    run: Run
    pen: dict[str, Any]


def _error_history(run: Run, norm: str) -> tuple[Reals, Reals] | None:
    """Times and errors: the measured ones, or else the estimates in the max norm."""
    measured = getattr(run, NORMS[norm].history)
    if measured is not None:
        return run.times, measured
    if run.estimate_history is None:
        return None
    return run.estimate_history[:, 0], run.estimate_history[:, 1]


def invariant_name(name: str) -> str:
    """modified_energy as words, for a figure."""
    return legible(name.replace("_", " "))


def draw_methods(paths: Sequence[Path], series: Sequence[Series], finest: Sequence[Run]) -> None:
    """`finest` has the last run of each series."""
    entries = []
    for each, run, pen in zip(series, finest, pens(), strict=False):
        entries.append(Entry(each, run, pen | {"fillstyle": "none"}))
    invariants = list(dict.fromkeys(name for run in finest for name in run.invariants))
    count = 2 + len(invariants)
    rows = math.ceil(count / 2)
    with drawing(paths, 8.5, 2.8 * rows) as figure:
        work, growth, *drifts = (figure.add_subplot(rows, 2, i + 1) for i in range(count))
        _work(work, entries)
        _growth(growth, entries)
        for axes, name in zip(drifts, invariants, strict=True):
            _drift(axes, entries, name)
        for axes in (growth, *drifts):
            axes.set(xlabel="$t$", xlim=(0, max(run.times[-1] for run in finest)))
        for axes in (work, growth, *drifts):
            label_decades(axes.yaxis)
            axes.grid(color="0.92", linewidth=0.5)
        legend_below(figure)


def _work(axes: Axes, entries: Sequence[Entry]) -> None:
    shown = [entry.series for entry in entries]
    doubted = []
    for i, entry in enumerate(entries):
        rows = entry.series.rows
        norm = entry.series.layout.norm
        points = [(row.seconds or np.nan, row.errors[norm] or np.nan) for row in rows]
        label = None
        if i < MOST_LABELS:
            label = legend_label(entry.series, shown, _implementation(entry.series))
        axes.loglog(*zip(*points, strict=True), label=label, **entry.pen)
        doubted += [point for point, row in zip(points, rows, strict=True) if row.doubted]
    mark_doubted(axes, doubted)
    axes.set(title=f"{_measured_part(shown)} for the time taken", xlabel="processor time (s)")
    axes.set_ylabel(error_label(shown))
    label_decades(axes.xaxis)


def _implementation(series: Series) -> str:
    """A scheme in Python takes longer than a compiled one, through no fault of its own."""
    found = dict.fromkeys(row.implementation for row in series.rows if row.implementation)
    return f" ({' or '.join(found)})" if found else ""


def _measured_part(shown: Sequence[Series]) -> str:
    """Against a finer run of its own, a method shows only the error of what is refined."""
    parts = set()
    for series in shown:
        own_reference = series.reference and not series.reference["spectral"]
        parts.add(labels.refined_alone(series) if own_reference else None)
    if parts == {None}:
        return "Error"
    if len(parts) == 1:
        return f"Error due to {parts.pop()} alone,"
    return "Error as in the table,"


def _growth(axes: Axes, entries: Sequence[Entry]) -> None:
    axes.set_yscale("log")
    for entry in entries:
        history = _error_history(entry.run, entry.series.layout.norm)
        if history is not None:
            times, errors = history
            axes.plot(times, positive(errors), markevery=MARK_EVERY, **entry.pen)
    estimated = [entry.series.reference is not None for entry in entries]
    if all(estimated):
        axes.set_title(r"Estimated whole error, due to $\tau$ and $h$, on the finest grid")
        axes.set_ylabel(f"estimate in the {NORMS['max'].title}")
    elif any(estimated):
        axes.set_title(r"Whole error, due to $\tau$ and $h$, on the finest grid")
        axes.set_ylabel("measured or estimated")
    else:
        axes.set_title("Error on the finest grid")


def _drift(axes: Axes, entries: Sequence[Entry], name: str) -> None:
    own = [entry for entry in entries if name in entry.run.invariants]
    for entry in own:
        axes.semilogy(*drift_curve(entry.run, name), markevery=MARK_EVERY, **entry.pen)
    shade_round_off(axes, max(last_bit(entry.run, name) for entry in own))
    axes.set_title(f"Change of the {invariant_name(name)} on that grid")
