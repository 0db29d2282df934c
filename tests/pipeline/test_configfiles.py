"""A config that comes through Snakemake's --configfile means what it means to `hirota run`."""

import pytest
import yaml
from support import ROOT, experiment, write_config

from hirota import InputError
from hirota.pipeline.choice import chosen_study

TRAPS = """
experiments:
  1.10: &soliton
    equation: {rho: 0.5, alpha: 2, sigma: 1, delta: 1}
    domain: [-30, 30]
    final_time: 1
    exact: {kind: bright_soliton, amplitude: 0.5, wavenumber: 0.5}
    nu: [050]
  1.1: *soliton
  off: *soliton
"""


@pytest.fixture(autouse=True)
def _elsewhere(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PWD", str(tmp_path))


@pytest.fixture
def traps(tmp_path):
    path = tmp_path / "traps.yaml"
    path.write_text(TRAPS)
    return path


def test_yamls_own_types_are_not_applied(traps):
    study = chosen_study(yaml.safe_load(TRAPS) | {"backend": "lapack"}, [traps])
    assert {name: list(case.grids) for name, case in study.cases.items()} == {
        "1.10": [50],
        "1.1": [50],
        "off": [50],
    }
    assert study.config.backend == "lapack"


def test_a_later_file_and_the_command_line_override_single_keys(tmp_path):
    first = write_config(tmp_path / "a.yaml", {"a": experiment()}, max_minutes=5)
    second = tmp_path / "b.yaml"
    second.write_text("experiments: {a: {nu: [0100]}}\nmax_minutes: 010")
    config = {"experiments": {"a": experiment(nu=[64], final_time=3)}, "max_minutes": 8}
    study = chosen_study(config, [first, second])
    assert list(study.cases["a"].grids) == [100]
    assert (study.cases["a"].problem.final_time, study.config.max_minutes) == (3, 10)


def test_each_file_is_found_beside_the_config_that_names_it(tmp_path):
    experiments = {}
    configs = []
    for name in ("a", "b"):
        experiments[name] = experiment(
            domain=[-16, 16], exact=None, initial={"file": f"{name}.csv"}
        )
        configs.append(write_config(tmp_path / name / "c.yaml", {name: experiments[name]}))
        for folder in ("a", "b"):
            (tmp_path / folder).mkdir(exist_ok=True)
            (tmp_path / folder / f"{name}.csv").symlink_to(ROOT / "examples/pulse.csv")
    cases = chosen_study({"experiments": experiments}, configs).cases
    for name, case in cases.items():
        assert case.settings["initial"]["file"] == str(tmp_path / name / f"{name}.csv")


def test_a_file_is_still_found_in_the_working_folder(tmp_path):
    (tmp_path / "p.csv").write_bytes((ROOT / "examples/pulse.csv").read_bytes())
    experiments = {"a": experiment(domain=[-16, 16], exact=None, initial={"file": "p.csv"})}
    config = write_config(tmp_path / "configs/a.yaml", experiments)
    for files in ([config], []):  # With none, Snakemake has not said where the config lies.
        case = chosen_study({"experiments": experiments}, files).cases["a"]
        assert case.settings["initial"]["file"] == str(tmp_path / "p.csv")


def test_a_fault_has_its_line_unless_it_comes_from_the_command_line(tmp_path):
    experiments = {"a": experiment(nu=[1])}
    path = write_config(tmp_path / "a.yaml", experiments)
    with pytest.raises(InputError, match=r"a.yaml, line \d+: experiments.a.nu"):
        chosen_study({"experiments": experiments}, [path])
    with pytest.raises(InputError, match=r"^the config, at experiments.a.nu"):
        chosen_study({"experiments": {"a": experiment(nu=[2])}}, [path])


def test_a_module_does_not_take_its_parents_config_for_its_own(tmp_path):
    own = {"experiments": {"a": experiment()}}
    parent = write_config(tmp_path / "parent.yaml", {"other": experiment()}, hirota=own)
    assert list(chosen_study(own, [parent]).cases) == ["a"]


def test_a_file_without_experiments_sets_the_papers_options_or_names_a_study(traps, tmp_path):
    options = tmp_path / "options/o.yaml"
    options.parent.mkdir()
    options.write_text("backend: lapack")
    study = chosen_study({"backend": "lapack"}, [options])
    assert (len(study.cases), study.config.backend) == (5, "lapack")
    options.write_text("study: ../traps.yaml")
    assert "off" in chosen_study({"study": "../traps.yaml"}, [options]).cases
