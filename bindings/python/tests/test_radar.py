"""range_doppler against NumPy."""

import numpy as np
import pytest
from checks import assert_close, noise, peak_bytes, random_view
from scipy import signal

import lfft


def transform(x, axis, window="hann", n=None):
    weights = signal.get_window(window, x.shape[axis])
    bins = np.fft.fft(x.swapaxes(axis, -1) * weights / weights.sum(), n)
    return bins.swapaxes(axis, -1)


def doppler(x, *args):
    return np.fft.fftshift(transform(x, -2, *args), -2)


@pytest.mark.parametrize("dtype", ["c8", "c16", "f4"])
def test_any_axes_and_strides(dtype):
    rng = np.random.default_rng(0)
    for _ in range(10):
        order = rng.permutation(5)
        x = random_view(rng, np.array([2, 1, 3, 7, 12])[order], dtype)
        place = np.argsort(order)
        frames = sorted(place[:2])
        expected = doppler(transform(x.transpose(*frames, *place[2:]), -1))
        expected = expected if "c" in dtype else expected[..., :7]
        maps, cubes = lfft.range_doppler(x, *place[[3, 4, 2]], return_cube=True)
        assert (maps.dtype, cubes.dtype) == ("f4", "c8")
        assert_close(cubes, expected)
        assert_close(maps, (abs(expected) ** 2).sum(-3))


def test_windows_padding_clutter_and_counts():
    x = (1000 * noise((2, 10, 15), float) + 500).astype("i2")
    clean = x - x.mean(-1, keepdims=True)
    clean -= clean.mean(-2, keepdims=True)
    expected = doppler(transform(clean, -1, ("kaiser", 5), 32), "hamming", 12)[..., :17]
    options = {"window": ("kaiser", 5), "doppler_window": "hamming"}
    options |= {"doppler_length": 12, "range_length": 32}
    options |= {"remove_clutter": True, "remove_offset": True}
    maps, cubes = lfft.range_doppler(x, return_cube=True, **options)
    assert_close(cubes, expected[:, None])
    assert_close(maps, abs(expected) ** 2)
    assert_close(lfft.range_doppler(x, db=True, **options), 10 * np.log10(maps))
    assert_close(lfft.range_doppler(x, range_fft=False), abs(doppler(x)) ** 2)
    assert lfft.range_doppler(x[:0]).shape == (0, 10, 8)


@pytest.mark.parametrize("dtype", ["u1", "u2", "u4"])
def test_unsigned_samples_lose_their_offset(dtype):
    pulse, sample = np.ogrid[:16, :32]
    echo = 20 * np.cos(2 * np.pi * (3 * pulse / 16 + 9 * sample / 32))
    x = np.round(np.iinfo(dtype).max // 2 + echo).astype(dtype)
    maps = lfft.range_doppler(x)
    assert divmod(maps.argmax(), 17) == (8 + 3, 9)
    assert maps.max() == pytest.approx(100, rel=0.02)
    assert lfft.range_doppler(x, remove_offset=False).argmax() == 8 * 17
    assert_close(lfft.range_doppler(x, range_fft=False), abs(doppler(x)) ** 2)


def test_doubles_are_not_rounded_first():
    pulse, sample = np.ogrid[:16, :32]
    x = 1e-14 + 1e-24 * np.exp(2j * np.pi * (3 * pulse / 16 + 9 * sample / 32))
    for levels in (
        lfft.range_doppler(x, db=True),
        lfft.range_doppler(x.view(float), iq=True, db=True),
    ):
        assert levels[8 + 3, 9] == pytest.approx(-480, abs=1e-3)


@pytest.mark.parametrize(
    "window", ["blackman", "nuttall", ("chebwin", 60), ("kaiser", 3), ("tukey", 0.3)]
)
def test_any_window_by_name_or_as_values(window):
    x = noise((12, 20), "c8")
    expected = abs(doppler(transform(x, -1, ("kaiser", 6)), window)) ** 2
    for across in window, 1e200 * signal.get_window(window, 12):
        maps = lfft.range_doppler(x, window=("kaiser", 6), doppler_window=across)
        assert_close(maps, expected)
    along = signal.get_window(window, 20)
    maps = lfft.range_doppler(x, window=along, doppler_window="hann")
    assert_close(maps, abs(doppler(transform(x, -1, window))) ** 2)


def test_two_pulses_get_no_window():
    assert_close(lfft.range_doppler(np.ones((2, 2), "c8")), np.array([[0, 0], [1, 0]]))


def test_a_capture_is_read_where_it_lies():
    raw = np.random.default_rng(0).integers(-9000, 9000, (3, 16, 12, 128), "i2")
    lanes = raw.reshape(3, 16, 12, 32, 2, 2) / 32768
    for options, x in [
        ({"iq": True}, (raw / 32768).view(complex)),
        ({"iq": "iiqq", "swap_iq": True}, lanes[..., 1, :] + 1j * lanes[..., 0, :]),
    ]:
        bins = doppler(transform(x.reshape(3, 16, 12, 64).swapaxes(1, 2), -1))
        maps = lfft.range_doppler(raw, 1, 3, 2, **options)
        assert_close(maps, (abs(bins) ** 2).sum(1))
    assert (
        peak_bytes(lambda: lfft.range_doppler(raw, 1, 3, 2, iq=True)) < raw.nbytes / 4
    )


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"antenna_axis": 1}, "must all differ"),
        ({"pulse_axis": 2}, "out of bounds"),
        ({"range_length": 5}, "less than its axis"),
        ({"x": np.ones((0, 4))}, "doppler_length"),
        ({"window": np.ones(99)}, "99 values for an axis"),
        ({"window": "blakman"}, "window"),
        ({"iq": "qi"}, "not supported"),
        ({"iq": "iiqq"}, "I, I, Q, Q"),
    ],
)
def test_bad_requests(options, words):
    with pytest.raises(ValueError, match=words):
        lfft.range_doppler(**{"x": np.ones((4, 6)), **options})
