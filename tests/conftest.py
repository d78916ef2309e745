import gc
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


# Numba and pandas bring a million objects, which the collector would walk again and again.
gc.set_threshold(100_000, 20, 20)


def pytest_make_parametrize_id(val, argname):
    # Packed files hold the time of day, and parallel workers must agree on the tests' names.
    return argname if isinstance(val, bytes) else None


def pytest_collection_modifyitems(items):
    for item in items:
        if {"data_dir", "server"} & set(getattr(item, "fixturenames", ())):
            item.add_marker(pytest.mark.slow)


def pytest_collection_finish():
    gc.freeze()


@pytest.fixture(scope="session", autouse=True)
def own_folders(tmp_path_factory):
    """No test, nor any server that it starts, may touch the user's library or downloads."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("PNCORE_LIBRARY_DIR", str(tmp_path_factory.mktemp("library")))
        patch.setenv("PNCORE_CACHE_DIR", str(tmp_path_factory.mktemp("downloads")))
        yield


@pytest.fixture(scope="session")
def data_dir():
    """The folder of real networks. They belong to others, so the project holds no copy."""
    folder = os.environ.get("PNCORE_DATA_DIR")
    if not folder or not Path(folder).is_dir():
        pytest.skip("PNCORE_DATA_DIR does not name a folder of real networks")
    return Path(folder)
