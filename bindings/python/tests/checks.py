"""What the tests of the transforms share."""

import tracemalloc

import numpy as np

import lfft


def noise(shape, dtype=np.complex64, seed=0):
    re, im = np.random.default_rng(seed).standard_normal((2, *shape))
    return (re + 1j * im if np.dtype(dtype).kind == "c" else re).astype(dtype)


def natural_type(name, double=False):
    return ("fd" if name.startswith(("rfft", "ihfft")) else "FD")[double]


def reference(name, x, **options):
    wide = np.array(x, complex if np.iscomplexobj(x) else float)
    return getattr(np.fft, name)(wide, **options)


def assert_close(actual, expected):
    assert actual.shape == expected.shape
    error = np.linalg.norm((actual - expected).ravel())
    assert error <= 6 * np.finfo(actual.dtype).eps * np.linalg.norm(expected.ravel())


def check(name, x, **options):
    before = np.array(x)
    result = getattr(lfft, name)(x, **options)
    assert_close(result, reference(name, before, **options))
    np.testing.assert_array_equal(x, before)
    return result


def check_out_gets_the_same_bits(rng, name, x, result, **options):
    out = random_view(rng, result.shape, result.dtype)
    untouched = out.base.copy()
    old = out.copy()
    assert getattr(lfft, name)(x, out=out, **options) is out
    np.testing.assert_array_equal(out, result)
    out[...] = old
    np.testing.assert_array_equal(out.base, untouched)


def random_view(rng, shape, dtype):
    """An array with its axes in any order, forwards or backwards, with gaps."""
    order = rng.permutation(len(shape))
    steps = rng.choice([1, 1, 1, -1, 2, -2], len(shape))
    base = noise([shape[i] * abs(steps[i]) for i in order], dtype, rng.integers(99))
    return base.transpose(np.argsort(order))[tuple(slice(None, None, s) for s in steps)]


def peak_bytes(call):
    call()
    tracemalloc.start()
    try:
        call()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
