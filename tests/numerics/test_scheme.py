"""The schemes against the scalar recurrence and against dense matrices."""

import numpy as np
import pytest
from oracles import dense_levels, recurrence, smooth

from hirota import Equation, PlaneWave, Problem, solve
from hirota.audit.subjects import paper, run, soliton

PLANE = [(name, nu) for name, case in paper().items() for nu in case.steps if name != "soliton"]


@pytest.mark.parametrize(("name", "nu"), PLANE)
def test_each_plane_wave_error_is_the_recurrences(name, nu):
    problem = paper()[name].problem
    expected = recurrence(problem.equation, problem.exact, problem.final_time, 5 * nu, nu)
    assert solve(problem, 5 * nu, nu).max_error == pytest.approx(expected, rel=1e-6, abs=0)


def test_round_off_stays_small_far_past_the_papers_grids(backend):
    e, points = Equation(0, 0.5, 4, 0), 40_960
    wave = PlaneWave(e, wavenumber=2 * np.pi, frequency=1)
    result = solve(Problem(e, (0, 1), 200 / points, exact=wave), 200, points, backend=backend)
    expected = recurrence(e, wave, 200 / points, 200, points)
    assert result.max_error == pytest.approx(expected, rel=1e-4, abs=0)


@pytest.mark.filterwarnings("ignore::hirota.AccuracyWarning")
@pytest.mark.parametrize("method", ["zouraris", "midpoint"])
@pytest.mark.parametrize("points", [5, 6, 7, 8, 9, 16, 33, 64, 101])
def test_levels_and_errors_are_those_of_dense_matrices(points, method, backend):
    rng = np.random.default_rng(points)
    left, length, steps = rng.normal(), rng.uniform(3, 8), 12
    phi, forcing = smooth(rng, length), smooth(rng, length)
    e = Equation(*rng.uniform(-2, 2, 4))
    problem = Problem(e, (left, left + length), 0.3, exact=phi, forcing=forcing)
    x, levels = dense_levels(problem, steps, points, method)
    result = solve(problem, steps, points, method=method, backend=backend)

    h, errors = length / points, levels - [phi(t, x) for t in np.linspace(0, 0.3, steps + 1)]
    slopes = (np.roll(errors, -1, 1) - np.roll(errors, 1, 1)) / (2 * h)
    h1 = np.sqrt(h * (abs(errors) ** 2 + abs(slopes) ** 2).sum(axis=1))
    assert abs(result.x - x).max() < 1e-14
    assert abs(result.final - levels[-1]).max() < 1e-10
    assert result.max_error == pytest.approx(abs(errors).max(), abs=1e-10)
    assert result.h1_error == pytest.approx(h1.max(), abs=1e-10)
    assert result.backend == backend


def test_table_3_needs_the_nodes_that_end_at_the_right_end():
    problem = soliton()
    x, levels = dense_levels(problem, 400, 200, first_node=0)
    other = abs(levels - problem.exact(np.linspace(0, 5, 401)[:, None], x)).max()
    assert f"{run(problem, 400, 200).max_error:.5e}" == "2.75915e-02" != f"{other:.5e}"
