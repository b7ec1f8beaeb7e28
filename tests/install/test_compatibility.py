"""The programs and tests of the first release, taken from git, against today's library."""

import shutil
import subprocess
import sys

import pytest
from scratch import BUILD, ROOT, run
from textbook import check_first_example

FIRST_RELEASE = "5d49a76"
PACKAGE = "src/bindings/python/fugax"


@pytest.fixture
def released(tmp_path):
    parts = ["docs", "examples", "include", "src/bindings", "tests/install", "tests/python"]
    archive = tmp_path / "released.tar"
    git = ["git", "archive", "-o", archive, FIRST_RELEASE, *parts]
    if subprocess.run(git, cwd=ROOT, check=False).returncode:
        pytest.skip("this checkout lacks the history")
    run("tar", "xf", archive, cwd=tmp_path)
    return tmp_path


@pytest.mark.parametrize(
    ("compiler", "sources", "arguments"),
    [
        ("cc", "first.c", []),
        ("cc", "isochore.c", []),
        ("cc", "tiles.c", []),
        ("cc", "flood/*.c", ["examples/fluids/oil.json"]),
        ("c++", "cmake/depletion.cpp", ["examples/fluids/condensate.json"]),
    ],
)
def test_a_program_prints_the_same_with_either_headers(
    installation, released, compiler, sources, arguments
):
    printed = []
    for headers in (released / "include", installation.include):
        flags = ["-Wall", "-Werror", f"-I{headers}", *(released / "examples").glob(sources), "-lm"]
        program = installation.build(compiler, *flags, cwd=released)
        printed.append(run(program, *arguments, cwd=released))
    assert printed[0] == printed[1] != ""
    if sources == "first.c":
        check_first_example(printed[0])


@pytest.mark.parametrize("module", ["its own", "today's"])
def test_fortran(installation, released, module):
    """With its own module it passes the library the short structs of that release."""
    directory = installation.include / "fugax/fortran"
    if module == "its own":
        directory = released / "src/bindings/fortran"
    names = ["_constants", "_c", "_core", "_fluids", "_arrays", "_cells", "_tasks", "_curves", ""]
    sources = [directory / f"fugax{name}.f90" for name in names]
    program = installation.build(
        "gfortran", *sources, "tests/install/module_test.f90", cwd=released
    )
    assert run(program, cwd=released).strip() == "passed"


@pytest.mark.parametrize(
    ("package", "subjects"),
    [("its own", ["arrays", "fluid"]), ("today's", ["arrays", "fluid", "tasks", "plot", "docs"])],
)
def test_python(released, package, subjects):
    if package == "today's":
        shutil.rmtree(released / PACKAGE)
        shutil.copytree(ROOT / PACKAGE, released / PACKAGE)
    files = [f"tests/python/test_{subject}.py" for subject in subjects]
    # This one lists all outputs, and takes any with an axis but "state" to be by component.
    chosen = ["-k", "not (test_every_output and flash)"]
    run(sys.executable, "-m", "pytest", "-q", *chosen, *files, cwd=released, FUGAX_BUILD=BUILD)
