"""Errors against ν, on logarithmic axes."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import FixedLocator, LogLocator, NullLocator, StrMethodFormatter

from hirota.analysis.series import Series
from hirota.numerics.norms import NORMS
from hirota.rendering import labels
from hirota.rendering.figures.canvas import drawing, pens
from hirota.rendering.figures.fonts import legible, typeset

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


def legend_label(series: Series, shown: Sequence[Series]) -> str:
    """Enough to tell it from the others that are shown."""
    parts = [legible(series.experiment)]
    if series.varied and len({each.experiment for each in shown}) == 1:
        parts = []
    for sign, text in map(labels.setting, series.varied, series.varied.values()):
        parts.append(f"{sign} {legible(text)}".strip())
    if len({each.norm for each in shown}) > 1:
        parts.append(NORMS[series.norm].title)
    if series.reference and not all(each.reference for each in shown):
        parts[-1] += " (at $T$, against a reference)"
    if len(set(map(labels.refinement, shown))) > 1 and (refined := labels.refinement(series)):
        parts.append(refined)
    label = typeset(", ".join(parts))
    return " " * label.startswith("_") + label  # A legend leaves out a label that starts so.


def error_label(shown: Sequence[Series]) -> str:
    norms = {NORMS[each.norm].title for each in shown}
    label = f"error in the {norms.pop()}" if len(norms) == 1 else "error"
    return label + ", at $T$" * all(each.reference for each in shown)


def mark_doubted(axes: Axes, points: Sequence[tuple[float, float]]) -> None:
    if points:
        axes.plot(*zip(*points, strict=True), "kx", markersize=9, label="not to be trusted")


def draw_convergence(paths: Sequence[Path], series: Sequence[Series]) -> None:
    with drawing(paths, 6.5, 3.6) as figure:
        axes = figure.subplots()
        axes.set_xlabel("ν", style="italic")
        axes.set_ylabel(error_label(series))
        curves, doubted = [], []
        for i, (each, pen) in enumerate(zip(series, pens(), strict=False)):
            rows = [row for row in each.rows if row.errors[each.norm] > 0]
            # Further digits would not show, and would make the file differ between machines.
            points = [(row.nu, float(f"{row.errors[each.norm]:.3e}")) for row in rows]
            if points:
                label = legend_label(each, series) if i < MOST_LABELS else None
                axes.plot(*zip(*points, strict=True), label=label, fillstyle="none", **pen)
                curves += [(each.order, *point) for point in points]
                doubted += [p for p, row in zip(points, rows, strict=True) if row.doubted]
        if not curves:
            axes.set_title("Every error is zero")
            return
        mark_doubted(axes, doubted)
        nu = sorted({count for _, count, _ in curves})
        for order in sorted({order for order, _, _ in curves if order}):
            lowest = min(e * (count / nu[-1]) ** order for own, count, e in curves if own == order)
            slope_guide(axes, nu, lowest / 2, order)
        count_axis(axes, nu)
        if len(refined := set(map(labels.refinement, series))) == 1:
            axes.set_title(refined.pop() or "")
        figure.legend(loc="outside right upper")
