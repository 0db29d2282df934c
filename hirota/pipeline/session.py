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
from hirota.pipeline.choice import chosen_study
from hirota.pipeline.closing import ENDING_FILE, Ending, Label, failures
from hirota.pipeline.cluster import slurm
from hirota.pipeline.folder import attempt, dates, lock, upkeep
from hirota.pipeline.invocation import profile_note
from hirota.pipeline.jobs.encoding import decode, encode
from hirota.pipeline.outline import Outline, make_outline
from hirota.pipeline.places import ASKED, RUNS
from hirota.pipeline.plan import Plan, audit_specs
from hirota.pipeline.specs import Spec
from hirota.storage.atomic import write_text


@dataclass(frozen=True)
class Session:
    outline: Outline
    specs: list[Spec]
    ending: Ending

    def begin(self) -> None:
        """Lock the folder, and make it ready for the jobs."""
        due = [Path(path) for path, order in self.outline.orders.items() if not order.current]
        run_folders = {path.parent for path in due if path.is_relative_to(RUNS)}
        upkeep.require_writable([*upkeep.FOLDERS, *run_folders])
        lock.claim()
        try:
            self._require_unchanged()
            own = attempt.begin_attempt()
            write_text(own.outline, json.dumps(encode(self.outline)))
            self._keep_only_own_specs()
            dates.pull_dates_back()
            slurm.stand_in(own.slurm)
        except BaseException:
            _let_go()
            raise

    def end(self, success: bool) -> None:
        """Print the warnings and the errors from the jobs' logs, and unlock the folder."""
        lines = self.ending.lines([Label.NOTE, Label.WARNING, Label.SUMMARY])
        own = attempt.current_attempt()
        if own and not success:
            lines += failures(self.ending.fingerprints, own)
        for line in lines:
            print(line, file=sys.stderr)
        if own and success:
            attempt.forget_attempts()
            upkeep.tidy()
        _let_go()

    def require_current(self, output: str) -> None:
        """For Snakemake's report, which takes any file that it finds."""
        (spec,) = (spec for spec in self.specs if spec.output == output)
        if not spec.is_current():
            raise HirotaError(
                f"{output} is not the result of this config and code. Run the workflow first."
            )

    def _require_unchanged(self) -> None:
        """Another workflow may have run from start to end since the Snakefile was read."""
        for spec in self.specs:
            if self.outline.orders[spec.output].current and not spec.is_current():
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
    if lock.is_claimed():  # By an earlier workflow in this program, which was interrupted.
        _let_go()
    submitter = attempt.current_attempt()
    if submitter:
        return Session(_submitted_outline(submitter), [], Ending())

    plan = Plan(chosen_study(config, configfiles))
    audit = audit_specs()
    specs = [*plan.specs.values(), *audit]
    attempt.restore_runs()
    dates.provide_outdated(Path(spec.output) for spec in specs)
    for spec in specs:
        spec.write()
    ending = Ending({spec.name: spec.fingerprint for spec in specs}, plan.study.warnings)
    _announce(ending)
    return Session(make_outline(plan, audit), specs, ending)


def _announce(ending: Ending) -> None:
    """Say now what also concerns a command that starts no job, and so has no closing lines."""
    if ENDING_FILE in os.environ:
        Path(os.environ.pop(ENDING_FILE)).write_text(json.dumps(encode(ending)))
    for note in (lock.foreign_lock(), profile_note()):
        if note:
            print(f"note: {note}", file=sys.stderr)
    for warning in ending.warnings:
        print(f"warning: {warning}", file=sys.stderr)


def _submitted_outline(submitter: attempt.Attempt) -> Outline:
    try:
        return decode(Outline, json.loads(submitter.outline.read_bytes()))
    except FileNotFoundError:
        raise HirotaError(attempt.SUPERSEDED) from None


def _let_go() -> None:
    own = attempt.current_attempt()
    if own:
        slurm.step_aside(own.slurm)
    attempt.leave_attempt()
    lock.release()
