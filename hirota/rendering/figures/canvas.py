"""One look for every figure, and files that do not change from run to run."""

import itertools
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import matplotlib.style
from matplotlib.figure import Figure

from hirota.rendering.figures.fonts import OWN
from hirota.storage.atomic import replacing

STYLE = {
    "font.family": OWN,
    "mathtext.fontset": "stix",
    "font.size": 10,
    "axes.titlesize": 10,
    "axes.linewidth": 0.6,
    "lines.linewidth": 1.1,
    "lines.markersize": 4,
    "legend.frameon": False,
    "legend.fontsize": 9,
    "pdf.fonttype": 42,  # Publishers refuse Type 3.
    "savefig.dpi": 200,
}
METADATA: dict[str, dict[str, Any]] = {
    "png": {"Software": None},
    "pdf": {"Creator": None, "Producer": None, "CreationDate": None},
    "svg": {"Creator": None, "Date": None},
}
COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000")
MOST_COLUMNS = 3  # Of a legend.
MARGIN = 0.2  # Beside it, in inches.


def pens() -> Iterator[dict[str, Any]]:
    """Styles that differ in marker as well as colour, so that greyscale tells them apart."""
    for colour, marker in zip(itertools.cycle(COLOURS), itertools.cycle("os^Dv<>PXh*")):
        yield {"color": colour, "marker": marker}


def legend_below(figure: Figure) -> None:
    """In as many columns as fit. The figure grows to hold it, so that the axes keep their size."""
    width, height = figure.get_size_inches()
    for columns in range(MOST_COLUMNS, 0, -1):
        legend = figure.legend(loc="outside lower center", ncols=columns)
        box = legend.get_window_extent().transformed(figure.dpi_scale_trans.inverted())
        if box.width + MARGIN <= width or columns == 1:
            break
        legend.remove()
    figure.set_size_inches(max(width, box.width + MARGIN), height + box.height)


@contextmanager
def drawing(paths: Sequence[Path], width: float, height: float) -> Iterator[Figure]:
    """A figure of this size in inches, saved to each path. The user's matplotlibrc is ignored."""
    with matplotlib.style.context(["default", STYLE]):
        figure = Figure(figsize=(width, height), layout="constrained")
        yield figure
        for path in paths:
            kind = path.suffix[1:].lower()
            with replacing(path) as stream:
                figure.savefig(stream, format=kind, metadata=METADATA[kind])
            figure.set_layout_engine("none")  # Laying out is most of the cost, and it is done.
