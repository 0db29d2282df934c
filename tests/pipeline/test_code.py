"""An edit to any source file that a job loads reruns that job."""

import json
import shutil
import sys
from collections import defaultdict
from pathlib import Path

import pytest
from support import ROOT, call, experiment, write_config

from hirota import InputError
from hirota.pipeline.jobs import fingerprint as fingerprints
from hirota.pipeline.jobs import kinds
from hirota.pipeline.places import PACKAGE
from hirota.pipeline.plan import Plan, audit_specs
from hirota.pipeline.specs import read_spec
from hirota.study.study import read_study

# Runs jobs as `python -m hirota.pipeline` does, and lists every file that was imported or opened.
TRACED = """
import json, sys
files = set()
sys.addaudithook(lambda event, about: event == "open" and files.add(str(about[0])))
from pathlib import Path
from hirota.pipeline.runner import run_job
for spec, *outputs in json.loads(sys.argv[1]):
    run_job(Path(spec), [Path(output) for output in outputs], lambda: None)
files |= {getattr(module, "__file__", None) or "" for module in list(sys.modules.values())}
open("loaded.json", "w").write(json.dumps(list(files)))
"""
MORE_OUTPUTS = {
    kinds.RateTable: ["table.csv", "table.html"],
    kinds.Comparison: ["comparison.md", "comparison.html"],
    kinds.Summary: ["summary.html"],
    kinds.Claims: ["claims.html"],
}


def one_of_everything(folder):
    """Specs of every kind, with each source of data and of methods, in the order that they run."""
    small = {"domain": [-16, 16], "final_time": 0.05, "nu": [64]}
    free = small | {"exact": None, "reference": {"steps": 8, "points": 128}}
    mine = {"file": str(ROOT / "examples/schemes.py"), "name": "crank_nicolson"}
    samples = {"file": str(ROOT / "examples/pulse.csv")}
    published = {"source": "Someone", "errors": ["4e-2"], "tolerance": 0.5}
    experiments = {
        "methods": experiment(**small, vary={"method": ["besse", "strang", mine]}),
        "formula": experiment(**small, exact="sech(x) * exp(i*t)", published=published),
        "samples": experiment(**free, initial=samples),
    }
    figures = {"profile": {"experiment": "formula", "steps": 4, "points": 64}}
    config = write_config(folder / "a.yaml", experiments, figures=figures, backend="lapack")
    study = list(Plan(read_study(config)).specs.values())
    audit = {spec.name: spec for spec in audit_specs()}
    names = "audit/solutions/all", "audit/solutions", "figures/audit/growth", "claims", "audit"
    return [*study, *(audit[name] for name in names), audit["replication"]]


@pytest.fixture(scope="module")
def loaded(tmp_path_factory):
    """A job of each set of code, with the package's files that jobs of that set have loaded."""
    folder = tmp_path_factory.mktemp("jobs")
    shutil.copytree(ROOT / "tables", folder / "tables")
    specs = one_of_everything(folder)
    assert {type(spec.job) for spec in specs} == set(kinds.KINDS)
    by_code = defaultdict(list)
    for spec in specs:
        by_code[kinds.KINDS[type(spec.job)].code].append(spec)
    found = []
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(folder)
        for group in by_code.values():
            found.append((group[0].job, traced(group)))
    return found


def traced(specs):
    jobs = []
    for spec in specs:
        spec.write()
        jobs.append([str(spec.path), spec.output, *MORE_OUTPUTS.get(type(spec.job), [])])
    script = TRACED
    if isinstance(specs[-1].job, kinds.Replication):
        # It needs the costly evidence of Tables 1 to 3, so only its code is loaded.
        jobs.pop()
        script = script.replace("files |=", "import hirota.audit.report.page\nfiles |=")
    call(sys.executable, "-c", script, json.dumps(jobs))
    paths = map(Path, json.loads(Path("loaded.json").read_text()))
    built = (".pyc", ".so")
    own = {path for path in paths if path.is_relative_to(PACKAGE) and path.suffix not in built}
    return {path for path in own if path.is_file()}


@pytest.fixture
def after_edit(monkeypatch):
    """The fingerprint that a job would have if one file were different."""

    def edited(job, file):
        monkeypatch.setattr(fingerprints, "file_digest", lambda path: path == file)
        fingerprints._code_digest.cache_clear()
        return fingerprints.fingerprint(job)

    yield edited
    fingerprints._code_digest.cache_clear()


def test_an_edit_to_any_file_that_a_job_loads_changes_its_fingerprint(loaded, after_edit):
    for job, files in loaded:
        assert files <= set(fingerprints.sources(kinds.KINDS[type(job)].code)), type(job).__name__
        assert PACKAGE / "numerics/grid.py" in files
        assert after_edit(job, PACKAGE / "pipeline/__main__.py") != after_edit(job, None)
        for file in sorted(files)[::20]:
            assert after_edit(job, file) != after_edit(job, None)


def test_the_kernels_source_counts_and_the_code_that_shows_results_reruns_no_run():
    files = {path.relative_to(PACKAGE) for path in fingerprints.sources(kinds.SOLVING)}
    assert {path.relative_to(PACKAGE) for path in PACKAGE.rglob("*.[ch]")} <= files
    assert not {"analysis", "rendering", "audit", "cli"} & {path.parts[0] for path in files}


def test_a_job_refuses_a_spec_that_other_code_planned_or_that_was_edited(
    after_edit, tmp_path, monkeypatch
):
    monkeypatch.chdir(tmp_path)
    spec = Plan(read_study({"experiments": {"a": experiment()}})).specs["runs/a/nu200"]
    spec.write()
    assert read_spec(spec.path).job.steps == 200
    edited = tmp_path / "edited.json"
    edited.write_text(spec.path.read_text().replace('"steps": 200', '"steps": 100'))
    with pytest.raises(InputError, match="changed since the job was planned"):
        read_spec(edited)
    after_edit(spec.job, PACKAGE / "solver.py")
    with pytest.raises(InputError, match="changed since the job was planned"):
        read_spec(spec.path)
