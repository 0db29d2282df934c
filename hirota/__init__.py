"""Solvers for the Schrödinger-Hirota equation, after G. E. Zouraris (arXiv:1706.03871).

The names here are the public interface. The modules behind them may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from hirota.errors import AccuracyWarning, DivergenceError, HirotaError, InputError, StorageError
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

if TYPE_CHECKING:
    from hirota.analysis.convergence import convergence
    from hirota.analysis.diagnosis import verify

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

# These make DataFrames. They are loaded on first use, so that a solver job loads no pandas.
_TABLES = {"convergence": "hirota.analysis.convergence", "verify": "hirota.analysis.diagnosis"}

if not TYPE_CHECKING:  # A type checker would otherwise accept any misspelt name.

    def __getattr__(name):
        if name not in _TABLES:
            raise AttributeError(f"module 'hirota' has no attribute {name!r}")
        return getattr(import_module(_TABLES[name]), name)

    def __dir__():
        return sorted({*globals(), *_TABLES})
