"""The stand-ins for Slurm's commands, against a mock Slurm that forgets its jobs at once."""

import os

import pytest
from support import call

from hirota.pipeline.cluster import slurm

MOCKS = {
    "sbatch": """
        for word; do case $word in --wrap=*) script=${word#--wrap=};; esac; done
        echo >> jobs; SLURM_JOB_ID=$(grep -c '' jobs); export SLURM_JOB_ID
        sh -c "$script"; echo $SLURM_JOB_ID""",
    "squeue": "cat queue",
    "sacct": "cat accounts",
}
SQUEUE = "squeue", slurm.SQUEUE_FORMAT, "--states=all", "--noheader", "--name", "mine"
SACCT = "sacct", "-X", "--parsable2", slurm.SACCT_FORMAT, "--name", "mine"


@pytest.fixture(autouse=True)
def _mock_slurm(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, script in MOCKS.items():
        (tmp_path / name).write_text(f"#!/bin/sh\n{script}\n")
        (tmp_path / name).chmod(0o755)
    path = f"{tmp_path}{os.pathsep}{os.defpath}"
    monkeypatch.setenv("PATH", path)
    slurm.stand_in(tmp_path / "l'été")
    yield
    slurm.step_aside(tmp_path / "l'été")
    assert os.environ["PATH"] == path


def states(query):
    return dict(line.split("|") for line in call(*query).splitlines() if "|" in line)


@pytest.mark.parametrize("query", [SQUEUE, SACCT], ids=["squeue", "sacct"])
def test_every_job_is_seen_to_end(query, tmp_path):
    for script in ("true", "false", "false", "false"):
        call("sbatch", "--parsable", f"--wrap={script}")
    (tmp_path / "queue").write_text("3|RUNNING\n4|CANCELLED\n")
    expected = {"1": "COMPLETED", "2": "FAILED", "3": "RUNNING", "4": "CANCELLED"}
    assert states(query) == expected  # With no accounting.
    (tmp_path / "accounts").write_text("4|CANCELLED by 1000\n")
    assert states(query) == expected


def test_no_job_is_given_up_while_the_queue_does_not_answer():
    call("sbatch", "--parsable", "--wrap=false")
    assert states(SQUEUE) == {}


def test_any_other_call_goes_straight_to_slurm(tmp_path):
    (tmp_path / "accounts").write_text("4|CANCELLED by 1000\n")
    assert call("sacct", "-j", "4") == "4|CANCELLED by 1000\n"
    assert "queue" in call("squeue", ok=False)
