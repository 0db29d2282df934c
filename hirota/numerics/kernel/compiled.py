"""The C code in c/, if it was built. Whatever uses it has a NumPy path for when it was not."""

from importlib import import_module
from types import ModuleType

kernel: ModuleType | None
try:
    kernel = import_module("hirota.numerics.kernel._kernel")
except ImportError:
    kernel = None
lanes: int = kernel.widest() if kernel else 0  # The numbers in one of the processor's vectors.
