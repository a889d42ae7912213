import pytest

from support.program import RELEASE, Server


@pytest.fixture(scope="session")
def released():
    with Server(command=(RELEASE / "build/isine", "serve", "--port", "0")) as running:
        yield running
