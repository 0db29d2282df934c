"""The C code in c/, if it was built. Whatever uses it has a NumPy path for when it was not."""

from importlib import import_module
from types import ModuleType

from hirota.numerics.kernel.sources import sources_digest

BUILT_BY_HAND = 0  # The digest of a library that setup.py did not build.


def _library() -> ModuleType | None:
    """One from before an edit of the C counts as not built: its results are not this code's."""
    try:
        library = import_module("hirota.numerics.kernel._kernel")
    except ImportError:
        return None
    return library if library.built_from() in (sources_digest(), BUILT_BY_HAND) else None


kernel = _library()
lanes: int = kernel.widest() if kernel else 0  # The numbers in one of the processor's vectors.
