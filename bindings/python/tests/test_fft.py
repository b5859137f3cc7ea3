import os
import subprocess
import sys
import threading

import numpy as np
import pytest
from checks import (
    assert_close,
    check,
    check_out_gets_the_same_bits,
    natural_type,
    noise,
    peak_bytes,
    random_view,
    reference,
)
from numpy.lib.stride_tricks import as_strided, sliding_window_view

import lfft

NAMES = ["fft", "ifft", "rfft", "irfft"]


@pytest.mark.parametrize("name", [*NAMES, "hfft", "ihfft"])
@pytest.mark.parametrize("double", [False, True])
@pytest.mark.parametrize("norm", [None, "backward", "ortho", "forward"])
def test_n_cuts_or_pads_and_norm_scales_as_in_numpy(name, double, norm):
    x = noise((19, 25), natural_type(name, double))
    for n in (None, 1, 2, 3, 12, 17, 45, 64, 120, 185, 4096):
        check(name, x, n=n, norm=norm)


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("dtype", [*"?bBhiqefdFD", ">f4", ">c8", ">c16"])
def test_single_precision_is_kept_and_the_rest_is_double(name, dtype):
    x = abs(9 * noise((3, 9))).astype(dtype)
    if name == "rfft" and x.dtype.kind == "c":
        with pytest.raises(TypeError, match="real input"):
            lfft.rfft(x)
    else:
        types = "fd" if name == "irfft" else "FD"
        assert check(name, x).dtype == types[x.dtype.char not in "efF"]


@pytest.mark.parametrize("seed", range(300))
def test_any_view_to_any_view(seed):
    rng = np.random.default_rng(seed)
    name = [*NAMES, "hfft", "ihfft"][seed % 6]
    shape = list(rng.choice([1, 2, 3, 5], rng.integers(1, 6)))
    axis = int(rng.integers(-len(shape), len(shape)))
    shape[axis] = rng.choice([4, 9, 12, 21, 37, 66])
    x = random_view(rng, shape, natural_type(name, bool(rng.integers(2))))
    result = check(name, x, axis=axis)
    check_out_gets_the_same_bits(rng, name, x, result, axis=axis)


VIEWS = {
    "rows": lambda x: x,
    "transposed": lambda x: x.T,
    "reversed": lambda x: x[::-1, :, ::-1, ::-1],
    "gaps in every axis": lambda x: x[1:, 1:, 1:, 1:],
    "overlapping frames": lambda x: sliding_window_view(x.ravel(), 16)[::8],
}


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("view", VIEWS)
def test_views_are_not_copied(name, view):
    x = VIEWS[view](noise((16, 16, 16, 16), natural_type(name)))
    function = getattr(lfft, name)
    for axis in range(1, x.ndim):
        out = check(name, x, axis=axis)
        assert peak_bytes(lambda a=axis, o=out: function(x, axis=a, out=o)) < 4096
        assert peak_bytes(lambda a=axis: function(x, axis=a)) < out.nbytes + 4096


def test_in_place_allocates_nothing():
    x = noise((40, 60, 36))
    expected = reference("fft", x, axis=1)
    assert_close(lfft.fft(x, axis=1, out=x), expected)
    assert peak_bytes(lambda: lfft.fft(x, axis=1, out=x[...])) < 4096


def awkward_arrays():
    x = noise((7, 12))
    unaligned = np.zeros(x.nbytes + 1, np.uint8)[1:].view(x.dtype).reshape(x.shape)
    field = np.zeros(x.shape, [("z", x.dtype), ("weight", np.float32)])["z"]
    unaligned[...] = field[...] = x
    return [unaligned, field]


def test_what_no_layout_describes_is_copied():
    x = noise((7, 12))
    lfft.fft(x)  # the unaligned array has this one's shape and strides
    broadcast = [np.broadcast_to(x[0], x.shape), np.broadcast_to(x[:, :1], x.shape)]
    for array in [*awkward_arrays(), *broadcast, x.tolist()]:
        check("fft", array)
    for out in [*awkward_arrays(), np.empty(x.shape, ">c8")]:
        assert lfft.fft(x, out=out) is out
        np.testing.assert_array_equal(out, lfft.fft(x))


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("types", ["dD", "gG", "DD"])
def test_a_wider_out_sets_the_precision(name, types):
    x = noise((5, 33), natural_type(name))
    expected = getattr(lfft, name)(x.astype(natural_type(name, double=True)))
    out = np.empty(expected.shape, types[name != "irfft"])
    assert getattr(lfft, name)(x, out=out) is out
    np.testing.assert_array_equal(out, expected)


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("integer", [np.array, np.int64, np.uint8])
def test_integers_may_be_numpys(name, integer):
    x = noise((14, 3), natural_type(name))
    function = getattr(lfft, name)
    actual = function(x, integer(12), integer(0), threads=integer(1))
    np.testing.assert_array_equal(actual, function(x, 12, 0))


@pytest.mark.parametrize("name", NAMES)
def test_empty_signals_are_padded(name):
    x = np.empty((3, 0), natural_type(name))
    expected = np.zeros((3, 5 if name == "rfft" else 8))
    np.testing.assert_array_equal(getattr(lfft, name)(x, n=8), expected)


def test_out_may_overlap_the_input():
    x = noise((13, 12))
    for source, target in [(x[:-1], x[1:]), (x[:12], x[:12].T), (x, x[::-1])]:
        expected = reference("fft", source)
        assert_close(lfft.fft(source, out=target), expected)
    padded = noise((9, 14), np.float32)
    expected = reference("rfft", padded[:, :12])
    assert_close(lfft.rfft(padded[:, :12], out=padded.view(np.complex64)), expected)


@pytest.mark.parametrize("name", NAMES)
def test_an_empty_batch_gives_an_empty_result(name):
    for shape in [(0, 8), (3, 0, 8), (0, 3, 8)]:
        x = np.empty(shape, natural_type(name))
        assert getattr(lfft, name)(x).shape == reference(name, x).shape


def test_fortran_order_is_kept():
    assert lfft.fft(np.asfortranarray(noise((8, 12)))).flags.f_contiguous


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"n": 2**24 + 1}, ValueError, "n=16777217.*1 to 16777216"),
        ({"n": 10**30}, ValueError, "1 to 16777216"),
        ({"n": 0}, ValueError, "n=0"),
        ({"n": -8}, ValueError, "n=-8"),
        ({"n": 8.0}, TypeError, "integer"),
        ({"axis": 2}, IndexError, "axis 2"),
        ({"norm": "unit"}, ValueError, "norm"),
        ({"threads": -1}, ValueError, "thread"),
        ({"a": 1.0}, IndexError, "dimension 0"),
        ({"a": np.ones(8, np.longdouble)}, TypeError, "precision"),
        ({"a": ["a", "b"]}, TypeError, "precision"),
        ({"out": [0] * 8}, TypeError, "NumPy array"),
        ({"out": np.ones((3, 9), "F")}, ValueError, "shape"),
        ({"out": np.ones((3, 8), "f")}, TypeError, "cannot hold"),
        ({"out": np.broadcast_to(np.ones(8, "F"), (3, 8))}, ValueError, "read-only"),
        ({"out": as_strided(np.ones(10, "F"), (3, 8), (8, 8))}, ValueError, "output"),
    ],
)
def test_errors_name_the_cause_and_leave_out_alone(options, error, message):
    x, out = noise((3, 8)), np.ones((3, 8), "F")
    lfft.fft(x, n=8)  # a cached request must not let a like one through
    arguments = {"a": x, "out": out, **options}
    before = np.array(arguments["out"])
    with pytest.raises(error, match=message):
        lfft.fft(**arguments)
    np.testing.assert_array_equal(arguments["out"], before)


def test_next_length():
    assert [lfft.next_length(n) for n in (-1, 17, 64, 4097)] == [2, 18, 64, 4116]
    assert lfft.next_length(2**24 - 1) == 2**24
    with pytest.raises(ValueError, match="16777217"):
        lfft.next_length(2**24 + 1)


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("n", [8192, 10007, 65538])
def test_long_signals(name, n):
    check(name, noise((2, n), natural_type(name, double=n % 2)), n=n)


def test_an_unknown_back_end_is_not_blamed_on_the_arguments():
    result = subprocess.run(
        [sys.executable, "-c", "import lfft; lfft.fft([1, 2])"],
        env={**os.environ, "LFFT_ISA": "abacus"},
        capture_output=True,
        text=True,
        check=False,
    )
    assert "RuntimeError" in result.stderr


def test_the_gil_is_released():
    # With forced switches off, the other thread runs only if this one lets it.
    x = np.zeros((4096, 64), np.complex64)
    go, ran = threading.Event(), threading.Event()
    other = threading.Thread(target=lambda: go.wait() and ran.set())
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)
    try:
        other.start()
        go.set()
        # In place, so that NumPy has no cause to release it.
        assert any(lfft.fft(x, out=x) is x and ran.is_set() for _ in range(2000))
    finally:
        sys.setswitchinterval(interval)
        other.join()
