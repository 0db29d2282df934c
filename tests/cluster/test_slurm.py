"""The shipped profile on a real Slurm, which `with-slurm` provides."""

import os
import sys

import numpy as np
import pytest
from support import (
    DIVERGING,
    HIROTA,
    ROOT,
    call,
    closing,
    experiment,
    hirota,
    require,
    started,
    texts,
    tool,
    wait_for,
    write_config,
)

import hirota as package
from hirota.study.study import read_study

pytestmark = pytest.mark.cluster
NO_ACCOUNTING = ("--slurm-no-account",)
IMPATIENT = "--slurm-init-seconds-before-status-checks", 1, "--seconds-between-status-checks", 1
OPTIONS = *NO_ACCOUNTING, *IMPATIENT


@pytest.fixture
def submissions():
    """The id, time limit, memory and state of each job submitted during the test."""
    require(os.environ.get("HIROTA_TEST_SLURM"), "`make test-cluster`")

    def jobs():
        listing = call("squeue", "--states=all", "--noheader", "--sort=i", "--format=%i %l %m %T")
        return [line.split() for line in listing.splitlines()]

    earlier = len(jobs())
    return lambda: jobs()[earlier:]


def test_the_paper_gives_the_same_tables_in_a_few_submissions(submissions, tmp_path):
    profile = "--profile", "workflow/profiles/slurm", "--default-resources", "slurm_partition=main"
    output = call(sys.executable, "-m", "snakemake", *profile, "-d", tmp_path, *OPTIONS, cwd=ROOT)
    assert texts(tmp_path) == texts(ROOT)
    assert 1 <= len(submissions()) <= 8
    assert "17 of 27" in closing(output)[-1]


@pytest.fixture
def accounting(tmp_path, monkeypatch):
    """An sacct that answers as Slurm's manual says: a cancelled job is "CANCELLED by <uid>"."""
    (sacct := tmp_path / "bin/sacct").parent.mkdir()
    sacct.write_text(
        "#!/bin/sh\nsqueue --states=all --noheader --format='%i|%T' | sed 's/CANCELLED/& by 0/'\n"
    )
    sacct.chmod(0o755)
    monkeypatch.setenv("PATH", f"{sacct.parent}{os.pathsep}{os.environ['PATH']}")


def test_a_cancelled_job_is_retried_with_more_and_resumes(submissions, accounting, tmp_path):
    # The only checkpoint is the one that SIGTERM brings.
    long = experiment(nu=[8000], steps_per_nu=30)
    config = write_config(tmp_path / "l'été 1" / "a.yaml", {"a": long}, checkpoint_seconds=3600)
    out = tmp_path / "out é"
    log = out / "results/logs/runs/a/nu8000.log"
    command = *HIROTA, "run", config, "-d", out, "--profile", "slurm", *OPTIONS
    with started(command, tmp_path / "log") as workflow:
        wait_for(lambda: log.exists() and "Step " in log.read_text())
        call("scancel", submissions()[0][0])
        wait_for(lambda: "CANCELLED by 0" in call("sacct"))
        assert workflow.wait(600) == 0, (tmp_path / "log").read_text()
    (_, time, memory, state), (_, more_time, more_memory, last_state) = submissions()
    assert (state, last_state) == ("CANCELLED", "COMPLETED")
    assert int(more_time.split(":")[0]) > int(time.split(":")[0])
    assert int(more_memory[:-1]) > int(memory[:-1])
    assert "Resuming from the checkpoint" in log.read_text()
    expected = package.solve(read_study(config).cases["a"].problem, 240_000, 8000)
    resumed = package.load(out / "results/runs/a/nu8000.npz")
    np.testing.assert_equal(vars(resumed) | {"job": {}}, vars(expected))
    assert not (out / "results/checkpoints").exists()


def test_a_job_that_slurm_has_purged_is_seen_to_have_ended(submissions, tmp_path, monkeypatch):
    """As with a short MinJobAge: by the next poll, the queue has forgotten a job that ended."""
    (squeue := tmp_path / "bin/squeue").parent.mkdir()
    squeue.write_text(f'#!/bin/sh\n{tool("squeue")} "$@" | sed -E "/COMPLETED|FAILED/d"\n')
    squeue.chmod(0o755)
    monkeypatch.setenv("PATH", f"{squeue.parent}{os.pathsep}{os.environ['PATH']}")
    study = {"good": experiment(), "bad": experiment(**DIVERGING)}
    config = write_config(tmp_path / "a.yaml", study)
    command = *HIROTA, "run", config, "-d", tmp_path, "--profile", "slurm", "--retries", 0
    with started((*command, *OPTIONS), tmp_path / "log") as workflow:
        assert workflow.wait(300) == 1
    assert "not finite" in (tmp_path / "log").read_text().splitlines()[-1]
    assert list(texts(tmp_path)) == ["good.tex"]


def test_a_diverged_run_is_computed_once_and_spares_the_other_table(submissions, tmp_path):
    config = write_config(
        tmp_path / "a.yaml", {"good": experiment(), "bad": experiment(**DIVERGING)}
    )
    output = hirota("run", config, "-d", tmp_path, "--profile", "slurm", *OPTIONS, ok=False)
    assert "not finite" in output.splitlines()[-1]
    assert list(texts(tmp_path)) == ["good.tex"]
    assert "N = 400" not in (tmp_path / "results/logs/runs/bad/nu400.log").read_text()


def test_a_queued_job_solves_the_study_that_was_submitted(submissions, tmp_path):
    mine = {"file": str(ROOT / "examples/schemes.py"), "name": "crank_nicolson"}
    study = {"a": experiment(nu=[200], vary={"method": [mine]})}
    config = write_config(tmp_path / "a.yaml", study, max_minutes=7)
    command = *HIROTA, "run", config, "-d", tmp_path, "--profile", "slurm", *OPTIONS
    call("scontrol", "update", "PartitionName=main", "State=DOWN")
    try:
        with started(command, tmp_path / "log") as workflow:
            wait_for(submissions)
            write_config(config, {"other": experiment(final_time=0.5)})
            call("scontrol", "update", "PartitionName=main", "State=UP")
            assert workflow.wait(300) == 0, (tmp_path / "log").read_text()
    finally:
        call("scontrol", "update", "PartitionName=main", "State=UP")
    run = package.load(tmp_path / "results/runs/a/method~crank_nicolson/nu200.npz")
    assert (run.problem["final_time"], run.method) == (1, "crank_nicolson")
    assert list(texts(tmp_path)) == ["a.tex"]
