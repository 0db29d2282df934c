from pathlib import Path

import pandas as pd
import pytest

from hirota.audit import TOPICS


@pytest.fixture
def tables():
    """The committed evidence, by topic. A slow test checks that it is current."""
    folder = Path(__file__).parents[2] / "tables/audit"
    return {topic: pd.read_csv(folder / f"{topic}.csv") for topic in TOPICS}
