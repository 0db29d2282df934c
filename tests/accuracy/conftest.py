import numpy as np
import pytest

from hirota import Equation, Method, Problem


@pytest.fixture
def scheme():
    """Makes a predictor-corrector scheme, which is right unless a keyword is given."""

    def make(length=0.5, weight=1, load=1, when=0.5, corrected=True, orders=(2, 2)):
        def levels(d, start, state):
            (u,) = state
            for n in range(start, d.steps):
                forcing = load * d.forcing(n + when) if d.forced else None
                new = d.step(u, length * d.tau, None, forcing, weight=weight * abs(u) ** 2)
                if corrected:
                    middle = weight * abs((u + new) / 2) ** 2
                    new = d.step(u, length * d.tau, None, forcing, weight=middle)
                u = new
                yield (u,)

        return Method("mine", levels, *orders)

    return make


@pytest.fixture
def pulse():
    return Problem(
        Equation(rho=0.8, alpha=0.15, sigma=0.04, delta=1.5),
        (-16, 16),
        0.8,
        initial=lambda x: np.exp(-(x**2) / 2 + 0.3j * x),
        forcing=lambda t, x: 0.5 * np.exp(1j * t - x**2),
    )
