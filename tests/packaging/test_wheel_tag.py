"""A wheel claims only the Pythons that would find its library."""

import importlib.machinery
import runpy
import sys
import sysconfig
from unittest.mock import MagicMock

import pytest
from support import ROOT

from hirota.numerics.kernel.sources import sources_digest

PLAIN = ".abi3.so"
WITH_PLATFORM = ".abi3-x86_64-linux-gnu.so"


@pytest.mark.parametrize(
    ("minor", "stable_suffixes", "free_threaded", "claimed"),
    [
        (11, [PLAIN], False, "cp311"),
        (14, [PLAIN], False, "cp311"),
        (15, [WITH_PLATFORM, PLAIN], False, "cp315"),
        (16, [WITH_PLATFORM], False, "cp316"),
        (14, [PLAIN], True, None),
        (14, [], False, None),
    ],
)
def test_the_oldest_python_follows_the_librarys_name(
    monkeypatch, minor, stable_suffixes, free_threaded, claimed
):
    setuptools = MagicMock()
    suffixes = [f".cpython-3{minor}-x86_64-linux-gnu.so", *stable_suffixes, ".so"]
    with monkeypatch.context() as patch:
        for name in ("setuptools", "setuptools.command", "setuptools.command.build_py"):
            patch.setitem(sys.modules, name, setuptools)
        patch.setattr(setuptools, "build_py", object)
        patch.setattr(importlib.machinery, "EXTENSION_SUFFIXES", suffixes)
        patch.setattr(sysconfig, "get_config_var", {"Py_GIL_DISABLED": free_threaded}.get)
        patch.setattr(sys, "version_info", (3, minor, 0))
        runpy.run_path(str(ROOT / "setup.py"))
    options = setuptools.setup.call_args.kwargs["options"]
    assert options["bdist_wheel"]["py_limited_api"] == claimed


def test_the_installed_library_knows_its_sources(kernel):
    assert kernel.built_from() == sources_digest()
