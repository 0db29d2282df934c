"""The built-in methods. Each is one file, and one entry here."""

from hirota.errors import choice
from hirota.numerics.methods import besse, midpoint, spectral, strang, zouraris
from hirota.numerics.methods.method import Method

METHODS = {each.METHOD.name: each.METHOD for each in (zouraris, midpoint, spectral, strang, besse)}
PAPERS_SCHEME: Method = zouraris.METHOD
REFERENCE_METHOD: Method = spectral.METHOD


def as_method(method: str | Method) -> Method:
    """The built-in method of that name, or the method itself."""
    return method if isinstance(method, Method) else METHODS[choice("method", method, METHODS)]
