"""Draws the chart of docs/performance.md."""

from __future__ import annotations

from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .plan import Json
from .tables import series

BLUE, ORANGE, GREY = "#1f6fb2", "#d9731a", "#555555"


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
    chart = Figure(figsize=(9, 3.4), layout="constrained")
    by_components, by_cells = chart.subplots(1, 2)
    draw_growth(by_components, results["cases"]["components"], "components", "A tile of 256 cells")
    ticks = [2, 5, 10, 20, 50, 100]
    by_components.set_xticks(ticks, map(str, ticks))
    draw_growth(by_cells, results["cases"]["cells"], "cells in a call", "10 components")
    for axes in (by_components, by_cells):
        axes.spines[["top", "right"]].set_visible(False)
    chart.savefig(path, dpi=110, metadata={"Software": None})
