"""The channelizer and the filter bank against NumPy and SciPy."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from checks import assert_close, noise
from scipy import signal

import lfft


def channels_of(x, channels, hop, taps):
    turns = np.outer(np.arange(len(x)), np.arange(channels)) % channels / channels
    mixed = x[:, None] * np.exp(-2j * np.pi * turns)
    return signal.lfilter(taps, 1, mixed, 0)[hop - 1 :: hop]


def design(channels, count):
    return signal.firwin(channels * count, 1 / channels, window=("kaiser", 7))


@pytest.mark.parametrize(
    ("dtype", "result"),
    [("c8", "c8"), (">c16", "c16"), ("f4", "c8"), ("f8", "c16"), ("i2", "c8")],
)
def test_channelize_in_each_precision(dtype, result):
    x = (1000 * noise((1400,), complex if "c" in dtype else float)).astype(dtype)[::-2]
    taps = noise((41,), float)
    y = lfft.channelize(x, 12, 5, taps, keep=np.array([7, -1, 0]), by_channel=True)
    assert y.dtype == result
    assert_close(y.T, channels_of(x, 12, 5, taps)[:, [7, 11, 0]])


@pytest.mark.parametrize(("dtype", "zero"), [("u1", 127.5), ("i1", 0)])
def test_a_stream_of_a_receivers_blocks(dtype, zero):
    raw = np.random.default_rng(0).integers(0, 256, 2000).astype(dtype)
    whole = lfft.channelize(raw, 20, iq=True)
    x = ((raw - float(zero)).astype(float) / 128).view(complex)
    assert_close(whole, channels_of(x, 20, 20, design(20, 12)))
    bank = lfft.Channelizer(20, dtype=dtype, iq=True)
    for _ in range(2):
        blocks = [bank.push(block) for block in np.split(raw, [0, 2, 38, 40, 1234])]
        np.testing.assert_array_equal(np.concatenate(blocks), whole)
        bank.push(raw[:6])
        bank.reset()
    with pytest.raises(TypeError, match="not int16"):
        bank.push(raw.astype("i2"))


def test_what_a_channelizer_tells():
    bank = lfft.Channelizer(8, taps_per_channel=3, keep=[1, -2])
    np.testing.assert_allclose(bank.taps, design(8, 3), atol=1e-15)
    assert bank.delay == 11.5
    assert list(bank.frequencies(2.4e6)) == pytest.approx([3e5, -6e5])


def test_threads_take_turns():
    bank, block = lfft.Channelizer(12), noise((5003,))
    with ThreadPoolExecutor(4) as pool:
        steps = sum(map(len, pool.map(bank.push, [block] * 24)))
    assert steps == 2 * 5003


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"channels": 0}, "channels"),
        ({"hop": 0}, "hop must be"),
        ({"hop": 5}, "hop must be"),
        ({"keep": []}, "keep must"),
        ({"keep": [4]}, "keep must"),
        ({"taps": [1j]}, "taps must be real"),
        ({"taps": [np.nan]}, "taps"),
        ({"taps": [1], "taps_per_channel": 2}, "drop it"),
        ({"taps_per_channel": 0}, "positive"),
        ({"x": np.ones((2, 8))}, "one-dimensional"),
    ],
)
def test_bad_channelizers(options, words):
    with pytest.raises(ValueError, match=words):
        lfft.channelize(**{"x": np.ones(8), "channels": 4, **options})


@pytest.mark.parametrize("window", ["hann", ("tukey", 0.25), None])
def test_filter_bank(window):
    x = noise((3, 500))
    taps = signal.get_window(window or "blackman", 48) * np.sinc(
        np.arange(-24, 24) / 12
    )
    ours = {"window": window or taps, "nperseg": window and 12, "taps_per_bin": 4}
    _, t, rows = signal.spectrogram(x, 2, taps, 48, 48 - 12, return_onesided=False)
    found = lfft.spectrogram(x, 2, **ours)
    np.testing.assert_allclose(found[0], np.fft.fftfreq(12, 1 / 2))
    np.testing.assert_allclose(found[1], t)
    np.testing.assert_allclose(found[2], rows[:, ::4], atol=1e-5 * rows.max())
    _, power = signal.welch(x.real, 2, taps, 48, 48 - 7)
    _, found = lfft.welch(x.real, 2, noverlap=5, **ours)
    np.testing.assert_allclose(found, power[:, ::4], rtol=1e-5)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"taps_per_bin": 0}, "positive"),
        ({"taps_per_bin": 9}, "x only 100"),
        ({"nfft": 16}, "cannot pad"),
        ({"noverlap": 12}, "less than"),
        ({"window": np.ones(12)}, "values, not 12"),
    ],
)
def test_bad_filter_banks(options, words):
    with pytest.raises(ValueError, match=words):
        lfft.welch(np.ones(100), **{"nperseg": 12, "taps_per_bin": 2, **options})
