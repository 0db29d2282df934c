"""The finite difference solver: against plain NumPy and LAPACK, as J grows, and its memory."""

import math
import subprocess
import sys
from collections.abc import Iterator
from functools import partial

import hirota
from benchmarks.timing import Result, race
from hirota.audit.subjects import HIROTA, soliton
from hirota.audit.woodbury import WoodburySolver, errors_solving_for_v
from hirota.numerics.discretization import Discretization
from hirota.numerics.grid import max_norm


def careful_numpy(steps: int, points: int) -> tuple[float, float]:
    """Both errors of Table 3's run. It solves for v, so it spends nothing on a residual, and it
    shares the package's cached exact solution and norms.
    """
    d, error, h1 = Discretization(soliton(), steps, points), 0.0, 0.0
    for difference in errors_solving_for_v(d, WoodburySolver(points)):
        error, h1 = max(error, max_norm(difference)), max(h1, d.grid.h1_norm(difference))
    return error, h1


def speed() -> Iterator[Result]:
    ours = partial(hirota.solve, soliton(), 6400, 3200)
    if not math.isclose(careful_numpy(400, 200)[0], 2.75915e-2, rel_tol=1e-5):
        raise SystemExit("The baseline does not solve the same problem.")
    compiled, woodbury, lapack = race(
        partial(ours, backend="compiled"),
        partial(careful_numpy, 6400, 3200),
        partial(ours, backend="lapack"),
        rounds=3,
    )
    work = "Table 3's finest run: times faster than"
    yield Result(
        f"{work} NumPy, LAPACK and Woodbury",
        woodbury / compiled,
        f"{compiled:.2f} s and {woodbury:.2f} s",
        least=10,
    )
    yield Result(f"{work} our own `lapack` back end", lapack / compiled, f"{lapack:.2f} s")


def scaling() -> Iterator[Result]:
    """Each takes 1,600 steps with Table 3's ratio of τ to h, so samples and checks weigh alike."""
    steps, sizes = 1600, (3200, 32_000, 320_000)
    wave = soliton().exact
    runs = [
        partial(hirota.solve, hirota.Problem(HIROTA, (-20, 20), 4000 / j, exact=wave), steps, j)
        for j in sizes
    ]
    base, *others = (
        1e9 * t / (steps * j) for t, j in zip(race(*runs, rounds=3), sizes, strict=True)
    )
    for points, cost, most in zip(sizes[1:], others, (1.5, 3), strict=True):
        work = f"time a point and step at J = {points:,}, over that at 3,200"
        yield Result(work, cost / base, f"{cost:.1f} ns and {base:.1f} ns", most=most)


def peak_bytes(steps: int, points: int, backend: str = "compiled") -> int:
    """Of a whole process. Linux counts it in kB."""
    code = (
        "import hirota; e = hirota.Equation(0.5, 2, 1, 1);"
        "wave = hirota.BrightSoliton(e, amplitude=0.5, wavenumber=0.5);"
        f"problem = hirota.Problem(e, (-40, 40), {steps / points}, exact=wave);"
        f"hirota.solve(problem, {steps}, {points}, backend={backend!r});"
        "print(open('/proc/self/status').read().split('VmHWM:')[1].split()[0])"
    )
    return 1024 * int(subprocess.check_output([sys.executable, "-W", "ignore", "-c", code]))


def memory() -> Iterator[Result]:
    few, many = peak_bytes(1000, 3200), peak_bytes(100_000, 3200)
    source = f"{many / 1e6:.1f} MB and {few / 1e6:.1f} MB"
    yield Result("peak memory at N = 100,000, over that at 1,000", many / few, source, most=1.05)
    for backend in ("compiled", "lapack"):
        peak = peak_bytes(40, 10**6, backend)
        work = f"peak bytes a point at J = 1,000,000, `{backend}`"
        yield Result(work, peak / 1e6, "the whole process", most=1000)
