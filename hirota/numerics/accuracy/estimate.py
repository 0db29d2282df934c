"""The error of a run with no exact solution, from a second run of the same method beside it.

The second run takes steps twice as long on fewer points. For a method of order p its error is 2ᵖ
times as large, so the two differ by 2ᵖ − 1 times the error that is wanted. Where a coarser
run cannot be believed, a finer one takes its place. docs/warnings.md says how well that does.
"""

import math
from collections.abc import Iterator
from dataclasses import replace

from hirota.numerics.discretization import Discretization
from hirota.numerics.grid import Field, max_norm
from hirota.numerics.methods.guard import states
from hirota.numerics.methods.method import Method, State
from hirota.numerics.spectral.series import resample

# With fewer, a coarser run says nothing, and a finer one costs next to nothing.
LEAST_STEPS, LEAST_POINTS = 8, 16
# As shares of the solution's size:
BLOWN_UP = 3  # A second run that far away has diverged. A Fourier method is doubted sooner.
SATURATED = 0.3  # A difference that large no longer grows as the method's order says.
MOST_GAIN = 10  # Fewer Fourier modes do not raise the error by much more, whatever the order.


def quick_length(points: int, share: float) -> int:
    """About that share of the points, and a length whose Fourier transform is no slower a point."""
    unit, near = math.gcd(points, 8) if points >= 32 else 1, share * points
    odd = (3**a * 5**b for a in range(6) for b in range(4))
    lengths: Iterator[int] = (unit * n << max(0, round(math.log2(near / n / unit))) for n in odd)
    return min((n for n in lengths if (n - points) * (share - 1) > 0), key=lambda n: abs(n - near))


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
        self.use(2 if d.steps >= LEAST_STEPS and d.grid.points >= LEAST_POINTS else 0.5)

    def use(self, stretch: float) -> None:
        """Start a companion. A spectral error falls so fast that a few points fewer are coarse."""
        method, points = self.method, self.d.grid.points
        gain = stretch ** min(method.time_order, method.space_order or math.inf)
        if method.space_order:
            points = round(points / stretch)
        else:
            share = 1.5 if stretch < 1 else max(0.75, 1 - (method.time_order + 2) / 32)
            points, gain = quick_length(points, share), min(gain, MOST_GAIN + 1)
        self.companion = Companion(self.d, method, stretch, points)
        self.factor: float = 1 / abs(gain - 1)

    def compare(self, n: int, level: Field, size: float, limit: float, rough: bool) -> None:
        """Estimate the error of level n. Over `limit`, also find out what is lacking.

        A `rough` level has too few Fourier modes for a run with still fewer to mean anything.
        """
        difference = max_norm(level - resample(self.companion.reach(n), level.size))
        most = BLOWN_UP * size if self.method.space_order else 3 * limit
        if self.companion.stretch > 1 and (rough or not difference <= most):
            self.use(0.5)
            return self.compare(n, level, size, limit, rough)
        apart = not difference <= SATURATED * size
        error = difference * (max(self.factor, 1 / 3) if apart else self.factor)
        self.history.append((self.d.time(n), error if math.isfinite(error) else math.inf))
        self.saturated |= apart
        if error > limit and not self.lacking:
            self.lacking = self._lacking(n, difference, size)

    def _lacking(self, n: int, difference: float, size: float) -> str:
        """A third run, with longer steps again, shows how much of the difference is due to τ."""
        second, order = self.companion, self.method.time_order
        if second.stretch < 1 or n % 4 or not self.method.space_order:
            return "both"
        third = Companion(self.d, self.method, 4, second.d.grid.points).reach(n)
        in_time = max_norm(third - second.state[0])
        share = in_time / 2**order / difference
        if share < 0.25 and in_time < size / 2:
            return "points"
        return "steps" if share > 0.7 else "both"

    @property
    def error(self) -> float:
        """At T. Once the two runs have parted, they can meet again only by chance."""
        return max(error for _, error in self.history) if self.saturated else self.history[-1][1]
