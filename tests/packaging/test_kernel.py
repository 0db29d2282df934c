"""The C code under the sanitizers, and on ARM."""

import os
import platform
import subprocess
import sys
import sysconfig

import numpy as np
import pytest
from support import ROOT, call, checkout, tool

from hirota import Equation
from hirota.numerics.grid import Grid, sums
from hirota.numerics.linear.step import LinearStep

pytestmark = pytest.mark.slow
KERNEL = ROOT / "hirota/numerics/kernel/c"


def test_the_kernels_tests_pass_under_the_sanitizers(tmp_path):
    copy, gcc = checkout(tmp_path / "copy"), tool("gcc")
    flags = "-O1 -g -shared -fPIC -fsanitize=address,undefined -fno-sanitize-recover=all"
    library, headers = (
        copy / "hirota/numerics/kernel/_kernel.abi3.so",
        sysconfig.get_path("include"),
    )
    call(gcc, *flags.split(), "-I", headers, *KERNEL.glob("*.c"), "-o", library)
    environment = os.environ | {
        "LD_PRELOAD": call(gcc, "-print-file-name=libasan.so").strip(),
        "ASAN_OPTIONS": "detect_leaks=0",  # Python itself keeps memory to the end.
        "PYTHONMALLOC": "malloc",
    }
    python = {"cwd": copy, "env": environment}
    assert str(library) in call(
        sys.executable, "-c", "import hirota.numerics.kernel._kernel as k; print(k)", **python
    )
    tests = (ROOT / "tests/numerics" / name for name in ("test_step.py", "test_compiled.py"))
    output = call(sys.executable, "-m", "pytest", "-q", *tests, **python)
    assert "skipped" not in output


@pytest.mark.skipif(platform.machine() != "x86_64", reason="the other tests run the kernel here")
def test_the_kernel_gives_the_same_step_on_arm(tmp_path):
    sources = ROOT / "tests/packaging/one_step.c", KERNEL / "baseline.c"
    program = tmp_path / "one_step"
    call(
        tool("aarch64-linux-gnu-gcc"),
        "-O3",
        "-static",
        "-I",
        KERNEL,
        *sources,
        "-o",
        program,
        "-lm",
    )
    rng = np.random.default_rng(0)
    for points in (5, 6, 33, 300, 4099):
        step, k = LinearStep(Equation(1, 0.5, -2, 3), Grid((0, points / 4), points), "lapack"), 0.01
        old, frozen, guess, forcing = fields = rng.normal(size=(4, 2 * points)).view(complex)
        data = (k * np.array([1, *step.scales, 3])).tobytes() + fields.tobytes()
        new = subprocess.check_output([tool("qemu-aarch64"), program, str(points)], input=data)
        assert (
            abs(np.frombuffer(new[:-32], complex) - step(old, k, frozen, forcing, guess)).max()
            < 1e-11
        )
        assert np.frombuffer(new[-32:]) == pytest.approx(sums(old - frozen, 2), rel=1e-13)
