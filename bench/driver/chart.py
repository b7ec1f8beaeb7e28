"""Draws the chart of docs/performance.md."""

from __future__ import annotations

from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .plan import Json
from .tables import figure, series

BLUE, ORANGE, GREY = "#1f6fb2", "#d9731a", "#555555"

SPEED_UPS = {
    "lnphi10": "ln φ, 10 components",
    "jacobian3": "Jacobian, 3 components",
    "jacobian10": "Jacobian, 10 components",
    "jacobian20": "Jacobian, 20 components",
    "jacobian10_avx2": "Jacobian, 10 components, AVX2",
    "one_cell": "Jacobian, 10 components, one cell a call",
    "flash_y8": "Flash, Y8",
    "flash_my10": "Flash, MY10",
    "flash_y8_thorough": "Flash, Y8, thorough",
    "flash_y8_warm": "Flash, Y8, warm (the peer starts cold)",
    "saturation_my10": "Bubble points, MY10",
    "envelope_my10": "Envelope, MY10",
}


def draw_speed_ups(axes: Axes, results: Json) -> None:
    rows = {
        label: results["times"][key]
        for key, label in SPEED_UPS.items()
        if results["ratios"].get(key) is not None
    }
    bars = axes.barh(list(rows), [row["value"] for row in rows.values()], color=BLUE)
    labels = [f"{figure(row['value'])}  ({row['over']['label']})" for row in rows.values()]
    axes.bar_label(bars, labels, padding=4, color=GREY)
    axes.invert_yaxis()
    axes.margins(x=0.25, y=0.02)
    axes.set_title("Times faster than the fastest peer, on one core", loc="left")


def draw_growth(axes: Axes, case: Json, size: str, title: str) -> None:
    for name, label, colour in (("jacobian", "Jacobian", BLUE), ("lnphi", "ln φ", ORANGE)):
        points = series(case, name)
        axes.loglog(list(points), list(points.values()), "o-", ms=3, color=colour, label=label)
    axes.set_xlabel(size)
    axes.set_ylabel("ns per cell")
    axes.set_title(title, loc="left")
    axes.yaxis.set_major_formatter("{x:,.0f}")
    axes.grid(alpha=0.25)
    axes.legend(frameon=False)


def draw(results: Json, path: Path) -> None:
    chart = Figure(figsize=(9, 7.5), layout="constrained")
    grid = chart.add_gridspec(2, 1, height_ratios=(5, 4))
    speed_ups = chart.add_subfigure(grid[0]).add_subplot()
    by_components, by_cells = chart.add_subfigure(grid[1]).subplots(1, 2)
    draw_speed_ups(speed_ups, results)
    draw_growth(by_components, results["cases"]["components"], "components", "A tile of 256 cells")
    ticks = [2, 5, 10, 20, 50, 100]
    by_components.set_xticks(ticks, map(str, ticks))
    draw_growth(by_cells, results["cases"]["cells"], "cells in a call", "10 components")
    for axes in (speed_ups, by_components, by_cells):
        axes.spines[["top", "right"]].set_visible(False)
    chart.savefig(path, dpi=110, metadata={"Software": None})
