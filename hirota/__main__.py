"""`python -m hirota`."""

import sys

from hirota.cli import main

sys.exit(main())
