"""Lets a job in another environment import an installed hirota, and nothing installed beside it.

In a wheel this file lies in hirota/bundle/workflow/envs/, and replaces itself with that package.
"""

import sys
from importlib.util import module_from_spec, spec_from_file_location
from pathlib import Path

spec = spec_from_file_location("hirota", Path(__file__).parents[3] / "__init__.py")
sys.modules["hirota"] = module_from_spec(spec)
spec.loader.exec_module(sys.modules["hirota"])
