"""Logarithmic axes, and the curves that several figures draw on them."""

import sys
from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis, XAxis
from matplotlib.ticker import (
    FixedLocator,
    FuncFormatter,
    LogLocator,
    MaxNLocator,
    NullLocator,
    StrMethodFormatter,
)

from hirota.analysis.drift import change
from hirota.numerics.grid import Reals
from hirota.storage.run import Run

TICK_GAP = 0.11  # The least share of an axis between two of its labels.
# Limits with a smaller ratio have too few powers of ten to mark. Labels need more room along x.
FEW_DECADES = {"x": 50, "y": 200}
NARROW = 5  # And those with a smaller ratio than this may have no 1, 2 or 5 between them.
GUIDE_STYLES: dict[float, str] = {1: "-.", 2: ":", 4: "--"}  # Other orders get dashes of their own.
ROUND_OFF = 100  # A change of up to so many last bits is shaded as round-off.


def label_decades(axis: Axis, typeset: bool = True) -> None:
    """Label a logarithmic axis so sparsely that no labels overlap.

    They read 2·10⁻⁴ if `typeset`, and otherwise 2e-04, which spares loading mathtext.
    """
    axis.set_minor_locator(NullLocator())
    low, high = sorted(axis.get_view_interval())
    if high < NARROW * low:
        axis.set_major_locator(MaxNLocator(4))
    elif high < FEW_DECADES["x" if isinstance(axis, XAxis) else "y"] * low:
        axis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    if typeset:
        axis.set_major_formatter(FuncFormatter(_power_of_ten))
    else:
        decimals = 2 if high < NARROW * low else 0
        axis.set_major_formatter(StrMethodFormatter(f"{{x:.{decimals}e}}"))


def _power_of_ten(value: float, _position: int) -> str:
    mantissa, exponent = f"{value:.3e}".split("e")
    factor = "" if float(mantissa) == 1 else rf"{float(mantissa):g}\!\cdot\!"
    return f"${factor}10^{{{int(exponent)}}}$"


def grid_axis(axes: Axes, names: Mapping[float, str]) -> None:
    """Logarithmic axes, with ticks along x at some of these values, and their names."""
    axes.set(xscale="log", yscale="log")
    least_ratio = (max(names) / min(names)) ** TICK_GAP
    ticks = [min(names)]
    for value in sorted(names):
        if value > ticks[-1] * least_ratio:
            ticks.append(value)
    axes.xaxis.set(major_locator=FixedLocator(ticks), minor_locator=NullLocator())
    axes.set_xticklabels([names[tick] for tick in ticks])
    label_decades(axes.yaxis, typeset=False)
    axes.grid(color="0.92", linewidth=0.5)


def count_axis(axes: Axes, counts: Sequence[int]) -> None:
    """Logarithmic axes, with ticks at some of the counts themselves."""
    grid_axis(axes, {count: f"{count:.0f}" for count in counts})


def slope_guide(axes: Axes, x: Sequence[float], y: float, order: float) -> None:
    """A line of that order through (x[-1], y). x goes from the coarsest grid to the finest."""
    ends = np.array([x[0], x[-1]])
    slope = -order if x[0] <= x[-1] else order
    axes.plot(
        ends,
        y * (ends / x[-1]) ** slope,
        linestyle=GUIDE_STYLES.get(order, (0, (2 * order, 2))),
        color="0.4",
        linewidth=0.8,
        label=f"order {order:g}",
    )


def mark_doubted(axes: Axes, points: Sequence[tuple[float, float]]) -> None:
    """Cross out these points."""
    if points:
        axes.plot(*zip(*points, strict=True), "kx", markersize=9, label="not to be trusted")


def positive(values: Reals) -> Reals:
    """With gaps where a logarithmic axis has no place."""
    return np.where(values > 0, values, np.nan)


def last_bit(run: Run, invariant: str) -> float:
    """The least change in the invariant that floating point could show."""
    sizes = np.nan_to_num(np.abs(run.invariants[invariant]), posinf=0)
    return sys.float_info.epsilon * float(sizes.max())


def drift_curve(run: Run, invariant: str) -> tuple[Reals, Reals]:
    """Times and changes. A change of zero is drawn as one last bit, so the curve stays whole."""
    times, changes = change(run, invariant)
    return times, positive(np.maximum(changes, last_bit(run, invariant)))


def shade_round_off(axes: Axes, bit: float) -> None:
    """Shade the foot of the axes, if a curve comes down to a few last bits of this size."""
    low, high = axes.get_ylim()
    if low >= ROUND_OFF * bit:
        return
    # With room above and below, a change of a few bits looks as flat as it is.
    low = min(low, bit / 10)
    high = max(high, 10 * ROUND_OFF * bit)
    axes.axhspan(low, ROUND_OFF * bit, color="0.93", linewidth=0, zorder=0)
    axes.set_ylim(low, high)
    axes.annotate(
        "round-off", (0.99, 0.01), xycoords="axes fraction", ha="right", va="bottom", fontsize=8
    )
