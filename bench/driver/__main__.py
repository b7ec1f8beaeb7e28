"""Times fugax beside other libraries and the machine's limits. See docs/performance.md."""

from __future__ import annotations

import argparse
import fnmatch
import json
import math
import os
import sys
import time
from pathlib import Path

from . import measure, plan, ratios, tables
from .measure import BenchError
from .plan import Case, Json, Ratio

RESULTS = Path("build/bench.json")


def positive_range(text: str) -> str:
    low, high = map(float, text.split(":"))
    if not 0 < low <= high < math.inf:
        raise ValueError
    return text


def callers_path(path: str) -> Path:
    return Path(os.environ.get("FUGAX_CALLER_DIRECTORY", "."), path).absolute()


def parse_arguments() -> argparse.Namespace:
    names = dict.fromkeys([ratio.key for ratio in plan.RATIOS] + [case.name for case in plan.CASES])
    parser = argparse.ArgumentParser(
        "tools/bench", description=__doc__, epilog=f"Rows: {', '.join(names)}", allow_abbrev=False
    )
    add = parser.add_argument
    add("rows", nargs="*", metavar="ROW", help="run only these; * matches any text")
    add("--quick", action="store_true", help="fewer rounds, and no instruction counts")
    add("--counts", action="store_true", help="count instructions in spite of --quick")
    add("--no-peers", action="store_true", help="time fugax alone")
    add("--thermopack", metavar="LIBRARY", help="time your own libthermopack.so, not the wheel's")
    add("--isa", choices=("auto", "avx512", "avx2", "portable"), default="auto")
    add("--fluid", metavar="FILE", help="run the main workloads on your own fluid")
    for unit, what, default in (("bar", "P", Case.bar), ("kelvin", "T", Case.kelvin)):
        text = f"the range of {what} for --fluid (default {default})"
        add(f"--{unit}", type=positive_range, metavar="LOW:HIGH", help=text)
    add("--build-only", action="store_true", help="set up and compile, but time nothing")
    add("--docs", action="store_true", help=f"only rewrite docs/performance.md from {RESULTS}")
    arguments = parser.parse_args()
    if (arguments.bar or arguments.kelvin) and not arguments.fluid:
        parser.error("--bar and --kelvin go with --fluid")
    if arguments.thermopack:
        arguments.thermopack = callers_path(arguments.thermopack)
        if not arguments.thermopack.is_file():
            parser.error(f"there is no library {arguments.thermopack}")
    return arguments


def choose(arguments: argparse.Namespace) -> tuple[list[Case], list[Ratio]]:
    cases, wanted = plan.CASES, plan.RATIOS
    if arguments.fluid:
        path = str(callers_path(arguments.fluid))
        measure.run_program("describe", f"--fluid={path}")
        ranges = (arguments.bar or Case.bar, arguments.kelvin or Case.kelvin)
        cases, wanted = plan.plan_for_fluid(path, *ranges)
    owners = [(case.name, case.name) for case in cases] + [(row.key, row.case) for row in wanted]
    names = dict.fromkeys(name for name, _ in owners)
    chosen = {"limits"} if arguments.counts else set()
    for pattern in arguments.rows or ["*"]:
        matches = fnmatch.filter(names, pattern)
        if not matches:
            raise BenchError(f"no row is called '{pattern}'; there are {', '.join(names)}")
        chosen.update(case for name, case in owners if name in matches)
    return [case for case in cases if case.name in chosen], wanted


def measure_all(cases: list[Case], wanted: list[Ratio], settings: measure.Settings) -> Json:
    measured, failures = {}, {}
    for case in cases:
        start = time.monotonic()
        print(f"{case.name}: ", end="", file=sys.stderr, flush=True)
        try:
            measured[case.name] = measure.measure(case, settings)
            print(f"{time.monotonic() - start:.1f} s", file=sys.stderr)
        except BenchError as error:
            failures[case.name] = str(error)
            print(f"failed: {error}", file=sys.stderr)
    rows = ratios.evaluate_all(wanted, measured)
    return {
        "ratios": {key: row["value"] for key, row in rows.items()},
        "times": rows,
        "machine": measure.describe_machine(settings.thermopack),
        "rounds": settings.rounds,
        "cases": measured,
        "failures": failures,
    }


def destination(arguments: argparse.Namespace) -> Path:
    """Only a whole run replaces the results that the docs are made from."""
    if arguments.fluid:
        return RESULTS.with_stem("bench-fluid")
    whole = not arguments.rows and not arguments.no_peers and arguments.isa == "auto"
    return RESULTS if whole else RESULTS.with_stem("bench-rows")


def run(arguments: argparse.Namespace) -> None:
    measure.build(measure.PROGRAM)
    cases, wanted = choose(arguments)
    if arguments.build_only:
        for case in cases:
            if case.has_peers and not arguments.no_peers:
                measure.find_peers(case, arguments.thermopack)
        return
    settings = measure.Settings(
        rounds=7 if arguments.quick else 24,
        seconds=0.008 if arguments.quick else 0.02,
        isa=arguments.isa,
        peers=not arguments.no_peers,
        counts=arguments.counts or not arguments.quick,
        thermopack=arguments.thermopack,
    )
    results = measure_all(cases, wanted, settings)
    path = destination(arguments)
    path.parent.mkdir(exist_ok=True)
    path.write_text(json.dumps(results, indent=1) + "\n")
    for table in tables.TABLES.values():
        if text := tables.render(table, results):
            print(f"\n{text}", end="")
    print(f"\nWrote {path}")
    if results["failures"]:
        raise BenchError(f"these cases failed: {', '.join(results['failures'])}")


def main() -> None:
    arguments = parse_arguments()
    try:
        if arguments.docs:
            from . import document  # it needs matplotlib, which a run does not

            document.update(RESULTS)
        else:
            run(arguments)
    except (BenchError, OSError) as error:
        sys.exit(f"tools/bench: {error}")


main()
