"""The workflow's last words: what would otherwise stay in the jobs' logs."""

import json
from collections.abc import Iterable, Sequence
from contextlib import suppress
from pathlib import Path

from hirota.errors import HirotaError
from hirota.pipeline.folder import require_writable
from hirota.pipeline.places import LOGS, OUTLINE, RESULTS

MOST_LINES = 30
LABELLED = ("note", "warning", "error")  # Lines of other kinds are shown bare.


def closing_lines(kinds: Sequence[str], since: float, folder: Path = Path()) -> list[str]:
    """The log lines of these kinds, from the study's finished jobs and this attempt's errors."""
    found: dict[str, dict[str, None]] = {kind: {} for kind in kinds}
    for name, fingerprint in json.loads((folder / OUTLINE).read_bytes())["jobs"].items():
        with suppress(OSError):
            log = folder / LOGS / f"{name}.log"
            lines = log.read_text("utf-8", errors="replace").splitlines()
            finished, recent = fingerprint in "".join(lines[-1:]), log.stat().st_mtime >= since
            for line in lines:
                kind, _, message = line.partition(": ")
                if kind in found and (recent if kind == "error" else finished):
                    found[kind][line if kind in LABELLED else message.replace("\t", "\n")] = None
    lines = []
    for kind, messages in found.items():
        merged = _merged(messages) if kind == "warning" else list(messages)
        lines += merged[:MOST_LINES]
        if (more := len(merged) - MOST_LINES) > 0:
            lines.append(f"{kind}: {more} more are in results/logs/.")
    try:
        require_writable([folder / RESULTS])  # On a full disk, no log can tell of it.
    except HirotaError as error:
        lines.append(f"error: {error}")
    return lines


def _merged(warnings: Iterable[str]) -> list[str]:
    """One line for a warning that several files share."""
    same: dict[str, list[str]] = {}
    for line in warnings:
        same.setdefault(line.split(": ", 2)[-1], []).append(line)
    return [first + f" (And in {len(rest)} more.)" * bool(rest) for first, *rest in same.values()]
