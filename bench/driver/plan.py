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
    baseline: str | None = None

    @property
    def has_peers(self) -> bool:
        return self.kind in {
            *("lnphi", "jacobian", "flash", "thorough", "three_phases", "saturation", "envelope"),
            *("given_ph", "given_ps", "given_uv"),
        }


@dataclass(frozen=True)
class Ratio:
    """The time of `over` divided by that of `under`, both from one case.

    Of several with one key, the lowest counts. `reach` and `aim` are the project's targets.
    """

    key: str
    case: str
    over: str
    under: str
    reach: float | None = None
    aim: float | None = None
    per_number: bool = False


Y8 = ("tests/data/fluids/y8.json", "5:250", "200:450")
MY10 = ("tests/data/fluids/my10.json", "5:150", "300:620")
CO2_N2 = ("tests/data/fluids/co2_n2.json", "8:150", "235:340")
PAIRS = ("ph", "ps", "vt", "uv")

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
    Case("flash_oil22", "thorough", "tests/data/fluids/oil22.json", "5:300", "300:620"),
    Case("flash_oil100", "thorough", "bench/fluids/oil100.json", "5:300", "300:620"),
    Case("flash_nwe", "three_phases", "tests/data/fluids/nwe.json", "70:85", "297:303"),
    Case("nwe_water", "four_phases", "tests/data/fluids/nwe_water.json", "68:82", "297:303"),
    Case(
        "brine", "brine", "bench/fluids/brine3.json", "10:30", "300:400", "bench/fluids/fluid3.json"
    ),
    *(
        Case(f"{pair}_{name}", f"given_{pair}", *fluid)
        for name, fluid in (("y8", Y8), ("co2", CO2_N2))
        for pair in PAIRS
    ),
    Case("python", "python", *Y8),
    Case("threads", "threads", *Y8),
    Case("outputs", "outputs"),
    Case("second_order", "second_order"),
    Case("ppr78", "ppr78"),
    Case("huron_vidal", "huron_vidal", "bench/fluids/huron_vidal10.json", baseline=Case.fluid),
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
    Ratio("flash_y8_thorough", "flash_y8", PEER, "thorough", 40, 70),
    Ratio("flash_my10_thorough", "flash_my10", PEER, "thorough"),
    Ratio("flash_oil22_thorough", "flash_oil22", PEER, "thorough"),
    Ratio("flash_y8_warm_thorough", "flash_y8", PEER, "thorough_warm_bypass", 90, 150),
    Ratio("flash_y8", "flash_y8", PEER, "fugax", 110, 170),
    Ratio("flash_my10", "flash_my10", PEER, "fugax", 170, 260),
    Ratio("flash_oil22", "flash_oil22", PEER, "fugax"),
    Ratio("flash_y8_warm", "flash_y8", PEER, "warm", 170, 280),
    Ratio("flash_nwe", "flash_nwe", PEER, "fugax", 200, 500),
    *(
        Ratio(f"thorough_{name}", f"flash_{name}", "fugax", "thorough", 0.3, 0.5)
        for name in ("my10", "oil22", "oil100")
    ),
    Ratio("four_phases", "nwe_water", "two_phases", "four_phases", 0.3, 0.5),
    Ratio("unused_phases", "flash_y8", "thorough", "thorough_four_phases", 0.9, 1),
    *(
        Ratio(f"given_{pair}", f"{pair}_{name}", "PT", "fugax", 0.3, 0.5)
        for pair in PAIRS
        for name in ("y8", "co2")
    ),
    *(Ratio(f"flash_y8_{pair}", f"{pair}_y8", PEER, "fugax") for pair in ("ph", "ps", "uv")),
    Ratio("brine_vs_pr", "brine", "dry", "brine", 0.4, 0.7),
    Ratio("one_cell", "jacobian10", PEER, "one_cell", 10, 20),
    Ratio("one_cell_lnphi3", "lnphi3", PEER, "one_cell", 1, 2),
    Ratio("one_cell_flash", "flash_y8", PEER, "one_cell", 30, 50),
    Ratio("one_cell_thorough", "flash_y8", PEER, "thorough_one_cell", 15, 30),
    Ratio("python_one_cell", "python", "c", "python", 0.5, 0.8),
    Ratio("lnphi10", "lnphi10", PEER, "fugax", 30, 50),
    Ratio("jacobian3", "jacobian3", PEER, "fugax", 45, 70),
    Ratio("jacobian10", "jacobian10", PEER, "fugax", 80, 120),
    Ratio("jacobian20", "jacobian20", PEER, "fugax", 60, 80),
    Ratio("jacobian10_by_cell", "jacobian10", PEER, "by_cell", 60, 90),
    Ratio("jacobian10_avx2", "jacobian10", PEER, "avx2", 45, 70),
    Ratio("grid_blocked", "grid", MOVE, "fugax", 0.85, 0.95),
    Ratio("grid_by_component", "grid", MOVE, "by_component", 0.65, 0.85),
    Ratio("grid_by_cell", "grid", MOVE, "by_cell", 0.65, 0.85),
    Ratio("two_threads", "threads", "one_thread", "two_threads", 1.8, 1.95),
    Ratio("bh_vs_pr", "bowers_helgeson", "jacobian", "bh_jacobian", 0.5, 0.7),
    Ratio("ppr78_vs_constant", "ppr78", "jacobian", "ppr78", 0.35, 0.5),
    Ratio("hv_vs_constant", "huron_vidal", "jacobian", "huron_vidal", 0.3, 0.5),
    Ratio("second_order", "second_order", "jacobian", "second_order", per_number=True),
    Ratio(
        *("second_order_packed", "second_order", "jacobian_packed", "second_order_packed"),
        reach=1.1,
        aim=1.6,
        per_number=True,
    ),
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
