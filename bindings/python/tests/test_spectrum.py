import tracemalloc

import numpy as np
import pytest
import scipy.signal

import lfft

pytestmark = pytest.mark.filterwarnings("ignore:Input data is complex")
both = pytest.mark.parametrize("name", ["welch", "spectrogram"])

RNG = np.random.default_rng(0)
REAL = (RNG.standard_normal(3000) + 0.5).astype(np.float32)
COMPLEX = (REAL + 1j * RNG.standard_normal(3000)).astype(np.complex64)
NOISE = RNG.standard_normal(3000)


def assert_same(actual, expected, in_double=1e-14):
    for ours, theirs in zip(actual[:-1], expected[:-1], strict=True):
        np.testing.assert_allclose(ours, theirs, rtol=1e-12)
    ours, theirs = actual[-1], expected[-1]
    tolerance = 3e-6 if ours.dtype.char in "fF" else in_double
    assert ours.shape == theirs.shape
    np.testing.assert_allclose(ours, theirs, rtol=0, atol=tolerance * abs(theirs).max())


def compare(name, x, in_double=1e-14, **options):
    wide = np.array(x, complex if np.iscomplexobj(x) else float)
    expected = getattr(scipy.signal, name)(wide, **options)
    actual = getattr(lfft, name)(x, **options)
    assert_same(actual, expected, in_double)
    assert actual[-1].dtype == getattr(scipy.signal, name)(x, **options)[-1].dtype


@both
@pytest.mark.parametrize("x", [REAL, COMPLEX, NOISE, NOISE + COMPLEX], ids=[*"fFdD"])
@pytest.mark.parametrize(
    "options",
    [
        {},
        {"fs": 2.4e6, "nperseg": 60},
        {"fs": 48000, "nperseg": 45, "scaling": "spectrum"},
        {"nperseg": 64, "noverlap": 63, "detrend": False},
        {"nperseg": 64, "noverlap": 0, "return_onesided": False},
        {"nperseg": 37, "nfft": 48},
        {"nperseg": 3000},
        *({"nperseg": n} for n in (17, 185, 2999)),
        {"nperseg": 1, "detrend": False},
        {"nperseg": 2000, "nfft": 8191},
        *({"window": w} for w in ["boxcar", "hann", "hamming", "blackmanharris"]),
        *({"window": w} for w in ["flattop", ("kaiser", 8), ("kaiser", 0.0)]),
        *({"window": ("tukey", a), "nperseg": 33} for a in (0, 0.3, 1, 2)),
        {"window": np.bartlett(50)},
        {"window": [1, 2, 3, 2], "nperseg": 4},
    ],
    ids=lambda options: " ".join(options),
)
def test_values_are_scipys(name, x, options):
    compare(name, x, **options)


@both
@pytest.mark.parametrize(
    ("offset", "size", "fs"),
    [
        (1e9, 1, 1),
        (101325, 0.001, 1),
        (0, 1e-21, 4096),
        (0, 1e19, 1),
        (0, 1e-100, 1e90),
    ],
)
def test_doubles_keep_their_digits_and_range(name, offset, size, fs):
    x = offset + size * NOISE
    # This subtraction is exact, and spares SciPy its rounding of the mean.
    assert_same(getattr(lfft, name)(x, fs), getattr(scipy.signal, name)(x - offset, fs))


def test_long_doubles_are_computed_in_double():
    assert_same(lfft.welch(NOISE.astype(np.longdouble)), scipy.signal.welch(NOISE))


@both
@pytest.mark.parametrize(
    "options",
    [
        {"nperseg": 64, "noverlap": 64 * 0.3, "nfft": 128.0},
        {"nperseg": np.array(60), "noverlap": np.uint8(7), "nfft": np.float32(64)},
        {"nperseg": 8.0, "window": np.hanning(8), "noverlap": -3},
        {"fs": np.array(48000), "axis": np.array(0), "detrend": "c"},
        {"detrend": None, "return_onesided": np.False_},
        *({"window": ("kaiser", b)} for b in (np.int64(8), np.array(8.0), True)),
        *({"window": w} for w in [("tukey", np.int8(1)), "tukey", ("tuk", 0.1)]),
        *({"window": w} for w in ["han", "rect", "hamm", "bkh", "flt", ("ksr", 3)]),
    ],
    ids=str,
)
def test_arguments_take_the_forms_that_scipy_takes(name, options):
    # Not every version of SciPy's spectrogram takes all the counts that its welch does.
    counts = {k: int(options[k]) for k in options.keys() & {"nperseg", "noverlap"}}
    expected = getattr(scipy.signal, name)(NOISE, **(options | counts))
    assert_same(getattr(lfft, name)(NOISE, **options), expected)


@both
@pytest.mark.parametrize("nperseg", [256.0, 64.9, np.float32(60)])
def test_nperseg_is_cut_to_an_integer_as_in_scipys_welch(name, nperseg):
    expected = getattr(scipy.signal, name)(NOISE, nperseg=int(nperseg))
    assert_same(getattr(lfft, name)(NOISE, nperseg=nperseg), expected)


@both
@pytest.mark.filterwarnings("ignore:nperseg")
@pytest.mark.parametrize(("shape", "axis"), [((0,), 0), ((3, 0), 1), ((0, 2, 3), 0)])
def test_no_samples_give_scipys_empty_results(name, shape, axis):
    x = np.empty(shape, np.float32)
    ours = getattr(lfft, name)(x, axis=axis)
    try:
        theirs = getattr(scipy.signal, name)(x, axis=axis)
    except ValueError:
        pytest.skip("this version of SciPy refuses empty input")
    assert [(a.shape, a.dtype) for a in ours] == [(a.shape, a.dtype) for a in theirs]


@both
@pytest.mark.parametrize("dtype", [*"?bBhHiIqedD", ">i2", ">f4", ">c8", ">f8"])
def test_other_types_keep_their_values(name, dtype):
    compare(name, abs(20 * REAL).round().astype(dtype), nperseg=32)


@both
@pytest.mark.parametrize("axis", [0, 1, 2, -1, -3])
def test_any_axis_of_any_view(name, axis):
    cube = COMPLEX.reshape(10, 15, 20)
    broadcast = np.broadcast_to(cube[:, :1], cube.shape)
    for x in (
        cube,
        cube.T,
        cube[::-1, 1:, ::2],
        cube.real,
        cube.astype("D"),
        broadcast,
    ):
        compare(name, x, nperseg=6, axis=axis, detrend=False)


@pytest.mark.parametrize("x", [REAL, COMPLEX, NOISE, (99 * REAL).astype(np.int16)])
def test_spectrogram_modes(x):
    compare("spectrogram", x, nperseg=20, mode="complex")
    compare("spectrogram", x, nperseg=20, mode="magnitude", scaling="spectrum")
    bins = lfft.spectrogram(x, nperseg=20, mode="complex")[2]
    angle = lfft.spectrogram(x, nperseg=20, mode="angle")[2]
    phase = lfft.spectrogram(x, nperseg=20, mode="phase")[2]
    np.testing.assert_allclose(angle, np.angle(bins), atol=1e-6)
    np.testing.assert_allclose(phase, np.unwrap(angle, axis=0), atol=1e-5)


@both
@pytest.mark.parametrize(
    ("dtype", "zero", "full"),
    [
        ("u1", 127.5, 128),
        ("i1", 0, 128),
        ("i2", 0, 2**15),
        (">i2", 0, 2**15),
        ("f4", 0, 1),
        ("f8", 0, 1),
    ],
)
def test_raw_iq(name, dtype, zero, full):
    pairs = np.random.default_rng(1).integers(0, 127, (3, 801)).astype(dtype)[:, 1:]
    x = ((pairs.astype(float) - zero) / full).view(complex)
    options = {"nperseg": 64, "detrend": False}
    ours, theirs = getattr(lfft, name), getattr(scipy.signal, name)
    assert_same(ours(pairs, iq=True, **options), theirs(x, **options))
    columns = np.ascontiguousarray(pairs.T)
    assert_same(
        ours(columns, iq=True, axis=0, **options), theirs(x.T, axis=0, **options)
    )


@pytest.mark.parametrize(("dtype", "iq"), [*((t, 0) for t in "FfDdh"), ("B", 1)])
def test_welch_does_not_copy_the_recording(dtype, iq):
    x = np.ones(1 << 20, dtype)
    tracemalloc.start()
    lfft.welch(x, nperseg=64, iq=iq)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 1 << 16


def test_welch_counts_the_segments_that_it_leaves_out():
    x = REAL.copy()
    x[0] = np.nan
    with pytest.warns(RuntimeWarning, match="left out 1 segment"):
        actual = lfft.welch(x, nperseg=100)
    assert_same(actual, scipy.signal.welch(REAL[50:].astype(float), nperseg=100))


def test_a_short_signal_shortens_the_segment():
    with pytest.warns(UserWarning, match="using nperseg=101") as caught:
        actual = lfft.welch(REAL[:101])
    assert caught[0].filename == __file__
    assert_same(actual, scipy.signal.welch(REAL[:101].astype(float), nperseg=101))


@both
@pytest.mark.parametrize("dtype", "fD")
@pytest.mark.parametrize("window", ["hann", ("kaiser", 40)])
def test_long_segments(name, dtype, window):
    x = np.random.default_rng(2).standard_normal(150_000).astype(dtype) + 3
    # SciPy adds up the window in one run, and so loses a digit.
    compare(name, x, 2e-13, window=window, nperseg=70_000)


def test_no_signals_give_no_spectra():
    assert lfft.welch(np.empty((0, 300), np.float32))[1].shape == (0, 129)


@both
@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"detrend": "linear"}, ValueError, "detrend='linear' is not supported"),
        ({"detrend": np.sort}, ValueError, "detrend"),
        ({"scaling": "power"}, ValueError, "scaling"),
        ({"window": "parsen"}, ValueError, "window"),
        ({"window": ("kaiser",)}, ValueError, "parameter"),
        ({"window": np.ones((2, 8))}, ValueError, "one-dimensional"),
        ({"window": np.ones(8), "nperseg": 16}, ValueError, "window's length"),
        ({"window": np.ones(4000)}, ValueError, "only 3000"),
        ({"window": np.full(8, np.nan)}, ValueError, "window"),
        ({"nfft": 2**24 + 1}, ValueError, "nfft=16777217.*1 to 16777216"),
        ({"nperseg": 0}, ValueError, "nperseg"),
        ({"nperseg": 64, "nfft": 32}, ValueError, "nfft"),
        ({"nperseg": 64, "noverlap": 64}, ValueError, "noverlap"),
        ({"fs": 0}, ValueError, "fs"),
        ({"window": ("kaiser", "8")}, ValueError, "wrong parameters"),
        ({"nperseg": np.nan}, ValueError, "NaN"),
        ({"x": ["a"]}, TypeError, "numbers"),
        ({"x": COMPLEX, "iq": True}, TypeError, "uint8"),
        ({"x": REAL[1:], "iq": True}, ValueError, "pairs"),
    ],
)
def test_errors_name_the_cause(name, options, error, message):
    with pytest.raises(error, match=message):
        getattr(lfft, name)(**{"x": REAL, **options})


def test_unsupported_average_and_mode():
    with pytest.raises(ValueError, match="average='median' is not supported"):
        lfft.welch(REAL, average="median")
    with pytest.raises(ValueError, match="mode='stft' is not supported"):
        lfft.spectrogram(REAL, mode="stft")
