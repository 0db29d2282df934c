"""One run at a glance, and as an animation."""

import io
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import QuadMesh
from PIL import Image

from hirota.numerics.grid import Field, Reals
from hirota.rendering.canvas import COLOURS, drawing
from hirota.rendering.profile import distrust
from hirota.storage.atomic import replacing
from hirota.storage.run import Run


def space_time(axes: Axes, run: Run, top: float | None = None) -> QuadMesh:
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


def _histories(axes: Axes, times: Reals, curves: dict[str, Reals], title: str, absent: str) -> None:
    axes.set(title=title, xlabel="$t$", xlim=(0, times[-1]))
    if not (curves := {name: curve for name, curve in curves.items() if (curve > 0).any()}):
        axes.text(0.5, 0.5, absent, ha="center", transform=axes.transAxes)
        axes.set_yticks([])
        return
    for (name, curve), style, colour in zip(curves.items(), ("-", "--"), COLOURS, strict=False):
        axes.semilogy(times, np.where(curve > 0, curve, np.nan), style, color=colour, label=name)
    axes.legend()


def draw_portrait(path: Path, run: Run) -> None:
    with drawing([path], 8, 6) as figure:
        (field, final), (errors, invariants) = figure.subplots(2, 2)
        figure.colorbar(space_time(field, run))
        field.set_title(r"$|\phi|$")
        _profile(final, run.x, run.final)
        final.set_title(f"$t = {run.times[-1]:g}$")
        measured = {"max norm": run.error_history, "$H^1$ norm": run.h1_error_history}
        curves = {name: curve for name, curve in measured.items() if curve is not None}
        _histories(errors, run.times, curves, "Error", "zero" if curves else "no exact solution")
        changes = {
            "mass": np.abs(run.mass - run.mass[0]),
            "energy": np.abs(run.energy - run.energy[0]),
        }
        _histories(invariants, run.times, changes, "Change of the invariants", "none")
        title = f"{run.method}, $(N, J) = ({run.steps}, {run.points})$"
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
            figure.savefig(buffer := io.BytesIO(), format="png", dpi=100)
            frames.append(Image.open(buffer).convert("RGB"))
            figure.set_layout_engine("none")
    with replacing(path) as stream:
        frames[0].save(stream, "GIF", save_all=True, append_images=frames[1:], duration=60, loop=0)
