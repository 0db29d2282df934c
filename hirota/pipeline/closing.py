"""The workflow's last words: what would otherwise stay in the logs."""

from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

MOST_LINES = 30


def closing_lines(logs: Iterable[tuple[str, Path]], since: float) -> list[str]:
    """From each job's first output and log. An error counts only if it is of this attempt."""
    found: dict[str, list[str]] = {"warning": [], "summary": [], "error": []}
    for output, log in sorted(logs):
        with suppress(OSError):
            for line in dict.fromkeys(log.read_text("utf-8", errors="replace").splitlines()):
                kind, _, message = line.partition(": ")
                if kind == "error" and log.stat().st_mtime >= since:
                    found[kind].append(line)
                elif kind == "warning" and Path(output).exists():
                    found[kind].append(f"warning: {output}: {message}")
                elif kind == "summary" and Path(output).exists():
                    found[kind].append(message)
    lines = []
    for kind, messages in found.items():
        lines += messages[:MOST_LINES]
        if (more := len(messages) - MOST_LINES) > 0:
            lines.append(f"{kind}: {more} more are in results/logs/.")
    return lines
