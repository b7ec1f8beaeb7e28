"""Write a compilation database with one command for each source named on standard input.

Usage: select_commands.py BUILD TARGET. Prints the sources that the build compiles.
"""

import json
import re
import sys
from pathlib import Path

GCC_ONLY = re.compile(r" -fno-(gcse|tree-)\S*")  # optimisations that clang-tidy refuses


def main() -> None:
    build, target = (Path(name) / "compile_commands.json" for name in sys.argv[1:])
    wanted = {Path(line).resolve() for line in sys.stdin.read().splitlines()}
    chosen = {}
    for entry in sorted(json.loads(build.read_text()), key=lambda e: "-mavx512" in e["command"]):
        source = (Path(entry["directory"]) / entry["file"]).resolve()
        if source in wanted:
            chosen[source] = entry | {"command": GCC_ONLY.sub("", entry["command"])}
    target.write_text(json.dumps(list(chosen.values())))
    for source in chosen:
        print(source)


if __name__ == "__main__":
    main()
