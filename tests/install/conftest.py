import shutil

import pytest
from scratch import ROOT, Installation


@pytest.fixture(scope="session")
def installation(tmp_path_factory):
    return Installation(tmp_path_factory.mktemp("root"))


@pytest.fixture
def outside(tmp_path):
    """A directory outside the checkout, with a copy of examples/."""
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    return tmp_path
