from hirota.numerics.grid import Field, Reals

# kernel/kernel.h says what each computes. The first argument holds the number of lanes, and an
# array of results is the last.
_Plan = tuple[int, Field, Field]  # The lanes, the roots and the work array.
_Numbers = tuple[complex, ...]

def widest() -> int: ...
def work_doubles(points: int, /) -> int: ...
def step(
    lanes: int,
    k: float,
    coefficients: tuple[float, float, float, float],
    old: Field,
    frozen: Field | Reals,
    guess: Field,
    forcing: Field | None,
    new: Field,
    work: Reals,
    /,
) -> bool: ...
def sums(lanes: int, v: Field, gap: int, /) -> tuple[float, ...]: ...
def distances(lanes: int, h: float, a: Field, b: Field, /) -> list[float]: ...
def fourth_difference(lanes: int, /, *five_and_out: Field) -> None: ...
def quotient(
    lanes: int, a: _Numbers, top: Field, b: _Numbers, bottom: Reals, shift: int, out: Field, /
) -> None: ...
def products(lanes: int, factors: tuple[Field, ...], out: Field, /) -> None: ...
def transform(plan: _Plan, x: Field, inverse: bool, out: Field, /) -> None: ...
def nonlinear(
    plan: _Plan,
    hat: Field,
    symbol: Field | None,
    delta: float,
    load: Field | None,
    u: Field | None,
    out: Field,
    /,
) -> None: ...
