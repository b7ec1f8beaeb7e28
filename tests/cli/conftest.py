"""The programs under test come from the environment: FUGAX, and optionally FUGAX_MPI and MPIRUN."""

import os

import pytest
from running import run


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path):
    before = os.getcwd()
    os.chdir(tmp_path)
    yield
    os.chdir(before)


@pytest.fixture(scope="session")
def hdf5():
    if "hdf5: no" in run("info").out:
        pytest.skip("this build has no HDF5")
