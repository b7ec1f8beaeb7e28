import tracemalloc

import fugax
import numpy as np
import pytest
from numpy.testing import assert_array_equal

NAMES = ["Z", "lnphi", "lnphi_n"]


def one_by_one(fluid, states):
    cells = [fugax.eval(fluid, NAMES, P=P, T=T, n=n) for P, T, n in zip(*states.values())]
    return {name: np.stack([cell[name] for cell in cells]) for name in NAMES}


def within(array, padding):
    """The same values as a view into a larger array."""
    larger = np.full([extent + padding for extent in array.shape], np.nan)
    view = larger[tuple(slice(extent) for extent in array.shape)]
    view[...] = array
    return view


def unaligned(array):
    view = np.zeros(array.nbytes + 1, np.uint8)[1:].view(np.float64).reshape(array.shape)
    view[...] = array
    return view


ARRANGEMENTS = {
    "plain": np.array,
    "fortran": np.asfortranarray,
    "padded": lambda a: within(a, 3),
    "padded fortran": lambda a: within(a.T, 3).T,
    "every other": lambda a: np.repeat(a, 2, axis=-1)[..., ::2],
    "backwards": lambda a: a[::-1].copy()[::-1],
    "components first": lambda a: np.moveaxis(np.moveaxis(a, -1, 0).copy(), 0, -1),
    "unaligned": unaligned,
}


@pytest.mark.parametrize("shape", [(24,), (4, 6), (2, 1, 12)])
@pytest.mark.parametrize("inputs", ARRANGEMENTS)
def test_any_arrangement_gives_the_same_bits(condensate, states, shape, inputs):
    def shaped(array):
        return array.reshape(shape + array.shape[1:])

    expected = {name: shaped(array) for name, array in one_by_one(condensate, states).items()}
    given = {name: ARRANGEMENTS[inputs](shaped(array)) for name, array in states.items()}
    given["P"][(0,) * (len(shape) - 1) + (1,)] = -1
    bad = given["P"] < 0
    for outputs in [None, *ARRANGEMENTS.values()]:
        out = outputs and {name: outputs(np.zeros_like(expected[name])) for name in NAMES}
        result = fugax.eval(condensate, out or NAMES, **given)
        assert_array_equal(result.status, np.where(bad, fugax.Status.BAD_INPUT, fugax.Status.OK))
        for name in NAMES:
            assert_array_equal(result[name][~bad], expected[name][~bad])
            assert not out or result[name] is out[name]


def test_broadcasting(condensate, states):
    P, T, n = states["P"][:2, None, None], states["T"][:3, None], states["n"][:4]
    result = fugax.eval(condensate, NAMES, P=P, T=T, n=n)
    assert result["lnphi_n"].shape == (2, 3, 4, 6, 6)
    alone = fugax.eval(condensate, NAMES, P=P[1, 0, 0], T=T[2, 0], n=n[3])
    assert alone["Z"].shape == ()
    assert_array_equal(result["lnphi_n"][1, 2, 3], alone["lnphi_n"])


def test_other_numbers_are_converted(condensate):
    expected = fugax.eval(condensate, "Z", P=[1e6, 2e6], T=350.0, n=np.ones(6))["Z"]
    P = np.array([1e6, 2e6], ">f8")
    assert_array_equal(
        fugax.eval(condensate, "Z", P=P, T=np.float32(350), n=[1] * 6)["Z"], expected
    )


def test_a_masked_cell_is_bad_input(condensate):
    result = fugax.eval(condensate, "Z", P=np.ma.array([1e6, 2e6], mask=[0, 1]), T=350)
    assert result.status.tolist() == [fugax.Status.OK, fugax.Status.BAD_INPUT]
    assert "1 ok, 1 bad_input" in repr(result)


def test_no_cells(condensate):
    result = fugax.eval(condensate, NAMES, P=np.empty((0, 3)), T=300)
    assert result["lnphi_n"].shape == (0, 3, 6, 6)


@pytest.mark.parametrize(
    ("shape", "arrangement", "copies"),
    [
        ((20000,), "plain", False),
        ((20000,), "fortran", False),
        ((20000,), "padded", False),
        ((20000,), "padded fortran", False),
        ((100, 200), "plain", False),
        ((100, 200), "fortran", False),
        ((20000,), "backwards", True),
    ],
)
def test_nothing_is_copied_where_the_layout_allows(condensate, shape, arrangement, copies):
    fugax._memory._spare.clear()  # a copy into spare memory would go unseen
    arrange = ARRANGEMENTS[arrangement]
    P, n = arrange(np.full(shape, 1e6)), arrange(np.ones((*shape, 6)))
    out = {"lnphi": arrange(np.zeros((*shape, 6)))}
    tracemalloc.start()
    fugax.eval(condensate, out, P=P, T=600, n=n)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert (peak > P.nbytes / 2) == copies
    assert out["lnphi"].all()


def test_large_memory_is_reused_only_once_no_view_of_it_is_left(condensate):
    def jacobian(T):
        return fugax.eval(condensate, "lnphi_n", P=np.full(60_000, 1e6), T=T)["lnphi_n"]

    view = jacobian(500)[0].T
    address, values = view.ctypes.data, view.copy()
    other = jacobian(600)
    assert_array_equal(view, values)
    del view
    tracemalloc.start()
    again = jacobian(600)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert again.ctypes.data == address
    assert peak < again.nbytes / 2
    assert_array_equal(again, other)


def test_an_input_may_also_be_an_output(condensate):
    P = np.linspace(1e6, 2e6, 1001)
    expected = fugax.eval(condensate, "Z", P=P[:-1], T=500)["Z"]
    fugax.eval(condensate, {"Z": P[1:]}, P=P[:-1], T=500)
    assert_array_equal(P[1:], expected)


def test_packed(condensate, states):
    full = fugax.eval(condensate, NAMES, **states)
    packed = fugax.eval(condensate, NAMES, **states, packed=True)
    assert_array_equal(packed["lnphi_n"], full["lnphi_n"][(slice(None), *np.tril_indices(6))])
    assert_array_equal(packed["lnphi"], full["lnphi"])


SHARED = np.zeros((3, 6))


@pytest.mark.parametrize(
    ("arguments", "exception", "cause"),
    [
        ({"n": np.ones((6, 3))}, fugax.ArgumentError, r"\(6, 3\).*6 entries"),
        ({"n": 1.0}, fugax.ArgumentError, "6 entries"),
        ({"T": [300, 310]}, fugax.ArgumentError, r"P \(3,\), T \(2,\)"),
        ({"T": 300j}, TypeError, "real"),
        ({"T": "300"}, TypeError, "real"),
        ({"T": None}, fugax.ArgumentError, "T"),
        ({"V": 1e-3}, fugax.ArgumentError, "V"),
        ({"out": "lnfi"}, fugax.ArgumentError, "lnfi"),
        ({"out": ["Z\0_P"]}, fugax.ArgumentError, "null"),
        ({"out": [3]}, TypeError, "text"),
        ({"out": {"Z": np.zeros(2)}}, fugax.ArgumentError, r"\(3,\)"),
        ({"out": {"Z": np.zeros(3, np.float32)}}, TypeError, "float64"),
        ({"out": {"Z": np.broadcast_to(0.0, 3)}}, fugax.ArgumentError, "read-only"),
        ({"out": {"Z": SHARED[:, 0], "lnphi": SHARED}}, fugax.ArgumentError, "overlap"),
        ({"phase": "gas"}, fugax.ArgumentError, "vapor"),
        ({"threads": 0}, fugax.ArgumentError, "threads"),
        ({"fluid": "gas.json"}, TypeError, "Fluid.load"),
    ],
)
def test_refusals(condensate, arguments, exception, cause):
    with pytest.raises(exception, match=cause):
        fugax.eval(**{"fluid": condensate, "out": "Z", "P": [1e5] * 3, "T": 300, **arguments})
