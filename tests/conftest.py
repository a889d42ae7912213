import pytest

pytest.register_assert_rewrite("support")

from support.program import Server  # noqa: E402


@pytest.fixture(scope="session")
def server():
    """The real server, with its default settings."""
    with Server() as running:
        yield running
