"""Solvers for the Schrödinger-Hirota equation, after G. E. Zouraris (arXiv:1706.03871).

The names here are the public interface. The modules behind them may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from hirota.analysis.convergence import convergence
    from hirota.analysis.diagnosis import verify
    from hirota.errors import (
        AccuracyWarning,
        DivergenceError,
        HirotaError,
        InputError,
        StorageError,
    )
    from hirota.numerics.equation import Equation
    from hirota.numerics.exact.breather import AkhmedievBreather
    from hirota.numerics.exact.collision import TwoSoliton
    from hirota.numerics.exact.elliptic import CnWave, DnWave, SnWave
    from hirota.numerics.exact.plane import PlaneWave
    from hirota.numerics.exact.soliton import BrightSoliton
    from hirota.numerics.methods.method import Method
    from hirota.numerics.problem import Problem
    from hirota.solver import solve
    from hirota.storage.run import Run, load
    from hirota.version import __version__

__all__ = [
    "AccuracyWarning",
    "AkhmedievBreather",
    "BrightSoliton",
    "CnWave",
    "DivergenceError",
    "DnWave",
    "Equation",
    "HirotaError",
    "InputError",
    "Method",
    "PlaneWave",
    "Problem",
    "Run",
    "SnWave",
    "StorageError",
    "TwoSoliton",
    "__version__",
    "convergence",
    "load",
    "solve",
    "verify",
]

# A name's module is loaded on first use. So a solver job loads no pandas, and a table no solver.
_MODULES = {
    "AccuracyWarning": "hirota.errors",
    "AkhmedievBreather": "hirota.numerics.exact.breather",
    "BrightSoliton": "hirota.numerics.exact.soliton",
    "CnWave": "hirota.numerics.exact.elliptic",
    "DivergenceError": "hirota.errors",
    "DnWave": "hirota.numerics.exact.elliptic",
    "Equation": "hirota.numerics.equation",
    "HirotaError": "hirota.errors",
    "InputError": "hirota.errors",
    "Method": "hirota.numerics.methods.method",
    "PlaneWave": "hirota.numerics.exact.plane",
    "Problem": "hirota.numerics.problem",
    "Run": "hirota.storage.run",
    "SnWave": "hirota.numerics.exact.elliptic",
    "StorageError": "hirota.errors",
    "TwoSoliton": "hirota.numerics.exact.collision",
    "__version__": "hirota.version",
    "convergence": "hirota.analysis.convergence",
    "load": "hirota.storage.run",
    "solve": "hirota.solver",
    "verify": "hirota.analysis.diagnosis",
}

if not TYPE_CHECKING:  # A type checker would otherwise accept any misspelt name.

    def __getattr__(name):
        if name not in _MODULES:
            raise AttributeError(f"module 'hirota' has no attribute {name!r}")
        globals()[name] = getattr(import_module(_MODULES[name]), name)
        return globals()[name]

    def __dir__():
        return sorted({*globals(), *_MODULES})
