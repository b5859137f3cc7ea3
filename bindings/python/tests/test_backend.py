import numpy as np
import pytest
import scipy.fft
import scipy.signal

import lfft

REAL = np.random.default_rng(0).standard_normal((6, 10, 13))
NAMES = ["fft", "ifft", "rfft", "irfft", "hfft", "ihfft"]


def compare(name, x, *args, **options):
    function = getattr(scipy.fft, name)
    expected = function(x, *args, **options)
    before = x.copy()
    with scipy.fft.set_backend(lfft, only=True):
        actual = function(x, *args, **options)
    assert (actual.dtype, actual.shape) == (expected.dtype, expected.shape)
    tolerance = 8 * np.finfo(actual.dtype).eps * abs(expected).max()
    np.testing.assert_allclose(actual, expected, rtol=0, atol=tolerance)
    np.testing.assert_array_equal(x, before)


def signal(name, dtype):
    x = REAL.astype(dtype)
    return x if name in ("rfft", "ihfft") else x + 1j * x[::-1]


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("dtype", [np.float32, np.float64])
def test_one_axis_runs_on_lfft(name, dtype):
    x = signal(name, dtype)
    compare(name, x)
    compare(name, x, 16, 1, "ortho", False, 2)
    compare(name, x, n=5, axis=0, norm="forward", workers=-1, plan=None)
    for n in (1, 17, 8192):
        compare(name, x, n)


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("suffix", ["2", "n"])
@pytest.mark.parametrize("dtype", [np.float32, np.float64])
def test_many_axes_run_on_lfft(name, suffix, dtype):
    x = signal(name, dtype)
    compare(name + suffix, x)
    compare(name + suffix, x, (12, 9))
    compare(name + suffix, x, (4, 14), (2, 0), "ortho")
    compare(name + suffix, x, axes=(1, 0), norm="forward", workers=1)
    compare(name + suffix, x, (17, -1), (0, -1))
    compare(name + suffix, x, 5, 1)


@pytest.mark.parametrize(
    ("name", "x", "options"),
    [
        ("fft", np.empty((0, 1)), {"n": 2**24 + 1}),
        ("fft", REAL.astype(np.longdouble), {}),
        ("fftn", REAL, {"axes": ()}),
        ("dct", REAL.astype(np.longdouble), {}),
    ],
)
def test_the_rest_is_handed_back(name, x, options):
    function = getattr(scipy.fft, name)
    assert lfft.__ua_function__(function, (x,), options) is NotImplemented
    expected = function(x, **options)
    with scipy.fft.set_backend(lfft):
        np.testing.assert_array_equal(function(x, **options), expected)


@pytest.mark.parametrize(
    ("function", "options"),
    [
        (scipy.fft.fft, {"workers": 0}),
        (scipy.fft.fft, {"workers": -(10**6)}),
        (scipy.fft.fft, {"axis": 3}),
        (scipy.fft.fft, {"plan": object()}),
        (scipy.fft.fftn, {"axes": (0, -3)}),
        (scipy.fft.fftn, {"s": (4, None)}),
        (scipy.fft.rfftn, {"axes": ()}),
        (scipy.fft.dct, {"type": 5}),
        (scipy.fft.dstn, {"axes": (0, 3)}),
    ],
)
def test_errors_are_scipys_own(function, options):
    with pytest.raises((ValueError, IndexError, NotImplementedError)) as expected:
        function(REAL, **options)
    with scipy.fft.set_backend(lfft), pytest.raises(expected.type) as actual:
        function(REAL, **options)
    assert str(actual.value) == str(expected.value)


def test_scipy_signal_reaches_the_backend():
    a, b = REAL[0], REAL[1]
    with scipy.fft.set_backend(lfft, only=True):
        actual = scipy.signal.fftconvolve(a, b)
    np.testing.assert_allclose(actual, scipy.signal.convolve2d(a, b), atol=1e-12)
