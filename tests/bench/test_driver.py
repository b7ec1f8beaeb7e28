"""The arithmetic between the benchmark's raw times and its figures. Nothing here is timed."""

import platform
import shutil
import unittest

from bench.driver import instructions, ratios, tables
from bench.driver.plan import MOVE, PEER, Ratio


def case_with(peers=(), disagreeing=(), **times):
    return {
        "isa": "avx2",
        "times": {
            label: {"ns": ns, "least_ns": ns, "numbers_written": 10} for label, ns in times.items()
        },
        "peers": {name: {"counts": name in peers} for name in (*peers, *disagreeing)},
    }


def value(case, over, under="fugax", **options):
    return ratios.evaluate(Ratio("key", "case", over, under, **options), case)["value"]


class Ratios(unittest.TestCase):
    def test_the_fastest_peer_that_agrees_is_taken(self):
        case = case_with(("slow", "fast"), ("wrong",), fugax=10, slow=900, fast=300, wrong=20)
        self.assertEqual(value(case, PEER), 30)

    def test_empty_calls_are_subtracted_before_the_choice(self):
        case = case_with(("c", "python"), fugax=10, c=300, python=500, **{"python/idle": 400})
        self.assertEqual(value(case, PEER), 10)

    def test_a_time_lost_in_the_subtraction_is_not_taken(self):
        case = case_with(("c", "python"), fugax=10, c=300, python=500, **{"python/idle": 510})
        self.assertEqual(value(case, PEER), 30)

    def test_what_was_not_measured_has_no_ratio(self):
        case = case_with((), ("wrong",), fugax=10, wrong=20, other=5)
        self.assertIsNone(value(case, PEER))
        self.assertIsNone(value(case, "other", "avx512"))

    def test_the_best_instruction_set_answers_to_its_name(self):
        self.assertEqual(value(case_with(("c",), fugax=10, c=300), PEER, "avx2"), 30)

    def test_the_faster_kind_of_store_is_the_limit(self):
        self.assertEqual(
            value(case_with(fugax=200, move_plain=150, move_streaming=220), MOVE), 0.75
        )

    def test_time_per_number(self):
        case = case_with(first=100, second=500)
        case["times"]["second"]["numbers_written"] = 100
        self.assertEqual(value(case, "first", "second", per_number=True), 2)

    def test_the_lowest_of_one_key_counts(self):
        wanted = [Ratio("key", name, "base", "fugax") for name in ("a", "b", "c", "not run")]
        cases = {name: case_with(fugax=ns, base=10) for name, ns in zip("abc", (20, 40, 25))}
        row = ratios.evaluate_all(wanted, cases)["key"]
        self.assertEqual((row["case"], row["value"]), ("b", 0.25))

    def test_verdicts(self):
        verdicts = [tables.verdict({"value": v, "reach": 2, "aim": 4}) for v in (None, 1.99, 2, 4)]
        self.assertEqual(verdicts, ["not measured", "short", "reached", "aim met"])


@unittest.skipUnless(platform.machine() == "x86_64" and shutil.which("objdump"), "needs x86-64")
class Instructions(unittest.TestCase):
    def test_work_is_counted_by_kind(self):
        ran = {
            "62f2f548b8c2": 10,  # vfmadd231pd on 8 lanes
            "c5f55ec2": 4,  # vdivpd on 4 lanes
            "f20f58c1": 2,  # addsd
            "62f1fd48280f": 6,  # vmovapd, a load
            "62f1fd4854c1": 2,  # vandpd
            "4883c008": 20,  # add
        }
        # What follows an instruction in its sample must not spill into the next.
        samples = [[code.ljust(30, "6"), count] for code, count in ran.items()]
        self.assertEqual(
            instructions.work_per_cell({"instructions": samples, "cells": 2}),
            {"instructions": 22, "vector_operations": 9, "flops": 89, "divisions": 2},
        )


if __name__ == "__main__":
    unittest.main()
