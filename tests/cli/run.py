"""Runs pytest, or exits with meson's code for a skipped test where a module is missing."""

import importlib.util
import sys

missing = [name for name in ("numpy", "pytest") if not importlib.util.find_spec(name)]
if missing:
    print(f"{' and '.join(missing)} not installed; tools/test installs them")
    sys.exit(77)

NO_TESTS = 5
code = importlib.import_module("pytest").main(
    ["-q", "-rs", "-p", "no:cacheprovider", *sys.argv[1:]]
)
sys.exit(77 if code == NO_TESTS else code)
