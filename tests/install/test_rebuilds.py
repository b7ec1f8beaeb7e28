"""Ways of getting fugax that compile it anew. Each build covers as many of them as it can."""

import shutil
import sys

import pytest
from scratch import BUILD, HERE, ROOT, copy_checkout, exported_symbols, needed_libraries, run
from textbook import check_first_example

pytestmark = pytest.mark.rebuilds

FIRST_EXAMPLE = """
import fugax
fluid = fugax.Fluid.load("examples/fluids/condensate.json")
result = fugax.flash(fluid, P=[50e5, 150e5, 250e5], T=340)
print(*result["vapor.fraction"])
"""


def test_a_subproject_with_clang_and_without_openmp_or_sleef(outside):
    copy_checkout(outside / "subprojects" / "fugax")
    shutil.copy(HERE / "host.meson.build", outside / "meson.build")
    options = [
        "-Doptimization=1",
        "-Ddebug=false",
        "-Dfugax:openmp=disabled",
        "-Dfugax:simd=disabled",
        "-Dfugax:werror=true",
    ]
    run("meson", "setup", "build", "--force-fallback-for=fugax", *options, cwd=outside, CC="clang")
    run("ninja", "-C", "build", "first", "swelling", cwd=outside)
    library = outside / "build/subprojects/fugax/src/libfugax.so"
    assert not [name for name in needed_libraries(library) if "omp" in name or "sleef" in name]
    assert exported_symbols(library) == exported_symbols(BUILD / "src/libfugax.so")
    check_first_example(run("build/first", cwd=outside))
    assert run("build/swelling", "examples/fluids/oil.json", cwd=outside).count(" ok") == 10


def test_a_wheel_from_git(outside):
    clone = outside / "clone"
    copy_checkout(clone)
    git = ["git", "-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    for arguments in (["init"], ["add", "."], ["commit", "--no-gpg-sign", "-m", "Test"]):
        run(*git, *arguments, cwd=clone)
    run(sys.executable, "-m", "venv", outside / "venv")
    tools = outside / "venv" / "bin"
    quickly = [
        f"--config-settings=setup-args=-D{x}" for x in ("optimization=1", "unrolled=disabled")
    ]
    run(tools / "pip", "wheel", "--no-deps", *quickly, f"git+file://{clone}", cwd=outside)
    shutil.rmtree(clone)

    (wheel,) = outside.glob("fugax-*.whl")
    run(tools / "pip", "install", "--no-compile", wheel)
    check_first_example(run(tools / "python", "-c", FIRST_EXAMPLE, cwd=outside))
    (package,) = outside.glob("venv/lib/*/site-packages/fugax")
    sources = {path.name for path in (ROOT / "src/bindings/python/fugax").glob("*.*")}
    assert {path.name for path in package.glob("*.*")} == sources | {"libfugax.so"}

    run(tools / "pip", "install", "--no-compile", f"{wheel}[plot]")
    run(tools / "fugax-plot", "envelope", "examples/fluids/oil.json", "-o", "oil.png", cwd=outside)
    assert (outside / "oil.png").read_bytes().startswith(b"\x89PNG")

    (outside / "user.py").write_text(FIRST_EXAMPLE + "fugax.flash(fluid, P=1, T=1, stability='no')")
    mypy = [sys.executable, "-m", "mypy", "--strict", f"--python-executable={tools}/python"]
    with pytest.raises(AssertionError, match=r'"stability".*incompatible type(?s:.*)Found 1 error'):
        run(*mypy, "user.py", cwd=outside)
