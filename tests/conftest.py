import os
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def data_dir():
    """Third-party files. Once the variable is set, a missing file is a failure, not a skip."""
    folder = os.environ.get("PILOTHOUSE_DATA")
    if not folder:
        pytest.skip("PILOTHOUSE_DATA does not name the folder of third-party files")
    assert Path(folder).is_dir(), f"PILOTHOUSE_DATA names {folder}, which is not a folder"
    return Path(folder).resolve()
