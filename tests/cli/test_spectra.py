"""spectrum and spectrogram against SciPy."""

import numpy as np
import pytest
from files import noise, stored_samples, write
from scipy import signal
from tool import assert_close, averaged, compute, frames, refusal, run


@pytest.mark.parametrize("n", [1, 2, 12, 15, 60, 61, 64, 185, 1001, 4096, 8192])
@pytest.mark.parametrize("datatype", ["cf32", "rf32"])
def test_defaults_are_welch(n, datatype):
    data, x = stored_samples(datatype, 20000)
    real = datatype == "rf32"
    _, power = signal.welch(
        x, nperseg=n, detrend=False, scaling="spectrum", return_onesided=real
    )
    path = write(f"x.{datatype}", data)
    assert_close(
        compute("spectrum", path, "-n", n), power if real else np.fft.fftshift(power)
    )
    assert_close(compute("spectrogram", path, "-n", n), frames(x, n))


@pytest.mark.parametrize(
    ("name", "window"),
    [
        ("HANN", "hann"),
        ("rectangular", "boxcar"),
        ("hamming", "hamming"),
        ("blackman-harris", "blackmanharris"),
        ("flat-top", "flattop"),
        ("kaiser:8.6", ("kaiser", 8.6)),
    ],
)
def test_windows(name, window):
    x = noise(500)
    rows = compute("spectrogram", write("x.cf32", x), "-n", 48, "--window", name)
    assert_close(rows, frames(x, 48, window=window))


@pytest.mark.parametrize("hop", [1, 7, 32, 80])
@pytest.mark.parametrize("average", [1, 5, 5000])
def test_hop_average_start_and_count_from_a_file_and_a_pipe(hop, average):
    x = noise(3000)
    options = [
        "-n",
        32,
        "--hop",
        hop,
        "--average",
        average,
        "--start",
        203,
        "--count",
        "2.5k",
    ]
    rows = compute("spectrogram", write("x.cf32", x), *options)
    assert_close(rows, averaged(frames(x[203:2703], 32, hop), average))
    piped = compute("spectrogram", "-", "--format", "cf32", *options, stdin=x.tobytes())
    assert np.array_equal(piped, rows)


@pytest.mark.parametrize("datatype", ["ci16_le", "ci16_be"])
def test_a_recording_of_many_blocks(datatype):
    data, x = stored_samples(datatype, 1_200_001)
    path, expected = write(f"x.{datatype}", data), frames(x, 60, 41)
    assert_close(compute("spectrogram", path, "-n", 60, "--hop", 41), expected)
    power = compute(
        "spectrum", "-", "--format", datatype, "-n", 60, "--hop", 41, stdin=data
    )
    assert_close(power, expected.mean(0))


def test_frames_longer_than_a_block_and_than_the_buffer_of_rows():
    n = 9 << 16
    data, x = stored_samples("ci8", 2 * n)
    expected = frames(x, n)
    assert_close(compute("spectrogram", write("x.ci8", data), "-n", n), expected)
    power = compute("spectrum", "-", "--format", "ci8", "-n", n, stdin=data)
    assert_close(power, expected.mean(0))
    lines = run("spectrum", "x.ci8", "-n", 40000, "-o", "-").stdout.splitlines()
    assert [int(line.split(",")[0]) for line in lines[1:]] == [*range(-20000, 20000)]


def test_filter_bank():
    n, span, x = 12, 48, noise(500)
    taps = signal.get_window("hann", span) * np.sinc((np.arange(span) - span / 2) / n)
    windows = np.lib.stride_tricks.sliding_window_view(x, span) * taps / taps.sum()
    power = np.fft.fftshift(abs(np.fft.fft(windows)[:, :: span // n]) ** 2, 1)
    args = [write("x.cf32", x), "-n", n, "--taps-per-bin", span // n]
    assert_close(compute("spectrum", *args), power[::n].mean(0))
    args += ["--hop", 5, "--average", 4]
    assert_close(compute("spectrogram", *args), averaged(power[::5], 4))
    piped = run("spectrogram", "-", *args[1:], "--format=cf32", "-o-", stdin=bytes(x))
    times = [float(line.split(",")[0]) for line in piped.stdout.splitlines()[1:]]
    assert times == [*averaged(np.arange(len(power))[::5] + span / 2, 4)]
    assert "fewer than the 48" in refusal("spectrogram", *args, "--count", 47)
    assert "times --taps" in refusal("spectrum", *args[:4], "2M", status=2)


def test_remove_mean_and_swap_iq():
    x = noise(500) + np.complex64(3)
    rows = compute(
        "spectrogram", write("x.cf32", x), "-n", 20, "--remove-mean", "--swap-iq"
    )
    assert_close(rows, frames(x.imag + 1j * x.real, 20, detrend="constant"))


def test_frames_with_nan_are_left_out_and_counted():
    x = noise(160)
    x[40] = np.nan
    expected = frames(x, 16)
    path = write("x.cf32", x)
    power = compute("spectrum", path, "-n", 16, says="2 of the 19 frames")
    assert_close(power, np.nanmean(expected, 0))
    assert_close(
        compute("spectrogram", path, "-n", 16, says="2 of the 19 frames"), expected
    )


@pytest.mark.parametrize("command", ["spectrum", "spectrogram"])
def test_nothing_but_nan(command):
    path = write("x.cf32", np.full(64, np.nan, "c8"))
    assert "NaN" in refusal(command, path, "-n", 16, "-o", "out.npy")


def test_start_and_count_past_the_end():
    x = noise(100)
    path = write("x.cf32", x)
    assert "which has 100 samples" in refusal("spectrum", path, "-n", 8, "--start", 100)
    assert "has 5 samples within --start" in refusal(
        "spectrum", path, "-n", 8, "--start", 95
    )
    for source in (path, "-"):
        options = ["--format", "cf32", "-n", 8, "--start", 10, "--count", 500]
        power = compute(
            "spectrum", source, *options, stdin=x.tobytes(), says="90 of the 500"
        )
        assert_close(power, frames(x[10:], 8).mean(0))
