from hirota.numerics.grid import Field, Reals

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
