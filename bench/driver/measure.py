"""Builds the benchmark program, finds the peers, and runs cases."""

from __future__ import annotations

import json
import os
import platform
import re
import shutil
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

from .instructions import work_per_cell
from .plan import Case, Json

BUILD = Path("build-bench")
PROGRAM = BUILD / "bench" / "fugax-bench"
VENV = Path(".venv").absolute()


class BenchError(Exception):
    """A step failed, for the reason given."""


def output_of(*command: str | Path) -> str:
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode != 0:
        raise BenchError((done.stdout + done.stderr).strip() or f"status {done.returncode}")
    return done.stdout.strip()


def build(target: Path) -> None:
    output_of("ninja", "-C", BUILD, target.relative_to(BUILD))


def run_program(kind: str, *options: str) -> Json:
    with tempfile.NamedTemporaryFile("r") as file:
        output_of(PROGRAM, kind, file.name, *options)
        results: Json = json.load(file)
    return results


def installed(pattern: str) -> Path | None:
    return next(VENV.glob(f"lib/python*/site-packages/{pattern}"), None)


def opm_module(components: int) -> Path:
    options = json.loads((BUILD / "meson-info" / "intro-buildoptions.json").read_text())
    counts = next(option["value"] for option in options if option["name"] == "opm_components")
    if str(components) not in counts:
        output_of("meson", "configure", BUILD, f"-Dopm_components={','.join(counts)},{components}")
    module = BUILD / "bench" / f"opm{components}.so"
    build(module)
    return module


def find_peers(case: Case, thermopack: Path | None) -> tuple[list[str], dict[str, str]]:
    """The program's options for the peers that are there, and why the others are not."""
    options, absent = [], {}
    if library := thermopack or installed("thermopack/libthermopack.so"):
        options.append(f"--thermopack={library}")
    else:
        absent["thermopack"] = "it is not installed"
    if installed("dartsflash"):
        options.append(f"--darts={VENV / 'bin' / 'python'}")
    else:
        absent["open-darts-flash"] = "it is not installed"
    if case.kind not in {"lnphi", "jacobian", "flash"}:  # OPM has nothing for the others
        return options, absent
    components = run_program("describe", f"--fluid={case.fluid}")["components"]
    try:
        options.append(f"--opm={opm_module(components)}")
    except BenchError as error:
        missing = "unknown target" in str(error)
        absent["OPM"] = "its headers are not installed" if missing else "it did not compile"
    return options, absent


def stage_package() -> None:
    """Puts the Python package, with this build's library, where child processes import it."""
    package = BUILD / "python" / "fugax"
    shutil.copytree("src/bindings/python/fugax", package, dirs_exist_ok=True)
    shutil.copy(BUILD / "src" / "libfugax.so", package)
    os.environ["PYTHONPATH"] = str(package.parent.absolute())


@dataclass(frozen=True)
class Settings:
    rounds: int
    seconds: float
    isa: str
    peers: bool
    counts: bool
    thermopack: Path | None = None


def measure(case: Case, settings: Settings) -> Json:
    options = [f"--fluid={case.fluid}", f"--bar={case.bar}", f"--kelvin={case.kelvin}"]
    options += [f"--rounds={settings.rounds}", f"--seconds={settings.seconds}"]
    options.append(f"--isa={settings.isa}")
    if case.baseline:
        options.append(f"--baseline={case.baseline}")
    if case.kind == "python" and installed("numpy"):
        stage_package()
        options.append(f"--python={VENV / 'bin' / 'python'}")
    if settings.counts:
        options.append("--count-instructions")
    peers, absent = (
        find_peers(case, settings.thermopack) if settings.peers and case.has_peers else ([], {})
    )
    results = run_program(case.kind, *options, *peers)
    results["kind"] = case.kind
    for name, reason in absent.items():
        results.setdefault("peers", {})[name] = {"absent": reason}
    for timing in results["times"].values():
        if "trace" in timing:
            timing["per_cell"] = work_per_cell(timing.pop("trace"))
    return results


def peer_versions() -> dict[str, str]:
    versions = {}
    for name in ("thermopack", "open-darts-flash"):
        if record := installed(f"{name.replace('-', '_')}-*.dist-info"):
            versions[name] = record.stem.split("-")[1]
    found = subprocess.run(
        ["pkg-config", "--modversion", "opm-common"], capture_output=True, text=True, check=False
    )
    if found.returncode == 0:
        versions["OPM"] = found.stdout.strip()
    return versions


def describe_machine(thermopack: Path | None) -> Json:
    cpuinfo = Path("/proc/cpuinfo")
    text = cpuinfo.read_text() if cpuinfo.exists() else ""
    model = re.search(r"^model name\s*: (.*)$", text, re.MULTILINE)
    caches = {
        f"L{(cache / 'level').read_text().strip()}": (cache / "size").read_text().strip()
        for cache in sorted(Path("/sys/devices/system/cpu/cpu0/cache").glob("index*"))
        if (cache / "size").exists() and (cache / "type").read_text().strip() != "Instruction"
    }
    return {
        "cpu": model[1] if model else platform.machine(),
        "virtual": " hypervisor" in text,
        "cores": os.cpu_count(),
        "caches": caches,
        "compiler": run_program("describe", f"--fluid={Case.fluid}")["compiler"],
        "peers": peer_versions() | ({"thermopack": "(own build)"} if thermopack else {}),
    }
