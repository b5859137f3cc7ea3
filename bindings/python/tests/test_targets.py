"""CFAR, detections and range-azimuth maps, against NumPy in double and known scenes."""

import os
from pathlib import Path

import numpy as np
import pytest
from checks import assert_close, noise
from scipy import ndimage, signal, stats

import lfft

AXES = {"pulse_axis": -3, "antenna_axis": -2}
# An upper row, as TI's boards with three transmitters have.
BOARD = np.array([[0, 1, 2, 3, 2, 3, 4, 5, 4, 5, 6, 7], [0] * 4 + [1] * 4 + [0] * 4]).T


def scene(targets, places, transmitters=1, shape=(64, 96), level=0.01):
    """[pulse, antenna, sample], of (range bin, Doppler bin, azimuth, elevation)."""
    loops, samples = shape
    loop, antenna, sample = np.ogrid[:loops, : len(places), :samples]
    time = loop + antenna // (len(places) // transmitters) / transmitters
    x, z = np.asarray(places, float).T[:, antenna]
    cube = level * noise((loops, len(places), samples), complex)
    for distance, speed, *angles in targets:
        azimuth, elevation = np.radians(angles)
        path = x * np.sin(azimuth) * np.cos(elevation) + z * np.sin(elevation)
        turns = distance * sample / samples + speed * time / loops + path / 2
        cube += 0.02 * np.exp(2j * np.pi * turns)
    return cube


def along_x(*places):
    return np.array([places, [0] * len(places)]).T


def power_of_noise(shape, looks):
    return np.random.default_rng(looks).gamma(looks, size=shape).astype("f4")


@pytest.mark.parametrize("looks", [1, 8])
def test_cell_averaging_has_the_factor_of_the_f_law(looks):
    power = power_of_noise((3, 40, 70), looks)
    ring = np.ones((1, 2 * 4 + 1, 2 * 7 + 1))
    ring[0, 3:-3, 5:-5] = 0
    wrapped = np.pad(power.astype(float), ((0, 0), (4, 4), (0, 0)), "wrap")
    sums, cells = (
        ndimage.convolve(a, ring, mode="constant")[:, 4:-4]
        for a in (wrapped, np.ones_like(wrapped))
    )
    margin = power * cells / sums / stats.f.isf(0.02, 2 * looks, 2 * looks * cells)
    mask = lfft.cfar(power, 0.02, looks, guard=(2, 1), train=(5, 3))
    sure = abs(margin - 1) > 1e-5
    assert mask.dtype == bool
    assert np.array_equal(mask[sure], margin[sure] > 1)
    for scale in 2.0**-400, 2.0**400:
        scaled = power.astype(float) * scale
        assert np.array_equal(
            lfft.cfar(scaled, 0.02, looks, "ca", (2, 1), (5, 3)), mask
        )


def test_one_axis_is_range():
    power = np.ones(50)
    power[[0, 31]] = 1e4
    assert list(np.flatnonzero(lfft.cfar(power, guard=1, train=6))) == [0, 31]


@pytest.mark.parametrize("method", ["ca", "go", "so", "os"])
def test_detections_are_the_peaks_of_the_mask(method):
    x = noise((3, 33, 2, 300), "c8")
    test = {"pfa": 0.05, "method": method}
    found, maps = lfft.detect(x, **AXES, **test, return_map=True)
    assert np.array_equal(maps, lfft.range_doppler(x, **AXES))
    mask = lfft.cfar(maps, looks=2, **test)
    peaks = maps == ndimage.maximum_filter(
        maps, (1, 3, 3), mode=["wrap"] * 2 + ["constant"]
    )
    every = lfft.detect(x, **AXES, **test, group_peaks=False)
    fields = ["frame", "column", "row"]
    cells = [*map(tuple, np.argwhere(mask.swapaxes(1, 2)))]
    assert every[fields].tolist() == cells
    summits = {*map(tuple, np.argwhere((mask & peaks).swapaxes(1, 2)))}
    assert set(found[fields].tolist()) <= summits
    assert len(found) > 0.98 * len(summits)  # the rest could be sidelobes
    assert len(every) > 3 * 256
    assert found.dtype.names[3:] == ("range_bin", "doppler_bin", "power_db", "snr_db")


@pytest.mark.parametrize("dtype", ["c8", "c16"])
def test_a_scene_in_three_dimensions(dtype):
    targets = np.array(
        [(11.3, -30.6, -41, 12), (40.5, 0.2, 3, -25), (70.8, 24.4, 62, 5)]
    )
    x = scene(targets, BOARD, 3).astype(dtype)
    units = {"range_per_bin": 0.25, "velocity_per_bin": 0.5}
    found = lfft.detect(x, **AXES, positions=BOARD, transmitters=3, pfa=1e-8, **units)
    distance, speed = targets[:, 0] / 4, targets[:, 1] / 2
    azimuth, elevation = np.radians(targets[:, 2:]).T
    expected = {
        "range_m": (distance, 0.01),
        "velocity_m_s": (speed, 0.02),
        "azimuth_deg": (targets[:, 2], 0.5),
        "elevation_deg": (targets[:, 3], 0.7),
        "x_m": (distance * np.sin(azimuth) * np.cos(elevation), 0.1),
        "y_m": (distance * np.cos(azimuth) * np.cos(elevation), 0.1),
        "z_m": (distance * np.sin(elevation), 0.2),
    }
    for name, (values, tolerance) in expected.items():
        assert found[name] == pytest.approx(values, abs=tolerance), name


@pytest.mark.parametrize(
    ("places", "angles", "fields"),
    [
        (along_x(0, 1, 2, 3), (80, 0), ["azimuth_deg"]),
        (along_x(3, 2, 1, 0), (-33, 0), ["azimuth_deg"]),
        (along_x(0, 0.93, 4.1, 12.7), (27, 0), ["azimuth_deg"]),
        (along_x(0, 2, 4, 6), (-20, 0), ["azimuth_deg"]),  # not its grating lobe
        (along_x(0, 1, 2, 3)[:, ::-1], (0, 15), ["elevation_deg"]),
        ([(0, 0), (1, 1), (2, 2)], (10, 0), ["azimuth_deg"]),
        ([(5, 1), (5, 1)], (10, 0), []),
    ],
)
def test_what_the_positions_give(places, angles, fields):
    x = scene([(30, 7, *angles)], places, level=1e-4)
    (found,) = lfft.detect(x, **AXES, positions=places, pfa=1e-9)
    assert list(found.dtype.names[7:]) == fields
    for name in fields:
        assert found[name] == pytest.approx(sum(angles), abs=0.05)


@pytest.mark.parametrize("level", [0, 1e-5, 1e-4, 1e-3])
@pytest.mark.parametrize("antennas", [1, 8])
def test_a_strong_target_is_one_detection(antennas, level):
    for place in (30, 7), (30.5, 7.5), (30.2, -12.3):
        x = scene([(*place, 20, 0)], along_x(*range(antennas)), level=level)
        (found,) = lfft.detect(x.astype("c8"), **AXES, pfa=1e-9)
        assert (found["range_bin"], found["doppler_bin"]) == pytest.approx(
            place, abs=0.03
        )


def test_a_pulsed_radar():
    pulse = np.exp(1j * np.pi * np.arange(-16, 16) ** 2 / 32)
    x = 0.3 * noise((32, 200), complex)
    x[:, 57:89] += np.exp(2j * np.pi * 5 / 32 * np.arange(32))[:, None] * pulse
    for samples in x, x.astype("c8"), x.real.astype("f4"):
        bins = [signal.correlate(row, pulse)[31:] for row in samples.astype(complex)]
        expected = lfft.range_doppler(np.array(bins), range_fft=False)
        assert_close(lfft.range_doppler(samples, pulse=pulse), expected)
    (found,) = lfft.detect(x, pulse=pulse, method="os", pfa=1e-8)
    assert (found["range_bin"], found["doppler_bin"]) == pytest.approx((57, 5), abs=0.1)
    for exponent in -30, 18, 30:
        (scaled,) = lfft.detect(x, pulse=pulse * 10.0**exponent, method="os", pfa=1e-8)
        level = scaled["power_db"] - 20 * exponent
        assert level == pytest.approx(found["power_db"], abs=0.01)
    for scale in 1e-90, 1e90:
        with pytest.raises(ValueError, match="outside a float's range"):
            lfft.detect(x, pulse=pulse * scale)


@pytest.mark.parametrize("window", ["hann", "hamming", "boxcar"])
def test_sidelobes_and_ghosts_go_and_a_weak_neighbour_stays(window):
    line = along_x(*range(8))
    x = scene([(30.4, 7.3, 20, 0)], line, level=3e-4)
    x += 0.2 * scene([(50, 7.3, 20, 0)], line, level=0)
    options = {"window": window, "method": "os", "remove_clutter": True, "pfa": 1e-9}
    found = lfft.detect(x, **AXES, **options)
    assert found[["column", "row"]].tolist() == [(30, 39), (50, 39)]


@pytest.mark.parametrize("dtype", ["c8", "c16", "i2"])
@pytest.mark.parametrize(("loops", "angles"), [(16, 64), (13, 21)])
def test_range_azimuth_is_the_padded_fft(dtype, loops, angles):
    x = 100 * noise((2, 8, loops, 37), complex)
    x = (x.real if dtype == "i2" else x).astype(dtype)
    cubes = lfft.range_doppler(x, antenna_axis=1, return_cube=True)[1].astype(complex)
    doppler = np.arange(loops)[:, None] - loops // 2
    cubes[:, 4:] *= np.exp(-2j * np.pi * doppler / (2 * loops))
    beams = np.fft.fftshift(np.fft.fft(cubes, angles, 1), 1)
    expected = (abs(beams) ** 2).sum(2)
    options = {"positions": "line", "transmitters": 2, "angle_bins": angles}
    assert_close(lfft.range_azimuth(x, **options), expected)
    levels = lfft.range_azimuth(x, **options, db=True)
    assert levels == pytest.approx(10 * np.log10(expected), abs=1e-3)


@pytest.mark.parametrize("antennas", [2, 3, 7, 255, 256])
@pytest.mark.parametrize("decimals", [0, 12])
def test_range_azimuth_takes_antennas_in_any_order(antennas, decimals):
    """Rounded places coincide, and the others have no distance twice."""
    places = np.random.default_rng(antennas).uniform(-4, 4, antennas).round(decimals)
    x = noise((antennas, 21, 19), np.complex64)
    cube = lfft.range_doppler(x, antenna_axis=0, return_cube=True)[1].astype(complex)
    steering = np.exp(-1j * np.pi * np.outer(np.arange(-4, 4) / 4, places))
    expected = (abs(np.tensordot(steering, cube, 1)) ** 2).sum(1)
    assert_close(lfft.range_azimuth(x, positions=places, angle_bins=8), expected)


@pytest.mark.skipif("LFFT_TEST_DATA" not in os.environ, reason="needs the recordings")
def test_openradars_frame():
    path = Path(os.environ["LFFT_TEST_DATA"], "recordings/openradar/mimo_frame.npy")
    x = np.load(path).reshape(128, 8, 256)
    board = {"positions": "line", "transmitters": 2}
    found = lfft.detect(x, **AXES, **board, iq=True, remove_clutter=True)
    movers = np.sort(found, order="power_db")[:-3:-1]
    places = movers[["range_bin", "doppler_bin", "azimuth_deg"]].tolist()
    assert np.array(places) == pytest.approx(
        np.array([(60, 7, 7), (61, -6, -16)]), abs=0.5
    )


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"pfa": 0}, "false-alarm rate"),
        ({"pfa": 0.9}, "false-alarm rate"),
        ({"method": "mean"}, "ca, go, so, os"),
        ({"guard": -1}, "number of cells"),
        ({"train": (1, 2, 3)}, "number of cells"),
        ({"train": 0}, "no training cells"),
        ({"transmitters": 3}, "do not divide"),
        ({"transmitters": 0}, "transmitters"),
        ({"positions": [0, 1]}, "each of the 4 antennas"),
        ({"positions": "circle"}, "neither"),
        ({"positions": "line", "antenna_axis": None}, "antenna_axis"),
        ({"positions": [0, 1, 2, np.nan]}, "not finite"),
        ({"range_per_bin": 0}, "positive"),
        ({"pulse": np.zeros(4)}, "all zeros"),
        ({"pulse": []}, "empty"),
        ({"pulse": np.ones((2, 2))}, "one-dimensional"),
    ],
)
def test_refusals(options, message):
    with pytest.raises(ValueError, match=message):
        lfft.detect(np.ones((16, 4, 32), "c8"), **{**AXES, **options})


def test_antennas_are_one_axis():
    with pytest.raises(TypeError, match="reshape"):
        lfft.detect(np.ones((16, 2, 4, 32)), 0, 3, (1, 2))


def test_cfar_refuses_what_is_not_power():
    with pytest.raises(ValueError, match="dB"):
        lfft.cfar(np.full((9, 30), -3.0))
    with pytest.raises(TypeError, match="real numbers"):
        lfft.cfar(np.ones((9, 30), complex))


@pytest.mark.parametrize("iq", [False, True])
def test_a_spoilt_frame_is_not_an_empty_scene(iq):
    x = np.zeros((3, 16, 64), "f4")
    assert len(lfft.detect(x, iq=iq)) == 0
    x[1, 5, 9] = np.inf
    with pytest.raises(ValueError, match="frame 1 holds"):
        lfft.detect(x, iq=iq)


@pytest.mark.parametrize(
    ("dtype", "scale"), [("c8", 1e-30), ("c8", 1e25), ("c16", 1e-200), ("c16", 1e200)]
)
def test_samples_of_any_size(dtype, scale):
    x = scene([(30.3, 7.2, 20, 0)], along_x(0, 1))
    (expected,) = lfft.detect(x, **AXES, pfa=1e-9)
    x = (x * scale).astype(dtype)
    for samples, iq in (x, False), (x.view(x.real.dtype), True):
        (found,), maps = lfft.detect(samples, **AXES, pfa=1e-9, iq=iq, return_map=True)
        assert np.array_equal(
            maps, lfft.range_doppler(samples, **AXES, iq=iq), equal_nan=True
        )
        assert found["snr_db"] == pytest.approx(expected["snr_db"], abs=0.01)
        level = found["power_db"] - 20 * np.log10(scale)
        assert level == pytest.approx(expected["power_db"], abs=0.01)
