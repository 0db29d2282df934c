"""What pyproject.toml cannot say: the optional C extension and the workflow inside the wheel."""

import shutil
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_py import build_py

KERNEL = Path("hirota/numerics/kernel/c")


class BuildWithWorkflow(build_py):  # type: ignore[misc]
    """Copy the workflow into the package, where `hirota run` finds it."""

    def run(self) -> None:
        super().run()
        bundle = Path(self.build_lib, "hirota", "bundle")
        shutil.rmtree(bundle, ignore_errors=True)
        for folder in ("workflow", "profiles"):
            shutil.copytree(folder, bundle / folder)
        for file in ("Snakefile", "config.yaml"):
            shutil.copy(file, bundle)


setup(
    cmdclass={"build_py": BuildWithWorkflow},
    ext_modules=[
        Extension(
            "hirota.numerics.kernel._kernel",
            sources=sorted(map(str, KERNEL.glob("*.c"))),
            depends=sorted(map(str, KERNEL.rglob("*.h"))),
            extra_compile_args=["-O3", "-g0", "-ffp-contract=fast"],
            py_limited_api=True,
            optional=True,  # Without a compiler, LAPACK does every step.
        )
    ],
    options={"bdist_wheel": {"py_limited_api": "cp311"}},
)
