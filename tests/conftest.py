import os

os.environ["OPENBLAS_NUM_THREADS"] = "1"  # The tests run side by side.

import pytest
from hypothesis import HealthCheck, settings

from hirota.numerics.kernel import compiled

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=[*HealthCheck]
)
settings.load_profile("seeded")


@pytest.fixture
def kernel():
    from support import require

    require(compiled.kernel, "the compiled step")
    return compiled.kernel


@pytest.fixture(params=["compiled", "lapack"])
def backend(request):
    if request.param == "compiled":
        request.getfixturevalue("kernel")
    return request.param
