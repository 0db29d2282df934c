"""A job's spec: a small JSON file that says all that the job does.

A spec that is asked for is named by its contents, so no command can change another's. A job that
succeeds leaves a copy of its spec as a receipt, with a digest of each output.
"""

import json
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from hirota.errors import InputError
from hirota.pipeline.jobs.encoding import decode, encode
from hirota.pipeline.jobs.fingerprint import digest, fingerprint
from hirota.pipeline.jobs.kinds import KINDS, Job, RunJob, Stored
from hirota.pipeline.places import ASKED, receipt_of
from hirota.storage import archive
from hirota.storage.atomic import file_digest, write_text


@dataclass(frozen=True)
class Spec:
    """The job's log is results/logs/<name>.log, and its receipt results/specs/<name>.json."""

    name: str
    output: str  # The first of its rule's outputs.
    job: Job

    @cached_property
    def fingerprint(self) -> str:
        return fingerprint(self.job)

    @property
    def stored(self) -> Stored:
        """How another job refers to the output."""
        return Stored(self.output, self.fingerprint)

    @cached_property
    def path(self) -> Path:
        """Where the job finds it."""
        return ASKED / f"{digest(self._text())}.json"

    def write(self) -> None:
        """Put it at its `path` and, to be run by hand, in the place of a missing receipt."""
        text = self._text()
        if not self.path.exists() or self.path.read_bytes() != text.encode():
            write_text(self.path, text, durable=False)
        with suppress(OSError):  # A link replaces nothing.
            self._receipt.parent.mkdir(parents=True, exist_ok=True)
            self._receipt.hardlink_to(self.path)

    def write_receipt(self, outputs: list[Path]) -> None:
        """Record that it made these files, as they are now."""
        digests = {str(output): file_digest(output) for output in outputs}
        write_text(self._receipt, self._text(outputs=digests), durable=False)

    def is_current(self) -> bool:
        """Whether the outputs are there, and were made by this job and code. No date is read."""
        try:
            if isinstance(self.job, RunJob):  # A run carries its own fingerprint.
                _, metadata = archive.read(Path(self.output), "run", arrays=False)
                return bool(metadata["job"]["fingerprint"] == self.fingerprint)
            receipt = json.loads(self._receipt.read_bytes())
            outputs = receipt["outputs"]
            if receipt["fingerprint"] != self.fingerprint or self.output not in outputs:
                return False
            return all(file_digest(Path(output)) == outputs[output] for output in outputs)
        except (OSError, ValueError, KeyError, TypeError):
            return False

    @property
    def _receipt(self) -> Path:
        return receipt_of(self.name)

    def _text(self, **more: object) -> str:
        data = {
            "name": self.name,
            "output": self.output,
            "job": type(self.job).__name__,
            "task": encode(self.job),
            "fingerprint": self.fingerprint,
        }
        return json.dumps(data | more, indent=1) + "\n"


def read_spec(path: Path) -> Spec:
    """The spec in this file, if the present code gives it the fingerprint that was asked for."""
    kinds = {kind.__name__: kind for kind in KINDS}
    fix = "Run the workflow again."
    try:
        data = json.loads(path.read_bytes())
        spec = Spec(data["name"], data["output"], decode(kinds[data["job"]], data["task"]))
        asked = data["fingerprint"]
    except OSError as error:
        raise InputError(f"cannot read the spec {path}: {error.strerror}. {fix}") from None
    except (ValueError, KeyError, TypeError, AttributeError):
        raise InputError(f"{path} is not a spec of this version of hirota. {fix}") from None
    if spec.fingerprint != asked:
        raise InputError(f"hirota's code, or {path}, has changed since the job was planned. {fix}")
    return spec
