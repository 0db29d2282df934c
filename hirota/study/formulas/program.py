"""Computing some nodes of a graph, at a time t and on an array x."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from hirota.numerics.grid import Reals
from hirota.study.formulas import wide
from hirota.study.formulas.expression import Graph
from hirota.study.formulas.functions import OPERATIONS


class Values(NamedTuple):
    of_nodes: dict[int, Any]
    overflowed: Any  # For each point, whether some node was not finite there.


class Program:
    """What depends on x alone is computed once for each array x."""

    def __init__(self, graph: Graph, roots: Sequence[int]) -> None:
        self.graph = graph
        self.roots = roots
        self.still: list[int] = []  # The operations that do not depend on t.
        self.moving: list[int] = []  # And those that do.
        depends_on_t = {graph.t}
        for node in graph.needed(*roots):
            operands = graph.nodes[node].operands
            if depends_on_t.intersection(operands):
                depends_on_t.add(node)
                self.moving.append(node)
            elif operands:
                self.still.append(node)
        self._last_use: dict[int, int] = {}
        for node in self.still + self.moving:
            for operand in graph.nodes[node].operands:
                self._last_use[operand] = node
        self._x: Reals | None = None
        self._still_values = Values({}, np.False_)

    def evaluate(self, t: float, x: Reals) -> list[Any]:
        """The value of each root, which is one number if it does not depend on x."""
        graph = self.graph
        if self._x is not x:
            self._still_values = self._run(self.still, graph.values | {graph.x: x}, np.False_)
            self._x = x
        known = self._still_values.of_nodes | {graph.t: np.float64(t)}
        values, overflowed = self._run(self.moving, known, self._still_values.overflowed)
        results = [values[root] for root in self.roots]
        if overflowed is not np.False_ and overflowed.any():
            return self._repaired(results, t, x, np.broadcast_to(overflowed, np.shape(x)))
        return results

    def _run(self, order: list[int], values: dict[int, Any], overflowed: Any) -> Values:
        faults: list[str] = []
        with np.errstate(all="call", under="ignore", call=lambda fault, _: faults.append(fault)):
            for node in order:
                name, operands = self.graph.nodes[node]
                values[node] = OPERATIONS[name].compute(*(values[each] for each in operands))
                if faults:
                    overflowed = overflowed | ~np.isfinite(values[node])
                    faults.clear()
                self._forget_operands(node, values)
        return Values(values, overflowed)

    def _forget_operands(self, node: int, values: dict[int, Any]) -> None:
        """Those that nothing else needs, so that few arrays are held at once."""
        for operand in self.graph.nodes[node].operands:
            if self._last_use[operand] == node and operand not in self.roots:
                values.pop(operand, None)

    @np.errstate(all="ignore")
    def _repaired(self, results: list[Any], t: float, x: Reals, where: Any) -> list[Any]:
        """The results, with these points computed again in arithmetic that does not overflow."""
        graph = self.graph
        given = graph.values | {graph.t: np.float64(t), graph.x: np.asarray(x, float)[where]}
        values = {node: wide.widened(value) for node, value in given.items()}
        for node in self.still + self.moving:
            name, operands = graph.nodes[node]
            values[node] = wide.apply(name, *(values[operand] for operand in operands))
            self._forget_operands(node, values)
        repaired = []
        for root, result in zip(self.roots, results, strict=True):
            again = wide.narrowed(values[root])
            result = np.full(np.shape(x), result, np.result_type(result, again))
            # A true division by zero, as in exp(−1/x²), is better left to ordinary arithmetic.
            result[where] = np.where(np.isnan(again), result[where], again)
            repaired.append(result)
        return repaired
