"""What each job is told, and what a cluster is asked for."""

from collections import Counter

import pytest
from support import ROOT, experiment, write_config

from hirota.pipeline import batches
from hirota.pipeline.closing import closing_lines
from hirota.pipeline.plan import Plan
from hirota.study.study import read_study


def plan(tmp_path, experiments, **more):
    return Plan(read_study(write_config(tmp_path / "a.yaml", experiments, **more)))


def test_the_paper_is_28_runs_in_five_batches():
    runs = Plan(read_study(ROOT / "config.yaml")).runs
    assert sorted(Counter(batches.batches(runs).values()).values()) == [5, 5, 6, 6, 6]


def test_a_sweep_fills_its_batches_and_long_runs_go_alone(tmp_path):
    sweep = {f"e{i}": experiment() for i in range(300)} | {"long": experiment(nu=[200_000])}
    names = batches.batches(plan(tmp_path, sweep).runs)
    assert list(Counter(names.values()).values()) == [50] * 12
    assert "results/runs/long/nu200000.npz" not in names


def test_requests_grow_with_the_grid_the_method_the_back_end_and_the_attempt(tmp_path, kernel):
    def cost(nu=400_000, method="zouraris", **more):
        (run,) = plan(tmp_path, {"a": experiment(nu=[nu], method=method)}, **more).runs.values()
        return run.cost

    costs = [cost(200_000), cost(), cost(method="midpoint"), cost(backend="lapack")]
    minutes = [batches.minutes(each, 1) for each in costs]
    assert minutes == sorted(set(minutes))
    assert batches.megabytes(costs[3], 1) > batches.megabytes(costs[0], 1)
    assert batches.minutes(costs[0], 2) == 2 * minutes[0]
    assert batches.megabytes(costs[0], 2) > 1.9 * batches.megabytes(costs[0], 1)


@pytest.mark.parametrize(
    ("old", "new", "comparable"),
    [
        ("", "", 27),
        ("rho: 2, alpha: 1/2", "rho: 2.0, alpha: 0.5", 27),
        ("rho: 2,", "rho: 2.1,", 21),
        ("method: zouraris", "method: midpoint", 22),
        ("steps_per_nu: 2", "steps_per_nu: 3", 22),
        ("[-20, 20]", "[-40, 40]", 22),
        ("1600, 3200", "1600, 6400", 26),
    ],
)
def test_a_run_is_compared_only_while_it_is_the_papers(tmp_path, old, new, comparable):
    (path := tmp_path / "a.yaml").write_text(
        (ROOT / "config.yaml").read_text("utf-8").replace(old, new), "utf-8"
    )
    assert len(Plan(read_study(path)).tasks["tables/comparison.csv"].inputs) == comparable


def test_a_sample_file_is_an_input_and_its_contents_are_in_the_fingerprint(tmp_path):
    def task(folder, height):
        (tmp_path / folder).mkdir()
        (tmp_path / folder / "p.csv").write_text("".join(f"{x},{height}\n" for x in range(-30, 30)))
        pulse = experiment(exact=None, initial={"file": "p.csv"})
        return plan(tmp_path / folder, {"a": pulse}).runs["results/runs/a/nu200.npz"]

    first, moved, edited = task("a", 1), task("b", 1), task("c", 2)
    assert first.inputs == [str(tmp_path / "a" / "p.csv")]
    assert first.fingerprint == moved.fingerprint != edited.fingerprint


def test_an_error_of_an_earlier_attempt_is_not_repeated(tmp_path):
    (log := tmp_path / "log").write_text("error: old\nsummary: fine\nwarning: a\nwarning: a\n")
    assert closing_lines([(str(log), log)], log.stat().st_mtime + 1) == [
        f"warning: {log}: a",
        "fine",
    ]
