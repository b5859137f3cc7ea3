"""Real recordings and public format samples, from the folder that LFFT_TEST_DATA names."""

import os
from pathlib import Path

import numpy as np
import pytest
from files import expand_mu_law, pairs
from scipy.io import wavfile
from tool import (
    assert_close,
    assert_reads,
    compute,
    frames,
    range_doppler,
    refusal,
    run,
)

pytestmark = pytest.mark.skipif(
    not os.environ.get("LFFT_TEST_DATA"), reason="LFFT_TEST_DATA is not set"
)
DATA = Path(os.environ.get("LFFT_TEST_DATA", "")).resolve()
METER = DATA / "recordings/rtl-wmbus/rtlsdr_868.625M_2M4_issue48.cu8"
DMR = DATA / "recordings/sdrminusminus/dmr_call_48k.sigmf-meta"


def samples(kind):
    paths = sorted(DATA.glob(f"format-samples/{kind}/*.{kind}"))
    # With no samples, the one case left fails on its missing file.
    return pytest.mark.parametrize(
        "path", paths or [DATA / kind], ids=lambda path: path.name
    )


@pytest.mark.parametrize(
    ("path", "n", "peak", "level"),
    [
        (METER, 12, 1, -13.848),
        (METER, 60, 6, -16.396),
        (METER, 64, 6, -16.891),
        (DMR, 12, 0, -3.578),
        (DMR, 60, -1, -8.142),
        (DMR, 64, -1, -8.320),
    ],
)
def test_spectrum_peaks(path, n, peak, level):
    power = compute("spectrum", path, "-n", n)
    assert power.argmax() - n // 2 == peak
    assert 10 * np.log10(power.max()) == pytest.approx(level, abs=6e-4)
    assert f"Peak: {level:.3f} dB" in run("spectrum", path, "-n", n).stdout


def test_the_meters_burst_comes_out_in_its_channel():
    """Eight channels of 300 kHz: the FSK burst is about 290 kHz above the tuned frequency."""
    band = [METER, "--rate", "2.4M", "--center", "868.625M", "-n", 8]
    power = abs(compute("channelize", *band)) ** 2
    before, during = 10 * np.log10([power[:8800].mean(0), power[9200:11200].mean(0)])
    assert during[1] == pytest.approx(-5, abs=0.5)
    assert before[1] < -33
    assert np.delete(during, 1).max() < -28
    run("channelize", *band, "--keep", 1, "-o", "meter.sigmf-meta")
    summary = run("spectrum", "meter_ch1.sigmf-meta", "-n", 16).stdout
    assert "300 kS/s" in summary
    assert "bin -4, -75 kHz (868.85 MHz)" in summary


def test_wifi_subcarriers():
    path = DATA / "recordings/openofdm/dot11a_24mbps.ci16"
    used = [k for k in range(-26, 27) if k != 0]
    power = compute(
        "spectrum", path, "-n64", "--start=203", "--count=64", "--window=rectangular"
    )
    assert sorted(power.argsort()[-52:] - 32) == used
    # The SIGNAL symbol starts 144 samples after the first long training symbol.
    symbols = [
        "--start",
        203 + 144,
        "--count",
        800,
        "--hop",
        80,
        "--window",
        "rectangular",
    ]
    rows = compute("spectrogram", path, "-n", 64, *symbols)
    x = pairs(np.fromfile(path, "<i2") / 32768)
    assert_close(rows, frames(x[347:1147], 64, 80, "boxcar"))
    assert sorted(rows.mean(0).argsort()[-52:] - 32) == used


@pytest.mark.parametrize(
    ("chirps", "range_bin", "doppler_bin"), [(128, 41, -8), (60, 39, -3)]
)
def test_radar_mover(chirps, range_bin, doppler_bin):
    path = DATA / "recordings/openradar/frame.npy"
    options = ["--pulse-axis=0", "--range-axis=1", "--range-fft", "--remove-mean"]
    power = compute("doppler", path, *options, "--count", chirps)
    assert divmod(power.argmax(), 128) == (chirps // 2 + doppler_bin, range_bin)
    assert_close(power, range_doppler(np.load(path)[:chirps], 0, 1, True, True))


@pytest.mark.parametrize("channel", [0, 1])
def test_sigmf_logo(channel):
    stem = DATA / "recordings/sigmf-logo/sigmf_logo"
    args = ["spectrum", stem, "-n", 64, "--channel", channel]
    assert "288000 samples" in run(*args).stdout
    x = np.fromfile(f"{stem}.sigmf-data", "<i2")[channel::2] / 32768
    assert_close(compute(*args), frames(x, 64).mean(0))


def read_wav(path):
    """Samples by channels. SciPy 1.10 lacks RF64 and mu-law, and RF64 files have plain twins."""
    if "ulaw" in path.name:
        return expand_mu_law(np.frombuffer(path.read_bytes()[-10:-1], "u1"))[:, None]
    _, x = wavfile.read(path.with_name(path.name.replace("-rf64", "")))
    full_scale = 1 if x.dtype.kind == "f" else 2.0 ** (8 * x.itemsize - 1)
    return x.reshape(len(x), -1) / full_scale - (x.dtype.kind == "u")


@samples("wav")
@pytest.mark.filterwarnings("ignore::scipy.io.wavfile.WavFileWarning")
def test_wav_samples(path):
    x = read_wav(path)
    says = "is longer than the data" if "early-eof" in path.name else None
    if x.shape[1] == 2:
        assert_reads(x[:, 0] + 1j * x[:, 1], path, "--iq")
        assert_reads(x[:, 0], path, says="as audio")
        says = "alone"
    for channel in range(x.shape[1]):
        assert_reads(x[:, channel], path, "--channel", channel, n=4, says=says)


@samples("npy")
def test_npy_samples(path):
    x = np.load(path)
    if x.ndim == 0:
        assert "one scalar" in refusal("transform", path, "-o", "out.npy")
    elif not np.isfinite(x).all():
        assert not np.isfinite(compute("transform", path)).any()
        assert "NaN" in refusal("spectrum", path, "-n", 4)
    else:
        for axis in range(x.ndim):
            assert_close(
                compute("transform", path, "--axis", axis), np.fft.fft(x, axis=axis)
            )


def test_detections_in_a_mimo_frame():
    """The source gives no ground truth: NumPy finds these two movers."""
    args = [
        DATA / "recordings/openradar/mimo_frame.npy",
        "--range-fft",
        "--remove-mean",
    ]
    args += ["--pulse-axis=0", "--antenna-axis=1", "--range-axis=2", "--iq-axis=3"]
    text = run(
        "detect", *args, "--transmitters=2", "--positions=line", "--cfar=os"
    ).stdout
    found = np.loadtxt(text.splitlines(), delimiter=",", skiprows=1)
    for range_bin, doppler_bin, azimuth in (60, 7, 7), (61, -6, -16):
        (near,) = found[abs(found[:, 1:3] - [range_bin, doppler_bin]).max(1) < 0.7]
        assert near[4] == pytest.approx(azimuth, abs=2)
