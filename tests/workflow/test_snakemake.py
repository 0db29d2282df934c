"""The workflow as a Snakemake user drives it: modules, configs, the API, and its own options."""

import os
import re
import sys

import pytest
from support import ROOT, call, changed, experiment, hirota, rows, stamps, write_config

TINY = experiment(nu=[200], final_time=0.1)
RUN = "results/runs/a/nu200.npz"


def snakemake(folder, *arguments, snakefile=ROOT / "Snakefile", **options):
    command = sys.executable, "-m", "snakemake", "-s", snakefile, "-d", folder, "-j2"
    return call(*command, *arguments, **options)


def test_it_is_a_module_of_another_workflow(tmp_path):
    (tmp_path / "Snakefile").write_text(
        f"module hirota:\n    snakefile: {str(ROOT / 'Snakefile')!r}\n"
        f"    config: { ({'experiments': {'a': TINY}})!r}\n\n"
        "use rule * from hirota as hirota_*\n\n"
        "rule mine:\n    input: 'tables/a.csv'\n    output: 'mine.csv'\n"
        "    shell: 'cp {input} {output}'\n\n"
        "onstart:\n    hirota.onstart()\n\nonsuccess:\n    hirota.onsuccess()\n"
    )
    snakemake(tmp_path, "mine.csv", "--scheduler", "greedy", snakefile=tmp_path / "Snakefile")
    assert (tmp_path / "results/specs/lock").read_text() == ""
    assert [row["nu"] for row in rows(tmp_path / "mine.csv")] == ["200"]
    assert list(stamps(tmp_path)) == [RUN]
    plan = snakemake(tmp_path, "hirota_audit", "-n", snakefile=tmp_path / "Snakefile")
    assert "hirota_evidence" in plan


def test_two_configs_are_merged_and_a_printed_command_runs_by_hand(tmp_path):
    configs = [write_config(tmp_path / f"{name}.yaml", {name: TINY}) for name in "ab"]
    plan = snakemake(tmp_path, "-np", "--configfile", *configs)
    assert {"tables/a.tex", "tables/b.tex"} <= set(plan.split())
    (command,) = re.findall(rf"(?m)^(?:Shell command: )?(.* -m hirota\S+ \S+ {RUN} .*)$", plan)
    call("sh", "-c", command, cwd=tmp_path, env={"PATH": os.defpath})
    assert list(stamps(tmp_path)) == [RUN]


def test_a_wrong_config_is_an_exception_in_a_program_that_then_goes_on(tmp_path):
    code = f"""
from pathlib import Path
from snakemake import api
for settings in ({TINY | {"nu": [1]}!r}, {TINY!r}):
    try:
        with api.SnakemakeApi() as session:
            session.workflow(
                api.ResourceSettings(cores=1),
                api.ConfigSettings(config={{"experiments": {{"a": settings}}}}),
                snakefile=Path({str(ROOT / "Snakefile")!r}),
            ).dag(api.DAGSettings(targets={{{RUN!r}}})).execute_workflow()
    except Exception as error:
        print("caught", error)
"""
    output = call(sys.executable, "-c", code, cwd=tmp_path)
    assert re.search("caught error: the config, at experiments.a.nu: .* from 5", output)
    assert (tmp_path / RUN).exists()


@pytest.mark.parametrize("option", [[], ["--drop-metadata"]], ids=["plain", "no metadata"])
def test_a_restored_table_is_made_again_and_then_nothing_is(option, tmp_path):
    def make(**changes):
        config = write_config(tmp_path / "a.yaml", {"a": TINY | changes})
        return snakemake(tmp_path, "tables/a.csv", *option, "--configfile", config)

    table = tmp_path / "tables/a.csv"
    make()
    old = table.read_bytes()
    make(final_time=0.2)
    new, runs = table.read_bytes(), stamps(tmp_path)
    table.write_bytes(old)  # As `git checkout` does.
    make(final_time=0.2)
    assert table.read_bytes() == new != old
    assert not changed(runs, stamps(tmp_path))
    hirota("run", write_config(tmp_path / "b.yaml", {"a": TINY}), "-n", "-d", tmp_path)
    assert "Nothing to be done" in make(final_time=0.2)
