"""`hirota plot`."""

import sys
from pathlib import Path

from hirota.errors import InputError
from hirota.rendering.figures.canvas import METADATA
from hirota.rendering.figures.portrait import draw_portrait, write_animation
from hirota.storage.run import load


def plot(run: Path, output: Path | None, animate: Path | None) -> None:
    stored = load(run)
    output = output or run.with_suffix(".png")
    for path, kinds in ((output, list(METADATA)), (animate, ["gif"])):
        if path and path.suffix[1:].lower() not in kinds:
            raise InputError(f"cannot draw {path}. End its name with .{' or .'.join(kinds)}.")
    draw_portrait(output, stored)
    print(f"Wrote {output}.")
    if animate:
        write_animation(animate, stored)
        print(f"Wrote {animate}.")
    for message in stored.warnings:
        print(f"warning: {run}: {message}", file=sys.stderr)
