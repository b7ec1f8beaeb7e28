import re

import api
import pytest
from scratch import HERE, STRICT, run

API = "\n".join(api.recorded())
FLAGS = ["-std=f2018", *STRICT, "-Wno-compare-reals", "-Wno-function-elimination"]


@pytest.fixture
def sources(installation):
    """The installed sources, in the order in which they use each other."""
    names = ["constants", "c", "core", "fluids", "arrays", "cells", "tasks", "curves"]
    directory = installation.include / "fugax" / "fortran"
    return [*(directory / f"fugax_{name}.f90" for name in names), directory / "fugax.f90"]


@pytest.mark.parametrize("name", ["module_test.f90", "plan_test.f90"])
def test_the_installed_module(installation, outside, name):
    arguments = [
        *FLAGS,
        "-O3",
        "-fopenmp",
        "-ffpe-trap=invalid,zero,overflow",
        HERE / name,
    ]
    program = installation.build("gfortran", *arguments, cwd=outside, package="fugax-fortran")
    assert run(program, cwd=outside).strip() == "passed"


def test_the_module_from_source_with_run_time_checks(installation, outside, sources):
    arguments = [*FLAGS, "-fcheck=all,no-array-temps", "-fsanitize=address", *sources]
    program = installation.build("gfortran", *arguments, HERE / "module_test.f90", cwd=outside)
    assert run(program, cwd=outside).strip() == "passed"


def test_a_host_with_long_integers_and_the_installed_module(installation, outside):
    arguments = [*FLAGS, "-fdefault-integer-8", HERE / "module_test.f90"]
    program = installation.build("gfortran", *arguments, cwd=outside, package="fugax-fortran")
    assert run(program, cwd=outside).strip() == "passed"


def test_a_library_that_links_the_module_is_exported_with_long_integers(installation, outside):
    start = "cmake_minimum_required(VERSION 3.19)\nproject(host Fortran)\n"
    start += "add_compile_options(-fdefault-integer-8)\nfind_package(fugax REQUIRED)\n"
    for name, rest in {
        "library": "add_library(pvt STATIC pvt.f90)\n"
        "target_link_libraries(pvt PUBLIC fugax::fortran)\n"
        "install(TARGETS pvt EXPORT pvt)\ninstall(EXPORT pvt DESTINATION lib)\n",
        "user": f"include({outside}/installed/lib/pvt.cmake)\n"
        f"add_executable(user {HERE}/module_test.f90)\ntarget_link_libraries(user pvt)\n",
    }.items():
        (outside / name).mkdir()
        (outside / name / "CMakeLists.txt").write_text(start + rest)
    (outside / "library/pvt.f90").write_text("module pvt\nuse fugax\nend module\n")
    library = installation.build_with_cmake(".", outside / "library")
    run("cmake", "--install", library, "--prefix", outside / "installed")
    user = installation.build_with_cmake(".", outside / "user")
    assert run(user / "user", cwd=outside).strip() == "passed"


def test_an_output_that_is_no_target_does_not_compile(installation, tmp_path):
    (tmp_path / "wrong.f90").write_text(
        "use fugax\ntype(fugax_output) :: output\nreal(8) :: Z(3)\n"
        'output = fugax_out("Z", Z)\nend\n'
    )
    with pytest.raises(AssertionError, match="must be a pointer"):
        installation.build("gfortran", "wrong.f90", cwd=tmp_path, package="fugax-fortran")


def test_every_function_is_bound(sources):
    functions = re.findall(r"^function (?!.*static).*?(\w+)\(", API, re.M)
    assert sorted(re.findall(r'name="(\w+)"', sources[1].read_text())) == sorted(functions)


def test_constants_and_layouts_are_those_of_c(installation, tmp_path):
    constants = re.findall(r"^(?:enum \w+:|constant) (\w+) = (\S+)$", API, re.M)
    fields = re.findall(r"^field fugax_(\w+): .*?(\w+)(?:\[\d+\])? at (\d+)$", API, re.M)
    lines = ["use fugax_c", "implicit none"]
    lines += [f"type(fugax_c_{name}), target :: {name}" for name in {name for name, *_ in fields}]
    lines += [f"print *, {name}" for name, _ in constants]
    lines += [f"print *, loc({name}%{field}) - loc({name})" for name, field, _ in fields]
    (tmp_path / "mirror.f90").write_text("\n".join([*lines, "end"]))
    program = installation.build("gfortran", "mirror.f90", cwd=tmp_path, package="fugax-fortran")
    expected = [float(row[-1]) for row in constants + fields]
    assert len(expected) > 100
    assert [float(value) for value in run(program).split()] == expected
