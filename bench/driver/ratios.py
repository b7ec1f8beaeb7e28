"""From a case's raw times to ratios."""

from __future__ import annotations

from .plan import MOVE, PEER, Json, Ratio


def net_ns(case: Json, label: str) -> float:
    """Nanoseconds per cell, less those of a peer's empty calls.

    The least repeat of those is taken: their median can exceed that of the real calls when the
    machine changes speed between turns.
    """
    times = case["times"]
    idle = times.get(f"{label}/idle", {"least_ns": 0})
    return float(times[label]["ns"] - idle["least_ns"])


def resolve(case: Json, label: str) -> str | None:
    """The label of the timing that is meant, if the case has it."""
    if label == PEER:
        labels = [name for name, peer in case.get("peers", {}).items() if peer.get("counts")]
    elif label == MOVE:
        labels = ["move_plain", "move_streaming"]
    else:
        labels = ["fugax" if label == case["isa"] else label]
    timed = [name for name in labels if name in case["times"] and net_ns(case, name) > 0]
    return min(timed, key=lambda name: net_ns(case, name), default=None)


def evaluate(ratio: Ratio, case: Json) -> Json:
    """The ratio with its two times; its value is None if one of them was not measured."""
    result: Json = {"value": None, "reach": ratio.reach, "aim": ratio.aim, "case": ratio.case}
    costs = []
    for side, label in (("over", resolve(case, ratio.over)), ("under", resolve(case, ratio.under))):
        if label is not None:
            result[side] = {"label": label, "ns": round(net_ns(case, label), 3)}
            numbers = case["times"][label]["numbers_written"] if ratio.per_number else 1
            costs.append(net_ns(case, label) / numbers)
    if len(costs) == 2:
        result["value"] = round(costs[0] / costs[1], 4)
    return result


def evaluate_all(wanted: list[Ratio], cases: Json) -> Json:
    """The rows whose cases were measured. Of several with one key, the lowest is kept."""
    rows: Json = {}
    for ratio in wanted:
        if ratio.case in cases:
            row = evaluate(ratio, cases[ratio.case])
            rows[ratio.key] = min(rows.get(ratio.key, row), row, key=lambda r: r["value"] or 0)
    return rows
