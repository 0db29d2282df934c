"""What happens when Snakemake reads the Snakefile, when it starts the jobs, and when they end.

Reading takes no lock. It only adds files that every command would write alike, so a dry run or a
refused command changes nothing for another. All else waits until the folder is locked.
"""

import json
import os
import sys
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from hirota.errors import HirotaError
from hirota.pipeline import attempt, dates, folder
from hirota.pipeline.choice import chosen_study
from hirota.pipeline.closing import JOBS_FILE, Label, closing_lines, failures
from hirota.pipeline.jobs.encoding import decode, encode
from hirota.pipeline.outline import Outline, make_outline
from hirota.pipeline.places import ASKED
from hirota.pipeline.plan import Plan, audit_specs
from hirota.pipeline.specs import Spec
from hirota.storage.atomic import write_text


@dataclass(frozen=True)
class Session:
    outline: Outline
    specs: list[Spec]

    @property
    def fingerprints(self) -> dict[str, str]:
        """By the name of the spec."""
        return {spec.name: spec.fingerprint for spec in self.specs}

    def begin(self) -> None:
        """Lock the folder, and make it ready for the jobs."""
        folder.claim()
        try:
            self._require_unchanged()
            own = attempt.begin_attempt()
            write_text(own.outline, json.dumps(encode(self.outline)))
            self._keep_only_own_specs()
            dates.pull_dates_back()
        except BaseException:
            _let_go()
            raise

    def end(self, success: bool) -> None:
        """Print the warnings and the errors from the jobs' logs, and unlock the folder."""
        lines = closing_lines([Label.NOTE, Label.WARNING, Label.SUMMARY], self.fingerprints)
        own = attempt.current_attempt()
        if own and not success:
            lines += failures(self.fingerprints, own)
        for line in lines:
            print(line, file=sys.stderr)
        if own and success:
            attempt.forget_attempts()
            folder.tidy()
        _let_go()

    def _require_unchanged(self) -> None:
        """Another workflow may have run from start to end since the Snakefile was read."""
        for spec in self.specs:
            if self.outline.order(spec.output).current and not spec.is_current():
                raise HirotaError(
                    f"{spec.output} changed while this command was starting. Run it again."
                )

    def _keep_only_own_specs(self) -> None:
        for spec in self.specs:
            spec.write()
        for other in set(ASKED.glob("*.json")) - {spec.path for spec in self.specs}:
            other.unlink(missing_ok=True)


def prepare(config: Mapping[str, Any], configfiles: Sequence[Path] = ()) -> Session:
    """Check the study and write its specs. A queued job gets the study as it was submitted."""
    if folder.is_claimed():  # By an earlier workflow in this program, which was interrupted.
        _let_go()
    submitter = attempt.current_attempt()
    if submitter:
        return Session(_submitted_outline(submitter), [])

    plan = Plan(chosen_study(config, configfiles))
    audit = audit_specs()
    attempt.restore_runs()
    session = Session(make_outline(plan, audit), [*plan.specs.values(), *audit])
    dates.provide_outdated()
    for spec in session.specs:
        spec.write()
    if JOBS_FILE in os.environ:
        Path(os.environ.pop(JOBS_FILE)).write_text(json.dumps(session.fingerprints))
    if folder.foreign_lock():
        print(f"note: {folder.foreign_lock()}", file=sys.stderr)
    return session


def _submitted_outline(submitter: attempt.Attempt) -> Outline:
    try:
        return decode(Outline, json.loads(submitter.outline.read_bytes()))
    except FileNotFoundError:
        raise HirotaError(attempt.SUPERSEDED) from None


def _let_go() -> None:
    attempt.leave_attempt()
    folder.release()
