"""One run at a glance, and as an animation."""

import io
from collections.abc import Callable, Iterator
from functools import partial
from itertools import cycle
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import QuadMesh
from PIL import Image

from hirota.analysis.drift import drifts
from hirota.numerics.grid import Field, Reals
from hirota.numerics.norms import NORMS
from hirota.rendering.figures.axes import drift_curve, last_bit, positive, shade_round_off
from hirota.rendering.figures.canvas import COLOURS, drawing
from hirota.rendering.figures.fonts import legible, typeset
from hirota.rendering.figures.methods import invariant_name
from hirota.rendering.figures.profile import distrust, grid_and_estimate
from hirota.storage.atomic import replacing
from hirota.storage.run import Run, grid_of

Curves = dict[str, tuple[Reals, Reals]]  # Times and values, by label.


def space_time(axes: Axes, run: Run, top: float | None = None) -> QuadMesh:
    """|φ| in colour over x and t. `top` is the value of the brightest colour."""
    axes.set(xlabel="$x$", ylabel="$t$", ylim=(0, run.times[-1]))
    sizes = np.abs(run.snapshots)
    return axes.pcolormesh(
        run.snapshot_x, run.times, sizes, cmap="magma", vmin=0, vmax=top, rasterized=True
    )


def _profile(axes: Axes, x: Reals, level: Field) -> None:
    axes.plot(x, np.abs(level), color="black", label=r"$|\phi|$")
    axes.plot(x, level.real, "--", color=COLOURS[0], label=r"$\mathrm{Re}\,\phi$")
    axes.plot(x, level.imag, ":", color=COLOURS[1], label=r"$\mathrm{Im}\,\phi$")
    axes.set(xlabel="$x$", xlim=(x[0], x[-1]))
    axes.legend(loc="upper right")


def _spectrum(axes: Axes, run: Run) -> None:
    k = grid_of(run).wavenumbers
    sizes = np.abs(np.fft.fft(run.final, norm="forward"))
    axes.semilogy(
        np.fft.fftshift(k), positive(np.fft.fftshift(sizes)), color="black", linewidth=0.8
    )
    axes.set(title=f"Spectrum at $t = {run.times[-1]:g}$", xlabel="wavenumber $k$")
    axes.set_ylabel(r"$|\hat\phi_k|$")


def _histories(axes: Axes, title: str, curves: Curves) -> None:
    axes.set(title=title, xlabel="$t$")
    styles = zip(cycle(("-", "--", ":")), cycle(COLOURS))
    for (name, (times, values)), (style, colour) in zip(curves.items(), styles, strict=False):
        marker = "o" if times.size < 9 else ""
        axes.semilogy(times, positive(values), style, marker=marker, color=colour, label=name)
    axes.set_xlim(left=0)
    axes.legend()


def _drifts(axes: Axes, run: Run, names: list[str]) -> None:
    curves = {invariant_name(name): drift_curve(run, name) for name in names}
    _histories(axes, "Change of the invariants", curves)
    shade_round_off(axes, max(last_bit(run, name) for name in names))


def _optional_panels(run: Run) -> Iterator[Callable[[Axes], None]]:
    """Those that have something to show."""
    if run.final.any():
        yield partial(_spectrum, run=run)
    errors = {}
    for norm in NORMS.values():
        history = getattr(run, norm.history)
        if history is not None and history.any():
            errors[norm.title] = (run.times, history)
    if errors:
        yield partial(_histories, title="Error", curves=errors)
    if run.estimate_history is not None and run.estimate_history[:, 1].any():
        curve = (run.estimate_history[:, 0], run.estimate_history[:, 1])
        yield partial(_histories, title="Estimated error", curves={"max norm": curve})
    changing = [name for name, drift in drifts(run, run.invariants).items() if drift > 0]
    if changing:
        yield partial(_drifts, run=run, names=changing)


def draw_portrait(path: Path, run: Run) -> None:
    """|φ| in space and time, the final profile, and the run's histories."""
    panels = list(_optional_panels(run))
    with drawing([path], 9, 6 if panels else 3.2) as figure:
        rows = figure.add_gridspec(2 if panels else 1)
        above = rows[0].subgridspec(1, 2)
        field = figure.add_subplot(above[0])
        final = figure.add_subplot(above[1])
        figure.colorbar(space_time(field, run))
        field.set_title(r"$|\phi|$")
        _profile(final, run.x, run.final)
        final.set_title(f"$t = {run.times[-1]:g}$")
        if panels:
            places = rows[1].subgridspec(1, len(panels))
            for i, draw in enumerate(panels):
                draw(figure.add_subplot(places[i]))
        title = typeset(f"{legible(run.method)}, {grid_and_estimate(run)}")
        figure.suptitle(f"{title}. {distrust(run)}" if run.warnings else title)


def write_animation(path: Path, run: Run) -> None:
    """A GIF with one frame for each snapshot."""
    frames = []
    with drawing([], 6.4, 3.2) as figure:
        axes = figure.subplots()
        top = 1.05 * float(np.abs(run.snapshots).max()) or 1.0
        _profile(axes, run.snapshot_x, run.final[np.searchsorted(run.x, run.snapshot_x)])
        axes.set_ylim(-top, top)
        for t, level in zip(run.times, run.snapshots, strict=True):
            for line, part in zip(axes.lines, (abs(level), level.real, level.imag), strict=True):
                line.set_ydata(part)
            axes.set_title(f"$t = {t:.3g}$   {distrust(run)}")
            buffer = io.BytesIO()
            figure.savefig(buffer, format="png", dpi=100)
            frames.append(Image.open(buffer).convert("RGB"))
            figure.set_layout_engine("none")
    with replacing(path) as stream:
        frames[0].save(stream, "GIF", save_all=True, append_images=frames[1:], duration=60, loop=0)
