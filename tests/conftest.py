import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


def pytest_make_parametrize_id(val, argname):
    # Packed files hold the time of day, and parallel workers must agree on the tests' names.
    return argname if isinstance(val, bytes) else None


@pytest.fixture(scope="session")
def data_dir():
    """The folder of real networks. They belong to others, so the project holds no copy."""
    folder = os.environ.get("PNCORE_DATA_DIR")
    if not folder or not Path(folder).is_dir():
        pytest.skip("PNCORE_DATA_DIR does not name a folder of real networks")
    return Path(folder)
