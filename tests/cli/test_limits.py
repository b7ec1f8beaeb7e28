"""Past a limit comes a refusal that names it, and memory does not grow with the states."""

import subprocess

import numpy as np
import pytest
from running import (
    FUGAX,
    Y8,
    measures_memory,
    peak_megabytes,
    refused,
    run,
    write,
    write_fluid,
    write_hdf5,
)

MEGABYTE = 1 << 20


def test_a_line_of_1_mb():
    def table(size):
        return write("states.csv", "P,T,note\n1e6,300,\n" + "1e6,300,".ljust(size, "x") + "\n")

    assert run("eval", Y8, table(MEGABYTE), "--out", "Z").out.count("x") == MEGABYTE - 8
    refused("eval", Y8, table(MEGABYTE + 1), "--out", "Z", code=1, saying=["line 3", "1 MB"])


@pytest.mark.parametrize("start", [b"", b"P,T\n1e6,300\n", b'P,T\n1e6,"'])
def test_an_endless_line_is_refused_without_reading_it(start):
    command = [FUGAX, "eval", Y8, "-", "--out", "Z"]
    with subprocess.Popen(command, 0, stdin=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdin.write(start)
        with pytest.raises(BrokenPipeError):
            for _ in range(16):
                process.stdin.write(b"1" * MEGABYTE)
        assert b"1 MB" in process.stderr.read()
    assert process.returncode == 1


def test_columns():
    refused("flash", Y8, write("states.csv", "P,T" + ",x" * 16383), code=1, saying="16384")


def test_components():
    names = [f"X{k}" for k in range(201)]
    states = write("states.csv", f"P,T,{','.join(names[:200])}\n1e5,900{',1' * 200}\n")
    assert len(run("eval", write_fluid(names[:200]), states, "--out", "lnphi").header) == 403
    refused("eval", write_fluid(names), states, "--out", "Z", code=1, saying="200")


def test_fluid_file():
    refused("fluid", write("big.json", "{" + " " * 16 * MEGABYTE + "}"), code=1, saying="16 MB")
    refused("fluid", write("deep.json", '{"a":' * 65 + "1" + "}" * 65), code=1, saying="64")


@pytest.mark.usefixtures("hdf5")
def test_dimensions():
    states = write_hdf5({"P": np.ones([1] * 30), "T": 300})
    refused("flash", Y8, states, code=1, saying="29")


@measures_memory
def test_memory_is_flat_for_csv():
    def peak(rows):
        return peak_megabytes(
            "eval", Y8, write("s.csv", "id,P,T\n" + "a,1.5e6,300.5\n" * rows), "--out", "Z"
        )

    assert peak(1_200_000) < peak(400_000) + 4


@measures_memory
@pytest.mark.usefixtures("hdf5")
def test_memory_is_flat_for_hdf5():
    def peak(cells):
        states = write_hdf5({"P": np.full((cells // 1000, 1000), 1e7, np.float32), "T": 300})
        return peak_megabytes("eval", Y8, states, "--out", "Z", "-o", "out.h5")

    assert peak(2_000_000) < peak(400_000) + 4


@measures_memory
@pytest.mark.usefixtures("hdf5")
def test_memory_is_bounded_for_the_widest_outputs():
    words = ("eval", write_fluid([f"X{k}" for k in range(200)]), "--P", "1bar", "--T", 900)
    assert peak_megabytes(*words, "--out", "lnphi_nn,lnf_nn,A_nnn,Ar_nnn", "-o", "out.h5") < 256
