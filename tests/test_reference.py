import numpy as np
import pytest

from hirota import DivergenceError, reference
from hirota.audit.subjects import run, soliton

PROBLEM = soliton(half_width=60)


def spectral(steps, points):
    return run(PROBLEM, steps, points, "spectral")


def true_error(result):
    return np.abs(result.final - PROBLEM.exact(5, result.x)).max()


@pytest.mark.parametrize("goal", [1e-4, 1e-8])
def test_refining_meets_the_goal_and_its_estimate_is_an_upper_bound(goal):
    result, estimate = reference.refined_reference(spectral, PROBLEM, goal, 2e7)
    assert true_error(result) < estimate < goal


@pytest.mark.parametrize("grid", [(20, 400), (400, 100)])
def test_a_poor_grid_in_time_or_in_space_shows_in_the_estimate(grid):
    result, estimate = reference.fixed_reference(spectral, *grid)
    assert 1e-6 < true_error(result) < estimate


def test_a_reference_that_is_never_finite_is_an_error():
    def diverge(steps, points):
        raise DivergenceError

    with pytest.raises(DivergenceError, match="on any grid"):
        reference.refined_reference(diverge, PROBLEM, 1e-6, 2e7)
