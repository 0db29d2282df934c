"""Errors against the grid, on logarithmic axes."""

from collections.abc import Sequence
from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from hirota.analysis.series import Series
from hirota.numerics.norms import NORMS
from hirota.rendering import labels
from hirota.rendering.figures.axes import grid_axis, mark_doubted, slope_guide
from hirota.rendering.figures.canvas import drawing, legend_below, pens
from hirota.rendering.figures.fonts import legible, typeset
from hirota.study.layout import GridKey

MOST_LABELS = 14
LONG_LABEL = 36  # Characters. A legend with a longer one would squeeze the axes, and goes below.
AXIS_NAMES = {
    GridKey.NU: "ν",
    GridKey.STEPS: "N",
    GridKey.TAU: "τ",
    GridKey.POINTS: "J",
    GridKey.H: "h",
}
Point = tuple[float, float]


def legend_label(series: Series, shown: Sequence[Series], remark: str = "") -> str:
    """Enough to tell it from the others that are shown, and then the remark."""
    layout = series.layout
    parts = []
    if not layout.varied or len({each.layout.experiment for each in shown}) > 1:
        parts.append(legible(layout.experiment))
    for key, value in layout.varied.items():
        symbol, text = labels.setting(key, value)
        parts.append(f"{symbol} {legible(text)}".strip())
    if len({each.layout.norm for each in shown}) > 1:
        parts.append(NORMS[layout.norm].title)
    if series.reference and not all(each.reference for each in shown):
        parts[-1] += " (at $T$, against a reference)"
    elif labels.at_final_time(series) and not all(map(labels.at_final_time, shown)):
        parts[-1] += " (at $T$)"
    refinement = labels.refinement(series)
    if refinement and len(set(map(labels.refinement, shown))) > 1:
        parts.append(refinement)
    label = typeset(", ".join(parts) + remark)
    return f" {label}" if label.startswith("_") else label  # A legend would leave that one out.


def error_label(shown: Sequence[Series]) -> str:
    """For an axis: as much as the series have in common."""
    norms = {NORMS[each.layout.norm].title for each in shown}
    label = f"error in the {norms.pop()}" if len(norms) == 1 else "error"
    return f"{label}, at $T$" if all(map(labels.at_final_time, shown)) else label


def draw_convergence(paths: Sequence[Path], series: Sequence[Series]) -> None:
    """Against what the config gave, if that is the same for all the series, and else against ν."""
    keys = {each.layout.row_keys[-1] for each in series}
    key = keys.pop() if len(keys) == 1 else GridKey.NU
    curves = {each: _points(each, key) for each in series}
    with drawing(paths, 6.5, 3.6) as figure:
        axes = figure.subplots()
        axes.set_xlabel(AXIS_NAMES[key], style="italic")
        axes.set_ylabel(error_label(series))
        if not any(curves.values()):
            axes.set_title("Every error is zero")
            return
        for i, (each, pen) in enumerate(zip(series, pens(), strict=False)):
            if curves[each]:
                label = legend_label(each, series) if i < MOST_LABELS else None
                axes.plot(*zip(*curves[each], strict=True), label=label, fillstyle="none", **pen)
        mark_doubted(axes, [p for each in series for p in _points(each, key, only_doubted=True)])
        values = {x for points in curves.values() for x, _ in points}
        coarse_to_fine = sorted(values, reverse=key in (GridKey.TAU, GridKey.H))
        _guides(axes, curves, coarse_to_fine)
        names = labels.grid_values(key, coarse_to_fine, pi="π")
        grid_axis(axes, dict(zip(coarse_to_fine, names, strict=True)))
        refinements = set(map(labels.refinement, series))
        if len(refinements) == 1:
            axes.set_title(refinements.pop() or "")
        _legend(figure, axes)


def _legend(figure: Figure, axes: Axes) -> None:
    _, texts = axes.get_legend_handles_labels()
    if max(map(len, texts)) <= LONG_LABEL:
        figure.legend(loc="outside right upper")
    else:
        legend_below(figure)


def _points(series: Series, key: GridKey, only_doubted: bool = False) -> list[Point]:
    points = []
    for row in series.rows:
        # Further digits would not show, and would make the file differ between machines.
        error = float(f"{row.errors[series.layout.norm]:.3e}")
        if error > 0 and (row.doubted or not only_doubted):
            points.append((series.grid_value(key, row), error))
    return points


def _guides(axes: Axes, curves: dict[Series, list[Point]], coarse_to_fine: list[float]) -> None:
    """A line for each order that is expected, a little below the curves that should have it."""
    points_by_order: dict[float, list[Point]] = {}
    for series, points in curves.items():
        if series.order and points:
            points_by_order.setdefault(series.order, []).extend(points)
    for order, points in sorted(points_by_order.items()):
        span = [x for x in coarse_to_fine if x in dict(points)]
        finest = span[-1]
        lowest = min(error * min(x / finest, finest / x) ** order for x, error in points)
        slope_guide(axes, span, lowest / 2, order)
