"""Running commands outside the checkout."""

import os
import shutil
import subprocess
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
BUILD = Path(os.environ.get("FUGAX_BUILD", ROOT / "build")).resolve()
STRICT = ["-Wall", "-Wextra", "-Wpedantic", "-Werror"]


def run(*command, cwd=None, text_in=None, **environment):
    """Returns what a command prints, or fails the test with it."""
    inherited = {key: value for key, value in os.environ.items() if key != "PYTHONPATH"}
    done = subprocess.run(
        [*map(str, command)],
        cwd=cwd,
        env={**inherited, **{key: str(value) for key, value in environment.items()}},
        input=text_in,
        capture_output=True,
        text=True,
        check=False,
    )
    assert done.returncode == 0, f"{command}\n{done.stdout}\n{done.stderr}"
    return done.stdout


def needed_libraries(program):
    lines = run("readelf", "--dynamic", program).splitlines()
    return [line.split("[")[1].rstrip("]") for line in lines if "(NEEDED)" in line]


def exported_symbols(library):
    return {line.split()[-1] for line in run("nm", "-D", "--defined-only", library).splitlines()}


def copy_checkout(target):
    """The project's files as they are now, committed or not."""
    for name in run("git", "ls-files", "-z", "-co", "--exclude-standard", cwd=ROOT).split("\0"):
        if (ROOT / name).is_file():
            (target / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy2(ROOT / name, target / name)


class Installation:
    """The build, installed under a scratch root, which is not where it was configured to go."""

    def __init__(self, root):
        run("meson", "install", "-C", BUILD, "--no-rebuild", "--destdir", root)
        self.root = root
        (self.library,) = root.glob("**/libfugax.so")
        (header,) = root.glob("**/fugax/fugax.h")
        self.include = header.parents[1]
        self.prefix = self.include.parent

    def flags(self, *arguments):
        search = self.library.parent / "pkgconfig"
        moved = f"--define-variable=prefix={self.prefix}"
        return run("pkg-config", moved, *arguments, PKG_CONFIG_PATH=search).split()

    def build(self, compiler, *arguments, cwd, package="fugax"):
        """Compiles a program with pkg-config's flags, and returns its path."""
        flags = [*self.flags("--cflags", "--libs", package), f"-Wl,-rpath,{self.library.parent}"]
        run(compiler, *arguments, *flags, "-o", "program", cwd=cwd)
        return cwd / "program"

    def build_with_cmake(self, source, cwd):
        run(
            "cmake",
            "-GNinja",
            "-S",
            source,
            "-B",
            "cmake",
            f"-DCMAKE_PREFIX_PATH={self.prefix}",
            cwd=cwd,
        )
        run("cmake", "--build", "cmake", cwd=cwd)
        return cwd / "cmake"
