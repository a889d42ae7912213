import pytest

from support.program import RELEASES, Server


@pytest.fixture(scope="session", params=RELEASES, ids=lambda folder: folder.name)
def release(request):
    assert request.param.exists(), "run this through `make test-compat`, which builds the releases"
    return request.param


@pytest.fixture(scope="session")
def released(release):
    with Server(command=(release / "build/isine", "serve", "--port", "0")) as running:
        yield running
