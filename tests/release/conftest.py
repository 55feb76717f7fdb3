import pytest
from release.releases import RELEASES


@pytest.fixture(scope="session", params=RELEASES, ids=lambda release: release.folder.name)
def release(request):
    return request.param


@pytest.fixture(scope="session")
def stored(release, tmp_path_factory):
    """The workspace as the release left it. Tests only read it."""
    return release.unpack(tmp_path_factory.mktemp("stored"))


@pytest.fixture
def workspace(release, tmp_path):
    """A copy of the stored workspace that a test may change."""
    return release.unpack(tmp_path / "workspace")
