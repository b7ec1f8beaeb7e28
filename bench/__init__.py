"""The benchmark. tools/bench runs it."""
