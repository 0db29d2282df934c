"""Fourier transforms on one grid, and the equation's nonlinear term between them."""

import numpy as np

from hirota.numerics.grid import COMPLEX, Field
from hirota.numerics.kernel import compiled


def quick(points: int) -> bool:
    """Whether the kernel transforms so many points: an even number with no prime factor over 5."""
    return points % 2 == 0 and pow(30, 64, points) == 0


class Transform:
    """The transforms of `numpy.fft`, which does them unless the number of points is `quick`."""

    def __init__(self, points: int) -> None:
        self.kernel = compiled.kernel if quick(points) else None
        self.known: tuple[Field, Field] | None = None  # The last φ that `cubic` set, and its `hat`.
        if self.kernel:
            lanes = min(compiled.lanes, points & -points)
            m, lane = np.arange(points // lanes), np.arange(lanes)
            powers = np.outer(m, lane), m.size * np.outer(lane, lane), lanes * m
            nearest = (np.concatenate(powers, axis=None) + points // 2) % points - points // 2
            roots = np.exp(-2j * np.pi / points * nearest)
            self.plan = lanes, roots, np.empty(3 * points + 4, COMPLEX)

    def __call__(self, v: Field, inverse: bool = False) -> Field:
        if self.known and v is self.known[0] and not inverse:
            return self.known[1]
        if not self.kernel:
            return np.fft.ifft(v) if inverse else np.fft.fft(v)
        self.kernel.transform(self.plan, v, inverse, out := np.empty(v.size, COMPLEX))
        return out

    def cubic(
        self,
        symbol: Field | None,
        delta: float,
        hat: Field,
        load: Field | None = None,
        u: Field | None = None,
        out: Field | None = None,
    ) -> Field:
        """The transform of |φ|² Sφ + `load`, from that of φ. An array `u` is set to φ.

        S multiplies a transform by `symbol`. If that is None, S is iδ, which saves a transform.
        The result goes into `out`, which may be `hat` if there is no `u`.
        """
        if u is not None:
            self.known = u, hat
        if self.kernel:
            out = np.empty(hat.size, COMPLEX) if out is None else out
            self.kernel.nonlinear(self.plan, hat, symbol, delta, load, u, out)
            return out
        if symbol is None:
            phi = np.fft.ifft(hat)
            term = 1j * delta * phi
        else:
            pair = np.array((hat, symbol * hat))  # One call for two is much quicker than two.
            phi, term = np.fft.ifft(pair, out=pair)
        term *= phi * phi.conj()
        if load is not None:
            term += load
        if u is not None:
            u[:] = phi
        return np.fft.fft(term, out=out)


def products(*factors: Field) -> Field:
    """a·b + c·d + …, point by point."""
    if compiled.kernel:
        compiled.kernel.products(compiled.lanes, factors, out := np.empty(factors[0].size, COMPLEX))
        return out
    out = factors[0] * factors[1]
    for a, b in zip(factors[2::2], factors[3::2], strict=True):
        out += a * b
    return out
