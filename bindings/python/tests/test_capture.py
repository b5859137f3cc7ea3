"""read_ti_capture. The command's tests cover the reading that the two share."""

import gzip
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest

import lfft

LIGHT = 299792458
CONFIG = """channelCfg 11 5 0
adcCfg 2 1
adcbufCfg -1 0 1 1 1
profileCfg 0 77 40 7 57.5 0 0 70 1 32 800 0 0 30
chirpCfg 0 0 0 0 0 0 0 1
chirpCfg 1 1 0 0 0 0 0 4
frameCfg 0 1 64 0 100 1 0
"""


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def scene(size=900, frames=3):
    frame, loop, antenna, sample = np.ogrid[:frames, :64, :6, :32]
    turns = 9 * loop / 64 + 5.2 * sample / 32 + 0.37 * frame + 0.06 * antenna
    noise = np.random.default_rng(1).normal(0, 5, (frames, 64, 6, 32, 2)) @ [1, 1j]
    return np.round(size * np.exp(2j * np.pi * turns) + noise)


def words(cube, lanes=2):
    """With Q first, as CONFIG says."""
    rows = cube.reshape(-1, lanes)
    return np.hstack([rows.imag, rows.real]).astype("<i2").tobytes()


def read(data, *changes, **options):
    text = CONFIG
    for old, new in changes:
        text = text.replace(old, new)
    Path("a.cfg").write_text(text)
    Path("adc.bin").write_bytes(data)
    return lfft.read_ti_capture("adc.bin", Path("a.cfg"), **options)


@pytest.mark.parametrize("lanes", [1, 2])
def test_samples_and_units(lanes, capfd):
    capture = read(words(scene(), lanes))
    assert capture.samples.dtype == np.complex64
    assert np.array_equal(capture.samples, scene() / 32768)
    assert (capture.transmitters, capture.receivers, capture.range_bins) == (2, 3, 32)
    assert capture.takes_turns and "as the echoes show" in capture.reading
    assert capture.range_per_bin == pytest.approx(LIGHT * 8e5 / (2 * 70e12 * 32))
    wavelength = LIGHT / (77e9 + 70e12 * 27e-6)
    assert capture.velocity_per_bin == pytest.approx(wavelength / (2 * 128 * 97.5e-6))
    power = lfft.range_doppler(capture.samples[0], pulse_axis=0, antenna_axis=1)
    assert divmod(power.argmax(), 32) == (32 + 9, 5)
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize("idle", [2, 3])
def test_interleaved_receivers_lose_their_idle_lane(idle):
    by_sample = scene().reshape(3, 64, 2, 3, 32).swapaxes(3, 4)
    data = words(np.insert(by_sample, idle, 0, axis=4), 4)
    interleaved = ("0 1 1 1", "0 1 0 1")
    assert np.array_equal(read(data, interleaved).samples, scene() / 32768)
    with pytest.raises(ValueError, match="2 receivers on, .* correct its channelCfg"):
        read(data, interleaved, ("channelCfg 11", "channelCfg 3"))


def test_real_samples_the_image_band_and_coded_transmitters():
    real = read(scene().real.astype("<i2").tobytes(), ("adcCfg 2 1", "adcCfg 2 0"))
    assert real.samples.dtype == np.float32 and real.range_bins == 17
    assert np.array_equal(real.samples, scene().real / 32768)
    assert read(words(scene()), ("adcCfg 2 1", "adcCfg 2 2")).range_bins == 17
    assert not read(
        words(scene()), ("frameCfg", "bpmCfg -1 1 0 1\nframeCfg")
    ).takes_turns


def test_options_override():
    data = words(scene())
    plain = read(data)
    swapped = read(data, swap_iq=True, bits=12, signed=True, frames=slice(-2, None))
    assert np.array_equal(swapped.samples, 1j * scene()[1:].conj() / 2048)
    other = read(data, rate=1.6e6, slope=35, carrier=60e9, pulse_rate=6400)
    assert other.range_per_bin == pytest.approx(4 * plain.range_per_bin)
    assert other.velocity_per_bin == pytest.approx(100 * LIGHT / 120e9)
    offset = (np.frombuffer(data, "<u2") ^ 0x8000).tobytes()
    assert np.array_equal(read(offset, signed=False).samples, plain.samples)


def test_many_boxes_and_threads():
    cube = scene(frames=100)
    read(words(cube))
    with ThreadPoolExecutor(3) as pool:
        parts = pool.map(
            lambda i: lfft.read_ti_capture("adc.bin", "a.cfg", frames=slice(i, 99)),
            range(3),
        )
    for i, part in enumerate(parts):
        assert np.array_equal(part.samples, cube[i:99] / 32768)


def test_the_advice_of_an_exception_can_be_followed(capfd):
    quiet = scene(size=0)
    with pytest.raises(ValueError, match="give --format dca1000-2lane"):
        read(words(quiet))
    capture = read(words(quiet), format="dca1000-2lane")
    assert np.array_equal(capture.samples, quiet / 32768)
    extras = ("frameCfg", "lvdsStreamCfg -1 1 1 0\nframeCfg")
    with pytest.raises(ValueError, match="give --shape"):
        read(words(scene()), extras)
    capture = read(words(scene()), extras, shape=(-1, 64, 6, 32))
    assert np.array_equal(capture.samples, scene() / 32768)
    with pytest.warns(UserWarning, match="ignoring its last 12188 values"):
        assert len(read(words(scene())[:-400]).samples) == 2
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize(
    ("options", "says"),
    [
        ({"format": "wav"}, "format needs dca1000-2lane"),
        ({"frames": slice(3, 9)}, "none of the capture's 3"),
        ({"frames": slice(0, 3, 2)}, "no step"),
        ({"shape": (64, 6, 32)}, "shape is"),
        ({"shape": (-1, 64, 4, 48)}, "4 antennas"),
        ({"carrier": 77}, "carrier=77"),
        ({"slope": 70e12}, "MHz a microsecond"),
        ({"rate": float("nan")}, "rate=nan"),
        ({"bits": 0}, "bits=0"),
    ],
)
def test_bad_options(options, says):
    with pytest.raises(ValueError, match=says):
        read(words(scene()), **options)


def test_bad_files():
    with pytest.raises(ValueError, match="line 4: '57,5' is not a number"):
        read(words(scene()), ("57.5", "57,5"))
    with pytest.raises(ValueError, match="starts inside a frame"):
        read(words(scene(frames=5))[19 * 768 :])
    with pytest.raises(ValueError, match="gzip, and not a raw capture; unpack it"):
        read(gzip.compress(words(scene())))
    with pytest.raises(ValueError, match="holds 0"):
        read(b"")
    with pytest.raises(FileNotFoundError):
        lfft.read_ti_capture("missing.bin", "a.cfg")
