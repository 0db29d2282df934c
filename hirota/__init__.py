"""Solvers for the Schrödinger-Hirota equation, after G. E. Zouraris (arXiv:1706.03871).

The names here are the public interface. The modules behind them may change.
"""

from hirota.analysis.convergence import convergence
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
]
