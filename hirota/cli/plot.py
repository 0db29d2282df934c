"""`hirota plot`."""

import sys
from collections.abc import Collection
from pathlib import Path

from hirota.errors import InputError
from hirota.rendering.figures.canvas import METADATA
from hirota.rendering.figures.portrait import draw_portrait, write_animation
from hirota.storage.run import load


def _require_format(path: Path, formats: Collection[str]) -> None:
    if path.suffix[1:].lower() not in formats:
        raise InputError(f"cannot draw {path}. End its name with .{' or .'.join(formats)}.")


def plot(run: Path, output: Path | None, animate: Path | None) -> None:
    """Draw a stored run, and repeat its warnings."""
    stored = load(run)
    output = output or run.with_suffix(".png")
    _require_format(output, METADATA)
    if animate:
        _require_format(animate, ["gif"])
    draw_portrait(output, stored)
    print(f"Wrote {output}.")
    if animate:
        write_animation(animate, stored)
        print(f"Wrote {animate}.")
    for message in stored.warnings:
        print(f"warning: {run}: {message}", file=sys.stderr)
