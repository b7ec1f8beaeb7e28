"""Sorts the x86-64 instructions that a traced call ran into kinds of work."""

from __future__ import annotations

import re
import subprocess
import tempfile
from collections import Counter

from .plan import Json

# Each sample is padded with NOPs, so that decoding is back in step by the next one.
SLOT = 32
NOP = b"\x90"

ARITHMETIC = re.compile(r"v?(add|sub|mul|div|sqrt|fn?m(add|sub)\d*)([ps])[ds]")
COPY = re.compile(r"v?(mov(a|u|nt|dq|sd|ss|ddup|[hl]p|q$|d$)|p?broadcast|zero)")
LANES = {"zmm": 8, "ymm": 4, "xmm": 2}


def disassemble(samples: list[str]) -> list[str]:
    """The text of the first instruction of each hexadecimal sample."""
    with tempfile.NamedTemporaryFile() as file:
        file.write(b"".join(bytes.fromhex(sample).ljust(SLOT, NOP) for sample in samples))
        file.flush()
        command = ["objdump", "-Dz", "-bbinary", "-mi386:x86-64", "--no-show-raw-insn", file.name]
        listing = subprocess.run(command, check=True, capture_output=True, text=True).stdout
    lines = re.findall(r"^ *([0-9a-f]+):\t(.*)$", listing, re.MULTILINE)
    texts = {int(address, 16): text for address, text in lines}
    return [texts[index * SLOT] for index in range(len(samples))]


def work_of(text: str) -> Counter[str]:
    """What one instruction does. A copy, load or store needs no arithmetic unit."""
    work = Counter(instructions=1)
    mnemonic = text.split()[0]
    lanes = next((count for name, count in LANES.items() if f"%{name}" in text), 0)
    if lanes == 0 or COPY.match(mnemonic):
        return work
    work["vector_operations"] = 1
    if match := ARITHMETIC.fullmatch(mnemonic):
        work["flops"] = (2 if match[2] else 1) * (lanes if match[3] == "p" else 1)
        work["divisions"] = int(match[1] in {"div", "sqrt"} and match[3] == "p")
    return work


def work_per_cell(trace: Json) -> dict[str, float]:
    samples, counts = zip(*trace["instructions"])
    totals = dict.fromkeys(("instructions", "vector_operations", "flops", "divisions"), 0)
    for text, count in zip(disassemble(list(samples)), counts):
        for kind, amount in work_of(text).items():
            totals[kind] += amount * count
    return {kind: round(total / trace["cells"], 3) for kind, total in totals.items()}
