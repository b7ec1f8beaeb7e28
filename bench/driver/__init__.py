"""Runs the cases of the benchmark program, and reports on them."""
