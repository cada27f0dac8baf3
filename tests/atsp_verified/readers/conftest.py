import pytest

from atsp_verified.commands.flags import flag
from atsp_verified.errors import spelling


@pytest.fixture(autouse=True)
def flags():
    """Messages name their options as the command line does."""
    token = spelling.set(flag)
    yield
    spelling.reset(token)
