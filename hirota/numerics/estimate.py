"""The error of a run with no exact solution, from a second run of the same method beside it.

The second run takes steps twice as long on fewer points. For a method of order p its error is 2ᵖ
times as large, so the two differ by 2ᵖ − 1 times the error that is wanted. docs/warnings.md says
how well that does.
"""

import math
from collections.abc import Iterator
from dataclasses import replace

from hirota.numerics.discretization import LEAST_POINTS, Discretization
from hirota.numerics.fourier import resample
from hirota.numerics.grid import Field, max_norm
from hirota.numerics.guard import states
from hirota.numerics.method import Method, State

LEAST_STEPS = 8  # With fewer, a coarser run says nothing, and a finer one costs nothing.
# As shares of the solution's size:
BLOWN_UP = 3  # A second run that far away has diverged.
SATURATED = 0.5  # A difference that large no longer grows with the error.


class Companion:
    """The same problem and method, with steps `stretch` times as long, on these many points."""

    def __init__(self, d: Discretization, method: Method, stretch: float, points: int) -> None:
        steps = int(d.steps / stretch)  # It may end a little before T, and so shares its levels.
        problem = replace(d.problem, final_time=d.time(steps * stretch))
        self.d = Discretization(problem, steps, points, d.backend)
        self.method, self.stretch = method, stretch
        self.n = 0
        self.state: State = (self.d.initial(),)
        self.stream: Iterator[State] | None = None

    def reach(self, n: int) -> Field:
        """Go on to the last of its own levels that is not past the first run's level n."""
        self.stream = self.stream or states(self.method, self.d, self.n, self.state)
        for _ in range(self.n, last := int(n / self.stretch)):
            self.state = next(self.stream)
        self.n = last
        return self.state[0]


class Estimate:
    """Follows a run, and compares it with its companion at some of the levels."""

    def __init__(self, d: Discretization, method: Method) -> None:
        self.d, self.method = d, method
        self.history: list[tuple[float, float]] = []  # t, and the estimate then.
        self.saturated = False
        self.lacking: str | None = None  # "steps", "points" or "both", once it matters.
        # Uneven times, since an error in phase makes the difference vanish now and then.
        count, last = min(20, max(4, d.steps // 64)), d.steps - d.steps % 2
        self.levels = {4 * int(last * (i / count) ** 1.5 / 4) for i in range(1, count)} - {0}
        self.levels.add(last if d.steps >= LEAST_STEPS else d.steps)
        self.use(2 if d.steps >= LEAST_STEPS and d.grid.points >= 2 * LEAST_POINTS else 0.5)

    def use(self, stretch: float) -> None:
        """Start a companion. A spectral method's error falls so fast that 3/4 of J is coarse."""
        ratio = stretch if self.method.space_order else (4 / 3) ** math.log2(stretch)
        points = round(self.d.grid.points / ratio)
        self.companion = Companion(self.d, self.method, stretch, points)
        order = min(self.method.time_order, self.method.space_order or math.inf)
        self.factor: float = 1 / abs(stretch**order - 1)

    def compare(self, n: int, level: Field, size: float, limit: float) -> None:
        """Estimate the error of level n. Over `limit`, also find out what is lacking."""
        difference = max_norm(level - resample(self.companion.reach(n), level.size))
        if not difference <= BLOWN_UP * size and self.companion.stretch > 1:
            self.use(0.5)
            return self.compare(n, level, size, limit)
        error = self.factor * difference if math.isfinite(difference) else math.inf
        self.history.append((self.d.time(n), error))
        self.saturated |= difference > SATURATED * size
        if error > limit and not self.lacking:
            self.lacking = self._lacking(n, difference, size)

    def _lacking(self, n: int, difference: float, size: float) -> str:
        """A third run, with longer steps again, shows how much of the difference is due to τ."""
        second, order = self.companion, self.method.time_order
        if second.stretch < 1 or n % 4:
            return "both"
        third = Companion(self.d, self.method, 4, second.d.grid.points).reach(n)
        in_time = max_norm(third - second.state[0])
        share = in_time / 2**order / difference
        if share < 0.25 and in_time < SATURATED * size:
            return "points"
        return "steps" if share > 0.7 else "both"

    @property
    def error(self) -> float:
        """At T. Once the two runs have parted, they can meet again only by chance."""
        return max(error for _, error in self.history) if self.saturated else self.history[-1][1]
