"""The workflow's last words: what would otherwise stay in the jobs' logs."""

import json
import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from enum import StrEnum
from pathlib import Path

from hirota.errors import HirotaError
from hirota.pipeline.folder.attempt import Attempt
from hirota.pipeline.folder.upkeep import require_writable
from hirota.pipeline.places import LOGS, RESULTS, receipt_of

MOST_LINES = 30
SHOWN_RESULT = re.compile("tables/|comparison|figures/(?!audit/)")  # By the name of its spec.
# `hirota run` names a file in this variable, and finds the `Ending` of its own study in it.
ENDING_FILE = "HIROTA_ENDING_FILE"


class Label(StrEnum):
    """The first word of a log's line that is repeated."""

    TABLE = "table"
    SUMMARY = "summary"
    NOTE = "note"
    WARNING = "warning"
    ERROR = "error"


@dataclass(frozen=True)
class Ending:
    """What a command needs to tell of its own study, and of no other."""

    fingerprints: dict[str, str] = field(default_factory=dict)  # By the name of the spec.
    warnings: list[str] = field(default_factory=list)  # About the config's text.

    def lines(self, labels: Sequence[Label], folder: Path = Path()) -> list[str]:
        """Those with these labels, from the logs of the jobs that finished these very specs."""
        logged = [f"warning: {warning}" for warning in self.warnings]
        for name, fingerprint in self.fingerprints.items():
            log = _read_log(folder, name)
            if log and log[-1].startswith(f"Finished the spec {fingerprint}"):
                logged += log
        lines = []
        for label in labels:
            lines += _shown(label, logged)
        return lines

    def left_over(self, folder: Path) -> list[str]:
        """The study's tables and figures that another config, or other code, has made."""
        outputs = []
        for name, fingerprint in self.fingerprints.items():
            if not SHOWN_RESULT.match(name):
                continue
            with suppress(OSError, ValueError, KeyError):
                receipt = json.loads((folder / receipt_of(name)).read_bytes())
                if receipt["fingerprint"] != fingerprint and (folder / receipt["output"]).exists():
                    outputs.append(receipt["output"])
        return outputs


def failures(names: Iterable[str], attempt: Attempt) -> list[str]:
    """A line for each job that this attempt started and that did not finish."""
    logged = []
    for name in names:
        log = _read_log(Path(), name)
        if not log or attempt.name not in log[0] or log[-1].startswith(("Finished", "Interrupted")):
            continue
        logged += log
        if not any(line.startswith("error: ") for line in log):
            logged.append(
                f"error: {LOGS / name}.log breaks off. The job crashed or was killed, perhaps for "
                "lack of memory or time."
            )
    lines = _shown(Label.ERROR, logged)
    try:
        require_writable([RESULTS])  # On a full disk, no log can tell of it.
    except HirotaError as error:
        lines.append(f"error: {error}")
    return lines


def _read_log(folder: Path, name: str) -> list[str]:
    try:
        return (folder / LOGS / f"{name}.log").read_text("utf-8", errors="replace").splitlines()
    except OSError:
        return []


def _shown(label: Label, logged: list[str]) -> list[str]:
    """The lines with this label, each once, and not too many."""
    prefix = f"{label}: "
    lines = list(dict.fromkeys(line for line in logged if line.startswith(prefix)))
    if label == Label.WARNING:
        lines = _merged(lines)
    if label in (Label.TABLE, Label.SUMMARY):
        lines = [line.removeprefix(prefix).replace("\t", "\n") for line in lines]
    if len(lines) > MOST_LINES:
        return [*lines[:MOST_LINES], f"{prefix}{len(lines) - MOST_LINES} more are in {LOGS}/."]
    return lines


def _merged(warnings: list[str]) -> list[str]:
    """One line for a warning that several files share."""
    by_message: dict[str, list[str]] = {}
    for line in warnings:
        message = line.split(": ", 2)[-1]  # After the label and the file.
        by_message.setdefault(message, []).append(line)
    merged = []
    for first, *others in by_message.values():
        merged.append(f"{first} (And in {len(others)} more.)" if others else first)
    return merged
