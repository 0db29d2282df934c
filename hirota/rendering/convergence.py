"""Errors against ν, on logarithmic axes."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import FixedLocator, LogLocator, NullLocator, StrMethodFormatter

from hirota.analysis.measure import Measured
from hirota.rendering.canvas import drawing, pens

MOST_LABELS = 14


def slope_guide(axes: Axes, x: Sequence[float], y: float, order: int) -> None:
    """A dotted line of slope −order through (x[-1], y)."""
    ends = np.array([x[0], x[-1]])
    style = {1: "-.", 2: ":"}.get(order, "--")
    axes.plot(
        ends,
        y * (ends / x[-1]) ** -order,
        style,
        color="0.4",
        linewidth=0.8,
        label=f"order {order}",
    )


def count_axis(axes: Axes, counts: Sequence[int]) -> None:
    """Logarithmic axes, with ticks at some of the counts themselves."""
    axes.set(xscale="log", yscale="log")
    ticks = [min(counts)]
    for count in sorted(counts):
        if count > ticks[-1] * (max(counts) / min(counts)) ** 0.11:
            ticks.append(count)
    axes.xaxis.set(major_locator=FixedLocator(ticks), minor_locator=NullLocator())
    axes.xaxis.set_major_formatter(StrMethodFormatter("{x:.0f}"))
    axes.yaxis.set_minor_locator(NullLocator())
    low, high = axes.get_ylim()
    if high < 200 * low:  # Too few powers of ten to mark.
        axes.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    axes.yaxis.set_major_formatter(StrMethodFormatter("{x:.0e}"))  # Mathtext is slow to load.
    axes.grid(color="0.92", linewidth=0.5)


def draw_convergence(paths: Sequence[Path], rows: Sequence[Measured]) -> None:
    # Further digits would not show, and would make the file differ between machines.
    rows = [replace(r, max_error=float(f"{r.max_error:.3e}")) for r in rows if r.max_error > 0]
    with drawing(paths, 6.5, 3.6) as figure:
        axes = figure.subplots()
        axes.set_xlabel("ν", style="italic")
        axes.set_ylabel("error in the max norm")
        if not rows:
            axes.set_title("Every error is zero")
            return
        groups = groupby(rows, lambda row: row.experiment)
        for i, ((name, group), pen) in enumerate(zip(groups, pens(), strict=False)):
            block = list(group)
            label = name + (
                "" if block[0].reference_error is None else " (at $T$, against a reference)"
            )
            points = [row.nu for row in block], [row.max_error for row in block]
            axes.plot(*points, label=label if i < MOST_LABELS else None, fillstyle="none", **pen)
        if doubted := [
            (row.nu, row.max_error) for row in rows if set(row.flags.split()) - {"tail"}
        ]:
            axes.plot(*zip(*doubted, strict=True), "kx", markersize=9, label="not to be trusted")
        nu = sorted({row.nu for row in rows})
        for order in sorted({4 if row.method == "spectral" else 2 for row in rows}):
            lowest = min(row.max_error * (row.nu / nu[-1]) ** order for row in rows)
            slope_guide(axes, nu, lowest / 2, order)
        count_axis(axes, nu)
        figure.legend(loc="outside right upper")
