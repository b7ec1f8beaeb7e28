"""The two tables of docs/performance.md that say in words what each ratio is."""

from __future__ import annotations

from .plan import Json
from .tables import Rows, figure

AGAINST_PEERS = {
    "flash_y8_thorough": "Default flash, 6 components",
    "flash_my10_thorough": "Default flash, 10 components",
    "flash_oil22_thorough": "Default flash, 22 components",
    "flash_y8_warm_thorough": "Default flash, 6, warm with the bypass",
    "one_cell_thorough": "Default flash, 6, one cell a call",
    "flash_nwe": "Default flash into three phases, 7",
    "flash_y8": "Fast flash, 6",
    "flash_my10": "Fast flash, 10",
    "flash_oil22": "Fast flash, 22",
    "flash_y8_warm": "Fast flash, 6, warm",
    "one_cell_flash": "Fast flash, 6, one cell a call",
    "flash_y8_ph": "Fast flash at P and H, 6",
    "flash_y8_ps": "Fast flash at P and S, 6",
    "flash_y8_uv": "Fast flash at U and V, 6",
    "lnphi10": "ln φ, 10",
    "one_cell_lnphi3": "ln φ, 3, one cell a call",
    "jacobian3": "Jacobian, 3",
    "jacobian10": "Jacobian, 10",
    "jacobian20": "Jacobian, 20",
    "jacobian10_by_cell": "Jacobian, 10, by cell",
    "jacobian10_avx2": "Jacobian, 10, with AVX2",
    "one_cell": "Jacobian, 10, one cell a call",
    "saturation_my10": "Bubble point, 10",
    "envelope_my10": "Whole envelope, 10",
}

AGAINST_OURSELVES = {
    "thorough_oil100": ("Default flash, 100 components", "the fast one"),
    "unused_phases": ("Allowing four phases to a fluid with two", "allowing two"),
    "four_phases": ("Oil, CO2 and water into four phases", "into two"),
    "given_ph": ("Flash at P and H", "at P and T"),
    "given_ps": ("Flash at P and S", "at P and T"),
    "given_vt": ("Flash at V and T", "at P and T"),
    "given_uv": ("Flash at U and V", "at P and T"),
    "brine_vs_pr": ("Flash with brine and salinity by cell", "of a dry fluid"),
    "two_threads": ("Flash on two threads", "on one"),
    "python_one_cell": ("One cell a call from Python", "from C"),
    "ppr78_vs_constant": ("Jacobian with PPR78", "with constant kij"),
    "hv_vs_constant": ("Jacobian with Twu and Huron-Vidal", "with constant kij"),
    "bh_vs_pr": ("Jacobian of Bowers-Helgeson", "of Peng-Robinson"),
    "second_order_packed": ("A distinct second derivative of ln φ", "a distinct first one"),
    "grid_blocked": ("Jacobian over a grid, blocked", "only moving its bytes"),
    "grid_by_cell": ("The same by cell", "only moving its bytes"),
    "grid_by_component": ("The same by component", "only moving its bytes"),
}


def against_peers(results: Json) -> Rows:
    yield ["Work, and components", "ns per cell", "Times faster", "Than"]
    for key, work in AGAINST_PEERS.items():
        if results["ratios"].get(key):
            row = results["times"][key]
            yield [work, figure(row["under"]["ns"]), figure(row["value"]), row["over"]["label"]]


def against_ourselves(results: Json) -> Rows:
    yield ["Work", "Takes", "As long as"]
    for key, (work, baseline) in AGAINST_OURSELVES.items():
        if value := results["ratios"].get(key):
            yield [work, f"{1 / value:.2g} times", baseline]
