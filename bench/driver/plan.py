"""What is measured, and which ratios are held against targets."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

Json = dict[str, Any]

# Stand-ins for the label of the fastest peer, and of the fastest way to only move the bytes.
PEER = "peer"
MOVE = "move"


@dataclass(frozen=True)
class Case:
    """One run of the benchmark program. Its timings are taken in turn."""

    name: str
    kind: str
    fluid: str = "bench/fluids/fluid10.json"
    bar: str = "20:400"
    kelvin: str = "300:450"

    @property
    def has_peers(self) -> bool:
        return self.kind in {"lnphi", "jacobian", "flash", "saturation", "envelope"}


@dataclass(frozen=True)
class Ratio:
    """The time of `over` divided by that of `under`, both from one case."""

    key: str
    case: str
    over: str
    under: str
    reach: float | None = None
    aim: float | None = None
    per_number: bool = False


Y8 = ("tests/data/fluids/y8.json", "5:250", "200:450")
MY10 = ("tests/data/fluids/my10.json", "5:150", "300:620")

CASES = [
    Case("limits", "limits"),
    *(
        Case(f"{kind}{count}", kind, f"bench/fluids/fluid{count}.json")
        for kind in ("lnphi", "jacobian")
        for count in (3, 10, 20)
    ),
    Case("grid", "grid"),
    Case("flash_y8", "flash", *Y8),
    Case("flash_my10", "flash", *MY10),
    Case("threads", "threads", *Y8),
    Case("outputs", "outputs"),
    Case("second_order", "second_order"),
    Case("ppr78", "ppr78"),
    Case("bowers_helgeson", "bowers_helgeson", "bench/fluids/brine5.json"),
    Case("saturation_my10", "saturation", MY10[0]),
    Case("envelope_y8", "envelope", Y8[0]),
    Case("envelope_my10", "envelope", MY10[0]),
    Case("traces", "traces"),
    Case("flash_traces", "flash_traces", *MY10),
    Case("components", "components"),
    Case("cells", "cells"),
]

RATIOS = [
    Ratio("lnphi10", "lnphi10", PEER, "fugax", 20, 40),
    Ratio("jacobian3", "jacobian3", PEER, "fugax", 30, 50),
    Ratio("jacobian10", "jacobian10", PEER, "fugax", 30, 50),
    Ratio("jacobian20", "jacobian20", PEER, "fugax", 30, 50),
    Ratio("jacobian10_avx2", "jacobian10", PEER, "avx2", 20, 30),
    Ratio("one_cell", "jacobian10", PEER, "one_cell", 3, 5),
    Ratio("grid_blocked", "grid", MOVE, "fugax", 0.85, 0.95),
    Ratio("grid_by_component", "grid", MOVE, "by_component", 0.65, 0.85),
    Ratio("grid_by_cell", "grid", MOVE, "by_cell", 0.65, 0.85),
    Ratio("two_threads", "threads", "one_thread", "two_threads", 1.8, 1.95),
    Ratio("flash_y8", "flash_y8", PEER, "fugax", 25, 50),
    Ratio("flash_my10", "flash_my10", PEER, "fugax", 25, 50),
    Ratio("flash_y8_thorough", "flash_y8", PEER, "thorough", 8, 20),
    Ratio("flash_y8_warm", "flash_y8", PEER, "warm", 60, 150),
    Ratio("bh_vs_pr", "bowers_helgeson", "jacobian", "bh_jacobian", 0.4, 0.6),
    Ratio("ppr78_vs_constant", "ppr78", "jacobian", "ppr78", 0.3, 0.5),
    Ratio("second_order", "second_order", "jacobian", "second_order", 1.5, 3, per_number=True),
    *(
        Ratio(name, name, PEER, "fugax", 1)
        for name in ("saturation_my10", "envelope_y8", "envelope_my10")
    ),
    *(Ratio(name, name, PEER, "fugax") for name in ("lnphi3", "lnphi20")),
]


def plan_for_fluid(path: str, bar: str, kelvin: str) -> tuple[list[Case], list[Ratio]]:
    """The main workloads on a user's fluid, which has no targets."""
    kinds = ("limits", "lnphi", "jacobian", "grid", "flash", "threads")
    ratios = [
        *(Ratio(kind, kind, PEER, "fugax") for kind in ("lnphi", "jacobian", "flash")),
        Ratio("one_cell", "jacobian", PEER, "one_cell"),
        Ratio("flash_thorough", "flash", PEER, "thorough"),
        Ratio("flash_warm", "flash", PEER, "warm"),
        Ratio("two_threads", "threads", "one_thread", "two_threads"),
        Ratio("grid_blocked", "grid", MOVE, "fugax"),
        Ratio("grid_by_component", "grid", MOVE, "by_component"),
        Ratio("grid_by_cell", "grid", MOVE, "by_cell"),
    ]
    return [Case(kind, kind, path, bar, kelvin) for kind in kinds], ratios
