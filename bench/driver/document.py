"""Brings the tables and the chart of docs/performance.md up to date."""

import json
import re
from pathlib import Path

from .chart import draw
from .measure import BenchError
from .plan import CASES
from .summary import against_ourselves, against_peers
from .tables import TABLES, render

PAGE = Path("docs/performance.md")
TABLE = re.compile(r"(<!-- table: (\w+) -->\n).*?(<!-- end -->)", re.DOTALL)


def update(source: Path) -> None:
    if not source.exists():
        raise BenchError(f"there is no {source}: run tools/bench first")
    results = json.loads(source.read_text())
    if missing := [case.name for case in CASES if case.name not in results["cases"]]:
        raise BenchError(f"{source} lacks {', '.join(missing)}")
    draw(results, PAGE.with_suffix(".png"))
    tables = TABLES | {"against_peers": against_peers, "against_ourselves": against_ourselves}
    text = TABLE.sub(
        lambda match: f"{match[1]}\n{render(tables[match[2]], results)}\n{match[3]}",
        PAGE.read_text(encoding="utf-8"),
    )
    PAGE.write_text(text, encoding="utf-8")
    print(f"Updated {PAGE} and its chart")
