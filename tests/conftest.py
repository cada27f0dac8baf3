import gc

import pytest
from hypothesis import HealthCheck, settings

from tests.public_data import DATA

# Seeded and untimed, so that a run says the same on every machine.
settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture
def data():
    """The folder of public instances."""
    if DATA is None:
        pytest.skip("set ATSP_DATA to the folder of public instances")
    return DATA


def pytest_collection_finish():
    """Exact arithmetic makes many small objects, and the search for cycles among them is slow."""
    gc.freeze()
    gc.set_threshold(50_000)
