"""The report's pictures. Each gets the paths to write, and its topics' tables by name."""

from collections.abc import Mapping
from pathlib import Path

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm

from hirota.audit import EXPERIMENTS
from hirota.audit.subjects import HIROTA, run, soliton
from hirota.audit.topics.growth import threshold
from hirota.rendering.figures.axes import count_axis, slope_guide
from hirota.rendering.figures.canvas import COLOURS, drawing, pens
from hirota.rendering.figures.portrait import space_time


def series(axes: Axes, table: pd.DataFrame, x: str, y: str, labels: Mapping[str, str]) -> None:
    """The named series on logarithmic axes, with a line of slope −2 below them."""
    shown = table[table["series"].isin(list(labels))]
    for (name, label), pen in zip(labels.items(), pens(), strict=False):
        rows = shown[shown["series"] == name]
        axes.plot(rows[x], rows[y], label=label, fillstyle="none", **pen)
    counts, falling = sorted(set(shown[x])), shown[shown["order"] > 1.5]
    slope_guide(axes, counts, (falling[y] * (falling[x] / counts[-1]) ** 2).min() / 2, 2)
    count_axis(axes, counts)


def below(axes: Axes) -> None:
    axes.legend(loc="upper center", bbox_to_anchor=(0.5, -0.22), ncols=2, columnspacing=1)


def orders(
    paths: list[Path], h1: pd.DataFrame, orders: pd.DataFrame, consistency: pd.DataFrame
) -> None:
    with drawing(paths, 9.5, 3.6) as figure:
        left, middle, right = panels = figure.subplots(1, 3)
        labels = {name: name for name in EXPERIMENTS} | {"soliton_wide": "soliton on $[-40, 40]$"}
        series(left, h1, "nu", "h1_error", labels)
        left.set(title="$H^1$ error of the paper's experiments", xlabel=r"$\nu$")
        left.set_xticks(left.get_xticks()[::2])
        labels = {"tau": r"$\tau$ alone", "h": "$h$ alone", "path": r"$\tau^4/h$ growing"}
        labels["modified"] = "modified scheme"
        series(middle, orders, "refined", "h1_error", labels)
        middle.set(title="$H^1$ error of the moving wave", xlabel="$N$, or $J$ for $h$ alone")
        labels = {
            f"{step}_{part}": rf"$\eta^{n}$, ${symbol}$ alone"
            for step, n in (("first", "0"), ("later", "n"))
            for part, symbol in (("tau", r"\tau"), ("h", "h"))
        }
        series(right, consistency, "refined", "error", labels)
        right.set(title="Its truncation errors", xlabel="$N$, or $J$ for $h$ alone")
        for axes in panels:
            below(axes)


def modified(paths: list[Path], modified: pd.DataFrame) -> None:
    titles = {"small_lambda": r"Table 3, $\nu = 200$", "break_up": r"With $A = 1$, $\nu = 800$"}
    with drawing(paths, 8, 2.4) as figure:
        for axes, (name, title) in zip(figure.subplots(1, 2), titles.items(), strict=True):
            rows = modified[modified["series"] == name]
            axes.plot(rows["lambda"], rows["gap"], "o-", fillstyle="none", color=COLOURS[0])
            label = r"$\max_n \Vert\Phi^n - \phi^n\Vert_{1,\infty,h}$"
            axes.axvline(rows["distance"].max(), color="0.4", linestyle=":", label=label)
            axes.set(title=title, xlabel=r"$\lambda$", ylabel=r"$\max|S^n(\lambda) - \Phi^n|$")
            axes.set_xlim(left=0)
            axes.legend(loc="upper right", fontsize=8)


def conservation(paths: list[Path], conservation: pd.DataFrame, balance: pd.DataFrame) -> None:
    with drawing(paths, 8, 2.7) as figure:
        left, right = figure.subplots(1, 2)
        labels = {
            "unbalanced_energy": r"energy, $\rho\alpha \ne \sigma\delta$",
            "balanced_energy": r"energy, $\rho\alpha = \sigma\delta$",
            "balanced_mass": r"mass, $\alpha \ne 0$",
            "alpha_zero_mass": r"mass, $\alpha = 0$",
            "fei_energy": "Fei's energy",
        }
        series(left, conservation, "nu", "drift", labels)
        left.set(title="Relative drift (round-off shown as $10^{-12}$)", xlabel="$J = N/4$")
        figure.legend(loc="outside left center")
        right.plot(balance["delta"], balance["residual"], "o-", fillstyle="none", color=COLOURS[0])
        right.set(title="Residual of the best bright pulse", ylim=0)
        right.set_xlabel(r"$\delta$, for $\rho\alpha/\sigma = 1$")


def growth(paths: list[Path], growth: pd.DataFrame) -> None:
    with drawing(paths, 8, 3.2) as figure:
        left, right = figure.subplots(1, 2, width_ratios=(1.15, 1))
        rates = growth.pivot_table("growth", "amplitude", "wavenumber")
        mesh = left.pcolormesh(
            rates.columns, rates.index, rates.where(rates > 0), cmap="YlOrRd", norm=LogNorm()
        )
        figure.colorbar(mesh)
        kappa = np.linspace(-1, 1, 601)
        edge = np.abs(HIROTA.rho - 3 * HIROTA.sigma * kappa) / (HIROTA.sigma * threshold())
        left.set(xlim=left.get_xlim(), ylim=left.get_ylim(), xlabel=r"$\kappa$", ylabel="$A$")
        left.plot(kappa, edge, "k--", linewidth=0.9)
        own = growth.query("amplitude == 0.5 and wavenumber == 0.5")
        left.plot(own["wavenumber"], own["amplitude"], "k*", markersize=9)
        left.annotate("the paper", (0.5, 0.5), (5, -9), textcoords="offset points")
        left.set_title("Measured growth rate (white: no fast growth)")

        near = growth[growth["s"] <= 3].sort_values("s")
        right.plot(near["s"], near["predicted"], "k--", linewidth=0.9, label="predicted")
        dots = near["s"], near["scaled_growth"]
        right.plot(*dots, "o", fillstyle="none", color=COLOURS[0], label="measured")
        right.plot(own["s"], own["scaled_growth"], "k*", markersize=9, label="the paper")
        right.set(title=r"The same, in units of $\sigma B^3$")
        right.set_xlabel(r"$s = |\rho - 3\sigma\kappa|\ /\ \sigma B$")
        right.legend()


def breakup(paths: list[Path], breakup: pd.DataFrame) -> None:
    titles = {"zouraris": "the paper's scheme", "midpoint": "midpoint"}
    with drawing(paths, 9.5, 2.9) as figure:
        *fields, errors = figure.subplots(1, 3, width_ratios=(1, 1, 1.15))
        for axes, (method, title), style in zip(fields, titles.items(), ("-", "--"), strict=True):
            grids = breakup["nu"][breakup["series"] == method]
            for nu, colour in zip(grids, COLOURS, strict=False):
                result = run(soliton(amplitude=1), 2 * nu, nu, method)
                history = np.asarray(result.error_history)[1:]
                label = rf"$\nu = {nu}$" if style == "-" else None
                errors.semilogy(result.times[1:], history, style, color=colour, label=label)
                if nu == 800:
                    mesh = space_time(axes, result, top=1.2)
                    axes.set(title=rf"$|\Phi|$, {title}, $\nu = {nu}$", xlim=(-10, 10))
        figure.colorbar(mesh, ax=fields[1])
        errors.set(title="Max-norm error (dashed: midpoint)", xlabel="$t$", xlim=(0, 5))
        errors.legend(ncols=2, fontsize=8, loc="lower right", columnspacing=1)
