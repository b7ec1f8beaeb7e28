"""The results as tables, which serve the terminal and docs/performance.md alike."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator

from .plan import MOVE, Json
from .ratios import net_ns, resolve

Rows = Iterator[list[str]]

PEERS = ("thermopack", "OPM", "open-darts-flash")
MISSING = "-"


def figure(value: float | None) -> str:
    """Three significant digits, and never an exponent."""
    if value is None:
        return MISSING
    if value == 0:
        return "0"
    decimals = 2 - math.floor(math.log10(abs(value)))
    return f"{round(value, decimals):,.{max(decimals, 0)}f}"


def time_of(case: Json, label: str) -> str:
    found = resolve(case, label)
    return figure(net_ns(case, found)) if found else MISSING


def cases_of(results: Json, *kinds: str) -> list[tuple[str, Json]]:
    return [(name, case) for name, case in results["cases"].items() if case["kind"] in kinds]


def verdict(row: Json) -> str:
    if row["value"] is None:
        return "not measured"
    if row["reach"] is None:
        return ""
    if row["aim"] is not None and row["value"] >= row["aim"]:
        return "aim met"
    return "reached" if row["value"] >= row["reach"] else "short"


def ratios(results: Json) -> Rows:
    yield ["Row", "Ratio", "Reach", "Aim", "Verdict", "Time of (ns per cell)", "Over that of"]
    for key, row in results["times"].items():
        targets = [f"{row[name]:g}" if row[name] else MISSING for name in ("reach", "aim")]
        sides = [
            f"{row[side]['label']} {figure(row[side]['ns'])}" if side in row else MISSING
            for side in ("over", "under")
        ]
        yield [key, figure(row["value"]), *targets, verdict(row), *sides]


def peers(results: Json) -> Rows:
    yield ["Case", "Peer", "ns per cell", "Cells that agree", "Their largest difference"]
    for name, case in results["cases"].items():
        for peer in PEERS:
            check = case.get("peers", {}).get(peer, {})
            if "compared" in check:
                agreeing = f"{check['agreeing']} of {check['compared']}"
                agreeing += "" if check["counts"] else " (too few to count)"
                largest = f"{check['largest_difference']:.0e}" if check["agreeing"] else MISSING
                yield [name, peer, time_of(case, peer), agreeing, largest]


def absent_peers(results: Json) -> Rows:
    yield ["Peer", "Absent from", "Because"]
    absences: dict[tuple[str, str], list[str]] = {}
    for case in results["cases"].values():
        for peer, check in case.get("peers", {}).items():
            if "absent" in check:
                absences.setdefault((peer, check["absent"]), []).append(case["kind"])
    for (peer, reason), kinds in absences.items():
        yield [peer, ", ".join(dict.fromkeys(kinds)), reason]


def evaluations(results: Json) -> Rows:
    labels = ["fugax", "by_component", "by_cell", "one_cell", "avx2", "portable", MOVE]
    yield ["ns per cell", "blocked", *labels[1:-1], "only moving the bytes"]
    for name, case in cases_of(results, "lnphi", "jacobian", "grid"):
        yield [name, *(time_of(case, label) for label in labels)]


def flashes(results: Json) -> Rows:
    yield [
        *("Case", "Variant", "ns per cell", "Phases", "Stability iterations (most)"),
        *("Split iterations (most)", "Lane occupancy", "Not converged"),
    ]
    for name, case in results["cases"].items():
        for label, timing in case["times"].items():
            if "mean" in timing:
                mean = timing["mean"]
                counts = [
                    f"{mean[key]:.1f} ({timing['most'][key]:.0f})"
                    for key in ("stability_iterations", "split_iterations")
                ]
                yield [
                    *(name, label, figure(timing["ns"])),
                    *(f"{mean['phases']:.2f}", *counts, f"{mean['occupancy']:.0%}"),
                    str(timing["status"].get("not_converged", 0)),
                ]


def costs(results: Json) -> Rows:
    yield ["Case", "Call", "Cells", "Numbers written", "ns per cell", "Over the case's jacobian"]
    kinds = ("outputs", "second_order", "ppr78", "huron_vidal", "bowers_helgeson")
    for name, case in cases_of(results, *kinds):
        for label, timing in case["times"].items():
            relative = timing["ns"] / case["times"]["jacobian"]["ns"]
            sizes = [str(timing[key]) for key in ("cells", "numbers_written")]
            yield [name, label, *sizes, figure(timing["ns"]), f"{relative:.2f}"]


def traces(results: Json) -> Rows:
    cases = cases_of(results, "traces", "flash_traces")
    yield ["Amount", *(f"{name} (ns per cell)" for name, _ in cases)]
    for label in cases[0][1]["times"] if cases else ():
        yield [label, *(time_of(case, label) for _, case in cases)]


def series(case: Json, name: str) -> dict[int, float]:
    """Nanoseconds per cell by size, from labels such as lnphi/10."""
    return {
        int(label.partition("/")[2]): timing["ns"]
        for label, timing in case["times"].items()
        if label.partition("/")[0] == name
    }


def growth(results: Json, kind: str) -> Rows:
    yield [kind.capitalize(), "lnphi (ns per cell)", "jacobian (ns per cell)"]
    for _, case in cases_of(results, kind):
        jacobian = series(case, "jacobian")
        for size, ns in series(case, "lnphi").items():
            yield [f"{size:,}", figure(ns), figure(jacobian.get(size))]


def limits(results: Json) -> Rows:
    yield ["Limit of one core", "Rate"]
    for _, case in cases_of(results, "limits"):
        for label, timing in case["times"].items():
            work, _, where = label.partition("/")
            name, amount, unit = {
                "fma": ("multiply-add", 2 * timing.get("lanes", 0), "GFLOP/s"),
                "divide": ("division", timing.get("lanes", 0), "G/s"),
                "read": ("read", 8, "GB/s"),
                "write": ("write with plain stores", 8, "GB/s"),
                "stream": ("write with streaming stores", 8, "GB/s"),
            }[work]
            yield [f"{name}, {where}", f"{figure(amount / timing['ns'])} {unit}"]


def least_times(results: Json, case: Json, work: Json) -> dict[str, float]:
    """Nanoseconds per cell that each resource would take if nothing else had to be done."""
    rates = results["cases"]["limits"]["times"]
    times = {
        "arithmetic": work["vector_operations"] * rates[f"fma/{case['isa']}"]["ns"],
        "divider": work["divisions"] * rates[f"divide/{case['isa']}"]["ns"],
    }
    if move := resolve(case, MOVE):
        times["bytes"] = net_ns(case, move)
    return times


def kernels(results: Json) -> Rows:
    resources = ("arithmetic", "divider", "bytes")
    yield [
        *("Per cell", "Instructions", "Vector operations", "Flops", "Divisions", "Bytes"),
        *(f"ns for {name}" for name in resources),
        *("ns taken", "Share of the limit"),
    ]
    for name, case in results["cases"].items() if "limits" in results["cases"] else ():
        timing = case["times"].get("fugax", {})
        if work := timing.get("per_cell"):
            least = least_times(results, case, work)
            binding = max(least, key=least.__getitem__)
            yield [
                *(name, *map(figure, work.values())),
                f"{8 * (timing['numbers_read'] + timing['numbers_written']):,}",
                *(figure(least.get(resource)) for resource in resources),
                *(figure(timing["ns"]), f"{least[binding] / timing['ns']:.0%} ({binding})"),
            ]


def machine(results: Json) -> Rows:
    facts = results["machine"]
    yield ["Measured on", facts["cpu"] + (", in a virtual machine" if facts["virtual"] else "")]
    yield ["Cores", str(facts["cores"])]
    yield ["Caches", ", ".join(f"{level} {size}" for level, size in facts["caches"].items())]
    yield ["Instruction set", ", ".join({case["isa"] for case in results["cases"].values()})]
    yield ["Compiler", facts["compiler"]]
    if any("peers" in case for case in results["cases"].values()):
        yield ["Peers", ", ".join(f"{name} {version}" for name, version in facts["peers"].items())]
    yield ["Rounds", str(results["rounds"])]


TABLES: dict[str, Callable[[Json], Rows]] = {
    "machine": machine,
    "limits": limits,
    "peers": peers,
    "absent": absent_peers,
    "evaluations": evaluations,
    "flashes": flashes,
    "costs": costs,
    "traces": traces,
    "components": lambda results: growth(results, "components"),
    "cells": lambda results: growth(results, "cells"),
    "kernels": kernels,
    "ratios": ratios,
}


def render(table: Callable[[Json], Rows], results: Json) -> str:
    """A Markdown table with aligned columns, or nothing if there are no rows."""
    rows = list(table(results))
    if len(rows) == 1:
        return ""
    widths = [max(map(len, column)) for column in zip(*rows)]
    rows.insert(1, ["-" * width for width in widths])
    return "".join(f"| {' | '.join(map(str.ljust, row, widths))} |\n" for row in rows)
