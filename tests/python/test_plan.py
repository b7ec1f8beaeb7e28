import copy
import gc
import pickle
import threading

import fugax
import numpy as np
import pandas as pd
import pint
import pytest
from numpy.testing import assert_allclose, assert_array_equal

FLASH = ["vapor.fraction", "liquid.x", "liquid.x_n"]


def assert_same(result, expected):
    assert_array_equal(result.status, expected.status)
    for name in expected:
        assert_array_equal(result[name], expected[name], name)


@pytest.mark.parametrize(
    ("task", "out", "inputs", "options"),
    [
        ("eval", "Z, lnphi_n", "PTn", {"phase": "vapor", "packed": True}),
        ("flash", FLASH, "PTn", {"stability": "fast"}),
        ("flash", FLASH, "TP", {"max_phases": 3}),
        ("stability", "tpd", "nTP", {}),
        ("saturation", "P, kind", "Tn", {"branch": "lower"}),
        ("critical", "T, P", "n", {}),
    ],
)
def test_a_plan_gives_the_bits_of_the_plain_call(condensate, states, task, out, inputs, options):
    states = {name: states[name] for name in inputs}
    expected = getattr(fugax, task)(condensate, out, **states, **options)
    many = fugax.Plan(condensate, task, out, inputs=list(inputs), cells=24, threads=2, **options)
    assert_same(many(*states.values()), expected)
    one = fugax.Plan(condensate, task, out, inputs=list(inputs), **options)
    for cell, values in enumerate(zip(*states.values())):
        for name, array in one(*values).items():
            assert_array_equal(array, expected[name][cell])


def test_the_one_cell_kernels_agree_to_the_tolerance(condensate, states):
    expected = fugax.flash(condensate, FLASH, **states)
    plan = fugax.Plan(condensate, "flash", FLASH, cells=24, one_cell=True)
    assert_allclose(plan(**states)["liquid.x"], expected["liquid.x"], rtol=0, atol=1e-8)


def test_running_on_the_first_cells_of_the_plans_own_arrays(condensate, states):
    plan = fugax.Plan(condensate, "eval", "Z", cells=24)
    assert (plan.run().status == fugax.Status.BAD_INPUT).all()
    for name, array in plan.inputs.items():
        array[:] = states[name]
    expected = fugax.eval(condensate, "Z", **states)["Z"]
    assert_array_equal(plan.run(5)["Z"], np.r_[expected[:5], [np.nan] * 19])
    assert_array_equal(plan.run()["Z"], expected)
    with pytest.raises(fugax.ArgumentError, match="24"):
        plan.run(25)


def test_a_state_is_carried_from_run_to_run(condensate):
    plan = fugax.Plan(condensate, "flash", "split_iterations, state", inputs="P, T, state")
    cold = float(plan(100e5, 340)["split_iterations"])
    assert plan(100.01e5)["split_iterations"] < cold


def test_a_plan_reads_what_a_plain_call_reads(condensate):
    n = condensate.feed
    expected = fugax.flash(condensate, FLASH, P=100e5, T=340, n=n)
    plan = fugax.Plan(condensate, "flash", FLASH)
    for amounts in (
        list(n),
        n.astype(">f8"),
        np.repeat(n, 2)[::2],
        pd.Series(n, condensate.names).sort_index(ascending=False),
    ):
        plan(1e5, 300.0, np.ones(6))
        assert_same(plan(pint.Quantity(100, "bar"), np.int32(340), amounts), expected)


@pytest.mark.parametrize(
    ("values", "named", "exception", "cause"),
    [
        ((1e5, 300, np.ones(5)), {}, fugax.ArgumentError, "6 entries"),
        ((1e5, 300, 1.0), {}, fugax.ArgumentError, "6 entries"),
        ((np.ones(2),), {}, fugax.ArgumentError, r"\(2,\)"),
        (("1e5",), {}, TypeError, "real"),
        ((1e5, 300, np.ones(6), 4), {}, TypeError, "no more"),
        ((1e5,), {"P": 1e5}, TypeError, "twice"),
        ((), {"V": 1}, fugax.ArgumentError, "not V"),
    ],
)
def test_wrong_values_are_refused(condensate, values, named, exception, cause):
    plan = fugax.Plan(condensate, "eval", "Z")
    with pytest.raises(exception, match=cause):
        plan(*values, **named)
    assert plan(1e5, 300, np.ones(6)).status == fugax.Status.OK


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"inputs": "P, n"}, "takes"),
        ({"inputs": "P, T, P"}, "twice"),
        ({"cells": 0}, "cells"),
        ({"phase": "liquid"}, "no option"),
    ],
)
def test_wrong_plans_are_refused(condensate, options, cause):
    with pytest.raises(fugax.ArgumentError, match=cause):
        fugax.Plan(condensate, "flash", FLASH, **options)


@pytest.mark.parametrize("duplicate", [lambda x: pickle.loads(pickle.dumps(x)), copy.copy])
def test_a_copy_has_its_own_arrays_and_outlives_plan_and_fluid(duplicate):
    plan = fugax.Plan(fugax.Fluid.builtin("CO2"), "eval", "Z", inputs="P, T")
    first, twin = plan(50e5, 320), duplicate(plan)
    assert twin(60e5, 320)["Z"] < first["Z"]
    del plan
    gc.collect()
    assert twin(50e5, 320)["Z"] == first["Z"]


def test_a_second_thread_is_refused(condensate):
    plan = fugax.Plan(condensate, "eval", "Z", inputs="P, T")
    inside, done = threading.Event(), threading.Event()

    class Slow:
        def __array__(self, dtype=None, copy=None):
            inside.set()
            done.wait()
            return np.array(1e5)

    thread = threading.Thread(target=plan, args=(Slow(), 300))
    thread.start()
    inside.wait()
    try:
        with pytest.raises(fugax.ArgumentError, match="another thread"):
            plan.run()
    finally:
        done.set()
        thread.join()
    assert plan.result.status == fugax.Status.OK
