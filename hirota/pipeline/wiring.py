"""What the rules ask of the package, and all that touches Snakemake's own objects."""

import atexit
import gc
import json
import os
import shlex
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path
from typing import Any
from urllib.parse import unquote

from snakemake.io import IOFile

from hirota.errors import HirotaError, InputError, suggest
from hirota.numerics.step import resolve_backend
from hirota.pipeline import batches, recovery
from hirota.pipeline.closing import closing_lines
from hirota.pipeline.places import INTERVAL, RESULTS, ROOT
from hirota.pipeline.plan import Plan, RunTask, Task
from hirota.study.document import Document
from hirota.study.study import Study, read_study


@contextmanager
def plain_errors() -> Iterator[None]:
    """Snakemake would wrap the message in a traceback. No job has started, so none is left."""
    try:
        yield
    except HirotaError as error:
        print(f"error: {error}", file=sys.stderr, flush=True)
        os._exit(1)


def chosen_study(workflow: Any) -> Study:
    """A config with experiments replaces the paper's, where Snakemake would merge the two."""
    path, overrides = ROOT / "config.yaml", dict[str, Any]()
    for file in map(Path, workflow.config_settings.configfiles):
        data = {key.lower(): value for key, value in Document(file).data.items()}
        if "experiments" in data:
            path = file
        else:
            overrides |= data
    overrides |= workflow.config_settings.config
    if "study" in overrides:
        path = Path(os.fsdecode(unquote(str(overrides.pop("study")), errors="surrogateescape")))
    return read_study(path, overrides)


class Wiring:
    """A method that takes a file pattern gives a function of a rule's wildcards."""

    def __init__(self, workflow: Any) -> None:
        self.workflow = workflow
        with plain_errors():
            self.plan = Plan(chosen_study(workflow))
        self.batches = batches.batches(self.plan.runs)
        self.targets = list(self.plan.tasks)  # The runs too, or committed tables would do.

    @property
    def prefix(self) -> str:
        """Defines the shell command `job`, in this very Python, whether it is activated or not."""
        seconds = self.plan.study.config.checkpoint_seconds
        python = shlex.quote(sys.executable)
        call = f'{INTERVAL}={seconds} exec {python} -P -m hirota.pipeline.jobs "$@"'
        return f"set -euo pipefail; job() {{ {call}; }}; ".replace("{", "{{").replace("}", "}}")

    @property
    def reports_audit(self) -> bool:
        """A plain `snakemake --report` also shows the audit, once that has been run."""
        return "--report" in sys.argv and (RESULTS / "audit.txt").exists()

    def _task(self, path: str) -> Task:
        with plain_errors():
            if path not in self.plan.tasks:
                raise InputError(f"the config has no {path}. {suggest(path, self.plan.tasks)}")
        return self.plan.tasks[path]

    def inputs(self, pattern: str) -> Callable[[Any], list[str]]:
        def inputs(wildcards: Any) -> list[str]:
            self.ready(wildcards)
            task = self._task(path := pattern.format_map(wildcards))
            if self.workflow.is_main_process:
                self._review(path, task)
            # Snakemake takes braces in a path for wildcards. The fingerprint covers such a file.
            return [file for file in task.inputs if "{" not in file]

        return inputs

    def task(self, wildcards: Any, output: list[str]) -> str:
        return json.dumps(self._task(output[0]).arguments)

    def batch(self, pattern: str) -> Callable[[Any], str | None]:
        return lambda wildcards: self.batches.get(pattern.format_map(wildcards))

    def seconds(self, pattern: str) -> Callable[[Any], float]:
        return lambda wildcards: self.plan.runs[pattern.format_map(wildcards)].cost.seconds

    def resources(self, pattern: str) -> dict[str, Callable[[Any, int], int]]:
        def asking(amount: Callable[..., int]) -> Callable[[Any, int], int]:
            runs = self.plan.runs
            return lambda wildcards, attempt: amount(
                runs[pattern.format_map(wildcards)].cost, attempt
            )

        return {"runtime": asking(batches.minutes), "mem_mb": asking(batches.megabytes)}

    def _review(self, path: str, task: Task) -> None:
        """Snakemake goes by its own records, which a kill, a copy or a clone leaves behind."""
        if not isinstance(task, RunTask):
            stale = Path(path).exists() and not self.workflow.persistence.metadata(IOFile(path))
        elif (stored := recovery.stored_fingerprint(path)) == task.fingerprint:
            stale = False
            if self.executing:
                recovery.mark_complete(path)
        else:
            stale = stored is not None
        if stale:
            self.workflow.dag.forcefiles.add(path)

    def ready(self, wildcards: Any) -> list[str]:
        """An input function, since Snakemake has its settings only once it builds the jobs."""
        _ = self.executing
        return []

    @cached_property
    def executing(self) -> bool:
        """Whether this process will start jobs. If so, the folder is made ready for them."""
        workflow = self.workflow
        if workflow.group_settings is not None:
            sizes = dict.fromkeys([*self.batches.values(), "audit"], batches.BATCH_RUNS)
            given = dict(workflow.group_settings.group_components)
            workflow.group_settings.group_components = sizes | given
        if not (workflow.is_main_process and workflow.execution_settings) or workflow.dryrun:
            return False
        with plain_errors():
            folders = [Path(path).parent for path in self.plan.tasks]
            recovery.require_writable([recovery.SNAKEMAKE, RESULTS / "logs", *folders])
            if workflow.execution_settings.lock:
                recovery.claim_folder()
        if workflow.dag_settings.forceall or workflow.dag_settings.forcerun:
            recovery.forget_outcomes()
        resolve_backend(self.plan.study.config.backend)  # It says so if there is no kernel.
        self._spare_waits()
        atexit.register(self._close, Path.cwd(), time.time() - 1)
        return True

    def _spare_waits(self) -> None:
        """Snakemake would end with a second's wait for the timer of its default limit on
        submissions, which a local run does not need, and with collecting its own modules.
        """
        settings = self.workflow.scheduling_settings
        limit = settings.max_jobs_per_timespan
        if self.workflow.local_exec and limit and (limit.max_jobs, limit.timespan) == (100, 1):
            settings.max_jobs_per_timespan = None
        gc.freeze()

    def _close(self, folder: Path, since: float) -> None:
        """At exit, so that it comes last, and also comes when there was nothing to be done."""
        os.chdir(folder)  # Snakemake has left it by now.
        logs = [(str(job.output[0]), Path(job.log[0])) for job in self.workflow.dag.jobs if job.log]
        lines = closing_lines(logs, since)
        try:
            recovery.require_writable([RESULTS])
        except HirotaError as error:
            lines.append(f"error: {error}")
        print(*lines, sep="\n", end="\n" * bool(lines), file=sys.stderr)
