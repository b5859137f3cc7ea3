"""csd and coherence against SciPy's, and the matrix and kurtosis against their definitions."""

import numpy as np
import pytest
import scipy.signal
from checks import noise, peak_bytes, random_view

import lfft

pytestmark = pytest.mark.filterwarnings("ignore:Input data is complex")
both = pytest.mark.parametrize("name", ["csd", "coherence"])
each_float = pytest.mark.parametrize("dtype", [*"fFdD"])


def related(dtype, channels=2, length=3000):
    """Channels that hear one source at different delays, each with noise and an offset."""
    source, *own = noise((channels + 1, length), dtype)
    return np.array([np.roll(source, i) + x + 0.5 for i, x in enumerate(own)], dtype)


def wide(x):
    return np.array(x, complex if np.iscomplexobj(x) else float)


def assert_near(ours, theirs):
    assert ours.shape == theirs.shape
    tolerance = 5e-6 if ours.dtype.char in "fF" else 1e-13
    np.testing.assert_allclose(ours, theirs, rtol=0, atol=tolerance * abs(theirs).max())


def compare(name, x, y, **options):
    f, ours = getattr(lfft, name)(x, y, **options)
    expected_f, theirs = getattr(scipy.signal, name)(wide(x), wide(y), **options)
    np.testing.assert_allclose(f, expected_f, rtol=1e-12)
    assert_near(ours, theirs)
    pair = np.result_type(x, y, np.complex64)
    assert ours.dtype == (pair if name == "csd" else np.finfo(pair).dtype)


def kurtosis(x, **options):
    options = {"window": "hann", "noverlap": 0, **options}
    f, _, power = scipy.signal.spectrogram(wide(x), **options)
    m = power.shape[-1]
    return f, (m + 1) / (m - 1) * (m * (power**2).sum(-1) / power.sum(-1) ** 2 - 1)


@both
@each_float
@pytest.mark.parametrize(
    "options",
    [
        {},
        {"fs": 2.4e6, "nperseg": 60},
        {"nperseg": 45, "window": "hamming"},
        {"nperseg": 64, "noverlap": 63, "detrend": False},
        {"nperseg": 37, "nfft": 48, "noverlap": 0},
        {"nperseg": 1, "detrend": False},
        {"nperseg": 185, "window": ("kaiser", 8)},
        {"window": np.bartlett(50)},
    ],
    ids=" ".join,
)
def test_values_are_scipys(name, dtype, options):
    compare(name, *related(dtype), **options)


@each_float
@pytest.mark.parametrize("onesided", [True, False])
@pytest.mark.parametrize("nperseg", [63, 64, 3000])
def test_csd_scales_and_doubles_as_scipy_does(dtype, onesided, nperseg):
    options = {"scaling": "spectrum", "return_onesided": onesided, "nperseg": nperseg}
    compare("csd", *related(dtype), fs=48000, **options)


@both
@pytest.mark.parametrize("types", ["hh", "hf", "bB", "fd", "ih", "e?", "FD"])
def test_other_and_mixed_types_keep_their_values(name, types):
    x, y = abs(related("d")) * 20
    compare(
        name, x.astype(types[0]), (y > 20 if types[1] == "?" else y).astype(types[1])
    )


def test_a_real_and_a_complex_signal_give_both_sides():
    x, y = related("F")
    for a, b in (x, y.real), (x.real, y):
        compare("csd", a, b, return_onesided=False)
        assert_near(lfft.csd(a, b)[1], lfft.csd(a, b, return_onesided=False)[1])
        assert_near(lfft.coherence(a, b)[1], scipy.signal.coherence(a + 0j, b + 0j)[1])


def test_a_signal_with_itself_is_real_as_in_scipy():
    x, _ = related("F")
    assert lfft.csd(x, x)[1].dtype == scipy.signal.csd(x, x)[1].dtype
    assert_near(lfft.csd(x, x)[1], lfft.csd(x, x.copy())[1])
    assert_near(lfft.coherence(x, x)[1], np.ones(256))


@both
@each_float
@pytest.mark.parametrize("lengths", [(3000, 2000), (700, 3000), (2999, 3000)])
def test_unequal_lengths(name, dtype, lengths):
    x, y = related(dtype, 4).reshape(2, 2, -1)
    compare(name, x[:, : lengths[0]], y[:, : lengths[1]])


def test_a_signal_may_be_shorter_than_a_segment_of_csd():
    x, y = related("f")
    compare("csd", x[:100], y)
    with pytest.raises(ValueError, match="one signal only 100"):
        lfft.coherence(x[:100], y)


@both
@pytest.mark.parametrize(
    ("shapes", "axis"),
    [
        (((3, 200), (200,)), -1),
        (((200,), (2, 3, 200)), -1),
        (((2, 1, 200), (3, 200)), -1),
        (((200, 3), (200, 1)), 0),
        (((2, 200, 1), (1, 200, 3)), 1),
        (((2, 200, 3), (200, 3)), -2),
    ],
)
def test_leading_axes_of_any_views_broadcast(name, shapes, axis):
    rng = np.random.default_rng(1)
    for dtype in "fFdD" * 2:
        x, y = (random_view(rng, shape, dtype) for shape in shapes)
        compare(name, x, y, nperseg=32, axis=axis)


@both
def test_empty_input(name):
    f, result = getattr(lfft, name)(np.ones((3, 0)), np.ones(5))
    assert (
        f.shape
        == result.shape
        == scipy.signal.csd(np.ones((3, 0)), np.ones(5))[1].shape
    )
    assert getattr(lfft, name)(np.ones((0, 300)), np.ones(300))[1].shape == (0, 129)


@both
def test_raw_iq_and_filter_banks(name):
    x, y = related("F")
    raw = [(10 * signal.view("f")).astype(np.int8) for signal in (x, y)]
    values = [signal.astype("d").view("D") / 128 for signal in raw]
    assert_near(
        getattr(lfft, name)(*raw, iq=True)[1], getattr(scipy.signal, name)(*values)[1]
    )

    taps = scipy.signal.get_window("hann", 128) * np.sinc((np.arange(128) - 64) / 32)
    _, long = getattr(scipy.signal, name)(wide(x), wide(y), window=taps, noverlap=96)
    assert_near(getattr(lfft, name)(x, y, nperseg=32, taps_per_bin=4)[1], long[::4])


@pytest.mark.parametrize("dtype", [*"fFdDh"])
@pytest.mark.parametrize("channels", [1, 2, 5, 8])
def test_a_matrix_holds_the_csd_of_every_pair(dtype, channels):
    x = (100 * related(dtype if dtype != "h" else "d", channels)).astype(dtype)
    f, matrix = lfft.cross_spectra(x, 1000, nperseg=64)
    expected = scipy.signal.csd(wide(x)[:, None], wide(x)[None], 1000, nperseg=64)
    np.testing.assert_allclose(f, expected[0])
    assert_near(matrix, expected[1])
    np.testing.assert_array_equal(matrix, matrix.swapaxes(0, 1).conj())


def test_a_matrix_takes_its_channels_from_any_axis():
    x = related("f", 6).reshape(2, 3, -1)
    expected = np.array([lfft.cross_spectra(list(part))[1] for part in x])
    for view, options in [
        (x, {}),
        (x.swapaxes(1, 2).copy(), {"axis": 1}),
        (x.T.copy(), {"axis": 0, "channel_axis": 1}),
    ]:
        np.testing.assert_array_equal(lfft.cross_spectra(view, **options)[1], expected)


@each_float
@pytest.mark.parametrize(
    "options",
    [
        {},
        {"nperseg": 60, "noverlap": 20, "fs": 1e6},
        {"nperseg": 33, "nfft": 64, "detrend": False},
    ],
    ids=" ".join,
)
def test_kurtosis_is_its_definition(dtype, options):
    x = related(dtype, 3)
    for ours, theirs in zip(
        lfft.spectral_kurtosis(x, **options), kurtosis(x, **options), strict=True
    ):
        assert_near(ours, theirs)
    transposed = lfft.spectral_kurtosis(x.T, axis=0, **options)[1]
    np.testing.assert_array_equal(transposed.T, ours)


def test_kurtosis_tells_noise_from_tones_and_bursts():
    t = np.arange(64 * 20_000)
    bursts = t // 64 % 10 == 0
    x = (
        noise(t.shape)
        + 30 * np.exp(0.25j * np.pi * t)
        + 30 * bursts * np.exp(0.5j * np.pi * t)
    )
    _, sk = lfft.spectral_kurtosis(x.astype("F"), nperseg=64)
    assert sk[8] < 0.01 and abs(sk[16] - 9) < 0.1 and abs(sk[20:] - 1).max() < 0.07


@pytest.mark.parametrize(
    ("dtype", "gain"), [("f", 1e-15), ("F", 1e18), ("d", 1e-140), ("D", 1e150)]
)
def test_ratios_need_no_range_for_fourth_powers(dtype, gain):
    x, y = related(dtype)
    a, b = (x * gain).astype(dtype), (y * gain).astype(dtype)
    assert_near(lfft.spectral_kurtosis(a, fs=1e20)[1], kurtosis(x)[1])
    for end in None, 2000:
        expected = scipy.signal.coherence(wide(x), wide(y[:end]))[1]
        assert_near(lfft.coherence(a, b[:end], fs=1e20)[1], expected)


@both
def test_a_bad_segment_is_left_out_of_both_signals(name):
    x, y = related("f", length=1000)
    y[950] = np.nan
    with pytest.warns(RuntimeWarning, match="left out 1 segment") as caught:
        _, result = getattr(lfft, name)(x, y, nperseg=100, noverlap=0)
    assert caught[0].filename == __file__
    assert_near(
        result,
        getattr(scipy.signal, name)(x[:900], y[:900], nperseg=100, noverlap=0)[1],
    )


def test_recordings_are_not_copied():
    stereo = np.ones((1_000_000, 2), np.int16)
    for call in [
        lambda: lfft.csd(stereo[:, 0], stereo[:, 1]),
        lambda: lfft.coherence(*stereo.T),
        lambda: lfft.cross_spectra(stereo, axis=0),
        lambda: lfft.spectral_kurtosis(stereo, axis=0),
    ]:
        assert peak_bytes(call) < 100_000


ONES = np.ones(300)


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (
            lambda: lfft.csd(np.ones((2, 300)), np.ones((3, 300))),
            ValueError,
            "broadcast",
        ),
        (lambda: lfft.csd(ONES, ONES + 1, average="median"), ValueError, "average"),
        (lambda: lfft.csd(ONES, ["a"]), TypeError, "y must hold numbers"),
        (lambda: lfft.csd(ONES, ONES.astype("f"), iq=True), ValueError, "one type"),
        (lambda: lfft.coherence(ONES, ONES[2:], iq=True), ValueError, "and length"),
        (lambda: lfft.coherence(ONES, ONES, detrend="linear"), ValueError, "detrend"),
        (lambda: lfft.cross_spectra(ONES), ValueError, "axis of channels"),
        (lambda: lfft.cross_spectra([ONES], channel_axis=1), ValueError, "both axis 1"),
        (lambda: lfft.cross_spectra(np.ones((2, 0))), ValueError, "no samples"),
        (
            lambda: lfft.cross_spectra(np.ones((0, 300))),
            ValueError,
            "number of channels",
        ),
        (lambda: lfft.cross_spectra(np.ones((1025, 300))), ValueError, "1 to 1024"),
        (
            lambda: lfft.cross_spectra(np.ones((999, 300)), nfft=4096),
            ValueError,
            "too many",
        ),
        (lambda: lfft.spectral_kurtosis(ONES), ValueError, "two segments"),
        (lambda: lfft.spectral_kurtosis([]), ValueError, "no samples"),
    ],
)
def test_errors_name_the_cause(call, error, message):
    with pytest.raises(error, match=message):
        call()
