"""exponax's ETDRK4 in double precision, with its whole time loop compiled beforehand."""

from collections.abc import Callable

import equinox
import exponax
import jax
import jax.numpy as jnp
import numpy as np

from hirota import Equation
from hirota.numerics.grid import Field, Grid
from hirota.numerics.spectral.series import phi_functions

jax.config.update("jax_enable_x64", True)

Step = Callable[[jax.Array], jax.Array]


def stepper(equation: Equation, grid: Grid, tau: float, paired: bool) -> Step:
    """One step in Fourier space. If `paired`, one call takes both inverse transforms.

    exponax keeps only the real parts of its weights, which makes it first order on this equation.
    So it is given the complex weights of its method, that of Cox and Matthews.
    """
    symbol = equation.cubic_symbol(grid.wavenumbers)
    linear = equation.linear_symbol(grid.wavenumbers)

    def nonlinear(hat: jax.Array) -> jax.Array:
        if paired:
            u, factor = jnp.fft.ifft(jnp.stack((hat, symbol * hat)))
        else:
            u = jnp.fft.ifft(hat)
            factor = jnp.fft.ifft(symbol * hat)
        return jnp.fft.fft((u.real**2 + u.imag**2) * factor)

    phi1, phi2, phi3 = phi_functions(tau * linear)
    stage = tau / 2 * phi_functions(tau / 2 * linear)[0]
    first = tau * (phi1 - 3 * phi2 + 4 * phi3)
    middle = tau * (phi2 - 2 * phi3)
    last = tau * (4 * phi3 - phi2)
    method = equinox.tree_at(
        lambda m: (m._coef_1, m._coef_2, m._coef_3, m._coef_4, m._coef_5, m._coef_6),
        exponax.etdrk.ETDRK4(tau, jnp.asarray(linear), nonlinear),
        (stage, stage, stage, first, middle, last),
    )
    step: Step = method.step_fourier
    return step


def etdrk4(
    equation: Equation, grid: Grid, initial: Field, final_time: float, steps: int, paired: bool
) -> Callable[[], Field]:
    """A function that returns the last level. Neither compiling nor the weights are in its time."""
    advance = exponax.repeat(stepper(equation, grid, final_time / steps, paired), steps)

    def solve(u: jax.Array) -> jax.Array:
        return jnp.fft.ifft(advance(jnp.fft.fft(u)))

    start = jnp.asarray(initial)
    compiled = jax.jit(solve).lower(start).compile()
    return lambda: np.asarray(compiled(start))
