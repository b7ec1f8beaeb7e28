"""Runs the programs, and reads what they write."""

import csv
import io
import json
import os
import subprocess
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np
import pytest

HERE = Path(__file__).resolve().parent
FLUIDS = HERE.parent / "data" / "fluids"
FUGAX = os.path.abspath(os.environ["FUGAX"])
Y8 = FLUIDS / "y8.json"
Y8_NAMES = ["C1", "C2", "C3", "nC5", "nC7", "nC10"]
Y8_FEED = np.array(json.loads(Y8.read_text())["feed"])

measures_memory = pytest.mark.skipif(
    os.environ.get("FUGAX_SANITIZE", "none") != "none", reason="a sanitizer adds its own memory"
)


@dataclass
class Result:
    out: str
    err: str

    @cached_property
    def rows(self):
        return list(csv.reader(io.StringIO(self.out)))

    @property
    def header(self):
        return self.rows[0]

    def texts(self, name):
        column = self.header.index(name)
        return [row[column] for row in self.rows[1:]]

    def numbers(self, name):
        return np.array([float(text) for text in self.texts(name)])


def run(*words, code=0, program=(FUGAX,), **options):
    done = subprocess.run(
        [*program, *map(str, words)], capture_output=True, timeout=120, check=False, **options
    )
    result = Result(done.stdout.decode(), done.stderr.decode(errors="replace"))
    assert done.returncode == code, result.err
    return result


def refused(*words, code, saying, **options):
    """One line of error that holds every part of `saying`, and no output."""
    result = run(*words, code=code, **options)
    assert result.out == ""
    assert len(result.err.splitlines()) == 1, result.err
    for part in [saying] if isinstance(saying, str) else saying:
        assert part in result.err


def peak_megabytes(*words):
    """The high-water mark of the program alone: rusage would count the Python that forked it."""
    command = [FUGAX, *map(str, words), "--threads", "2", "-q"]
    peak = 0
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
        while process.poll() is None:
            status = Path(f"/proc/{process.pid}/status").read_text().partition("VmHWM:")[2]
            peak = int(status.split()[0]) if status else peak
            try:
                process.wait(0.005)
            except subprocess.TimeoutExpired:
                continue
    assert process.returncode == 0
    assert peak
    return peak / 1024


def write(name, content):
    Path(name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return name


def write_fluid(names, file="fluid.json", **keys):
    """A fluid of made-up components, with an equimolar feed."""
    components = [
        {"name": name, "Tc": 200 + 2 * k, "Pc": 4e6, "omega": 0.1, "molar_mass": 0.03, "cp": [30]}
        for k, name in enumerate(names)
    ]
    fluid = {"eos": "PR78", "components": components, "feed": [1] * len(names)} | keys
    return write(file, json.dumps({key: value for key, value in fluid.items() if value}))


def random_states(shape, seed=1):
    random = np.random.default_rng(seed)
    return {
        "P": random.uniform(1e6, 3e7, shape),
        "T": random.uniform(280, 450, shape),
        "n": Y8_FEED * random.uniform(0.5, 2, (*shape, len(Y8_FEED))),
    }


def write_csv(states, file="states.csv"):
    table = np.column_stack([states["P"].ravel(), states["T"].ravel(), states["n"].reshape(-1, 6)])
    np.savetxt(file, table, "%.17g", ",", header=",".join(["P", "T", *Y8_NAMES]), comments="")
    return file


def write_hdf5(datasets, file="states.h5", units=None, **options):
    with pytest.importorskip("h5py").File(file, "w") as grid:
        for name, values in datasets.items():
            grid.create_dataset(name, data=values, **options)
        for name, unit in (units or {}).items():
            grid[name].attrs["units"] = unit
    return file


def read_hdf5(file="out.h5"):
    with pytest.importorskip("h5py").File(file) as grid:
        return {name: grid[name][()] for name in grid if hasattr(grid[name], "shape")}


def files_here():
    return sorted(path.name for path in Path().iterdir())
