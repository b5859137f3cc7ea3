"""detect, on scenes whose ranges, speeds and angles are known; and pulse compression."""

import io
import re
from pathlib import Path

import numpy as np
import pytest
from cubes import (
    AXES,
    LIGHT,
    advice,
    gaussian,
    heading_and_rows,
    lanes,
    parts,
    receiver,
    ti_scene,
)
from files import TI_CONFIG, npy_bytes, write, write_sigmf
from test_plots import decode_png, draw
from tool import assert_close, compute, range_doppler, refusal, run

CUBE = ["detect", "x.npy", *AXES, "--range-fft", "--pfa=1e-9"]
NAMED = [*CUBE, "--frame-axis=0", "--antenna-axis=2"]
TI = ["detect", "adc.bin", "--ti-config", "a.cfg", "--pfa=1e-9"]
BINS = "frame,range_bin,doppler_bin,snr_db"
TI_METRES = LIGHT * 8e5 / (2 * 70e12 * 32)
TI_SPEED = LIGHT / (77e9 + 70e12 * 27e-6) / (2 * 128 * 97e-6)


def table(*args, **kwargs):
    text = run(*args, **kwargs).stdout
    return np.genfromtxt(io.StringIO(text), delimiter=",", names=True, ndmin=1)


def save(cube):
    write("x.npy", npy_bytes(cube))


def assert_targets(found, *targets):
    """Each is its frame, range bin, Doppler bin and azimuth."""
    names = "frame", "range_bin", "doppler_bin", "azimuth_deg"
    assert len(found) == len(targets)
    for name, truth, slack in zip(names, np.transpose(targets), (0, 0.1, 0.1, 1)):
        assert found[name] == pytest.approx(truth, abs=slack)


def two_frames():
    """With their targets, which move fast enough to bend their angles."""
    cube = [ti_scene(5.2, 25.3, 20, size=30), ti_scene(12.4, -19.6, -35, 30, seed=2)]
    return np.concatenate(cube), [(0, 5.2, 25.3, 20), (1, 12.4, -19.6, -35)]


def capture(cube, *changes, count=2):
    text = TI_CONFIG
    for old, new in changes:
        assert old in text
        text = text.replace(old, new)
    write("a.cfg", text.encode())
    write("adc.bin", lanes(cube.imag + 1j * cube.real, count))


def test_only_known_columns_and_a_header_without_detections():
    save(gaussian(1, 64, 4, 32))
    units = ["--rate=1M", "--slope=50"]
    for options, columns in [
        ([], ""),
        (["--pulse-rate=5k"], ""),
        (["--positions=line"], ",azimuth_deg"),
        (units, ",range_m"),
        (["--pulse-rate=5k", "--carrier=77G"], ",velocity_m_s"),
        ([*units, "--positions=line"], ",azimuth_deg,range_m,x_m,y_m"),
        (
            [*units, "--positions=0,1,0:1,1:1"],
            ",azimuth_deg,elevation_deg,range_m,x_m,y_m,z_m",
        ),
    ]:
        assert run(*NAMED, *options).stdout == f"{BINS}{columns}\n"
    run(*NAMED, "-o", "out.csv")
    assert Path("out.csv").read_text() == f"{BINS}\n"


def test_a_point_in_space():
    x, z = np.array([0, 1, 2, 3, 1.5, 2.5, 3.5, 4.5]), np.repeat([0, 1], 4)
    azimuth, elevation = np.radians([-25, 15])
    loop, antenna, sample = np.ogrid[:32, :8, :64]
    turns = (x * np.sin(azimuth) * np.cos(elevation) + z * np.sin(elevation))[
        antenna
    ] / 2
    turns = turns + 11.3 * (loop + antenna // 4 / 2) / 32 + 20.25 * sample / 64
    save((np.exp(2j * np.pi * turns) + gaussian(32, 8, 64) / 2)[None])
    options = ["--positions", ", ".join(map("{}:{}".format, x, z)), "--transmitters=2"]
    options += ["--rate=4M", "--slope=25", "--pulse-rate=8k", "--carrier=60G"]
    (found,) = table(*NAMED, *options)
    assert [found["azimuth_deg"], found["elevation_deg"]] == pytest.approx(
        [-25, 15], abs=1
    )
    distance = 20.25 * LIGHT * 4e6 / (2 * 25e12 * 64)
    assert found["range_m"] == pytest.approx(distance, rel=0.003)
    assert found["velocity_m_s"] == pytest.approx(11.3 * 250 * LIGHT / 120e9, rel=0.005)
    flat = np.cos(elevation) * np.array([np.sin(azimuth), np.cos(azimuth)])
    place = distance * np.array([*flat, np.sin(elevation)])
    assert [found[name] for name in ("x_m", "y_m", "z_m")] == pytest.approx(
        place, abs=0.15
    )
    assert found["snr_db"] == pytest.approx(10 * np.log10(32 * 64 / 2.25 / 0.5), abs=2)


@pytest.mark.parametrize("method", ["ca", "go", "so", "os"])
def test_noise_keeps_the_rate_whichever_axes_are_named(method):
    save(gaussian(20, 64, 6, 64).astype("c8"))
    args = [*CUBE[:-1], "--pfa=0.005", "--window=rect", "--cfar", method]
    found = table(*args, "--frame-axis=0")
    assert len(found) == pytest.approx(0.005 * 20 * 64 * 64, rel=0.2)
    assert np.array_equal(table(*args, "--antenna-axis=2"), found)


def test_guard_and_training_cells():
    cube = gaussian(1, 32, 2, 64)
    cube[..., 30] += 3
    cube[..., 33] += 40
    save(cube)
    args = ["detect", "x.npy", *AXES, "--pfa=1e-9"]
    assert table(*args)["range_bin"].round().tolist() == [33]
    for options in ["--guard=3:2"], ["--guard=0:1", "--train=2:6"], ["--cfar=os"]:
        assert table(*args, *options)["range_bin"].round().tolist() == [30, 33]


@pytest.mark.parametrize(
    ("layout", "order"), [("fptri", "C"), ("ritpf", "C"), ("fptir", "F")]
)
def test_antennas_on_two_axes_of_any_layout(layout, order):
    cube, targets = two_frames()
    array = np.einsum(f"fptri->{layout}", cube.reshape(2, 64, 2, 3, 32))
    save(np.array(array, order=order))
    f, p, t, r, i = map(layout.index, "fptri")
    args = ["detect", "x.npy", f"--pulse-axis={p}", f"--range-axis={i}", *CUBE[-2:]]
    args += ["--positions=line"]
    said = refusal(*args)
    args += [*advice(said, "--frame-axis"), f]
    args += [*advice(refusal(*args), "--antenna-axis"), f"{t},{r}"]
    assert_targets(table(*args, *advice(refusal(*args), "--transmitters"), 2), *targets)


def test_unnamed_axes_are_settled_or_asked_about():
    cube, targets = two_frames()
    array = ["--positions=line", "--transmitters=2"]
    save(cube[:1])
    assert "axis 2 as antennas" in run(*CUBE).stderr
    assert_targets(table(*CUBE, *array), targets[0])
    save(cube)
    assert "give --frame-axis and --antenna-axis" in refusal(*CUBE)
    assert_targets(table(*NAMED, *array, "--frame=1"), targets[1])
    save(parts(cube.swapaxes(0, 1)))
    args = [*CUBE, "--pulse-axis=0", "--antenna-axis=2", *array]
    args += advice(refusal(*args), "--iq-axis 4")
    assert "axis 1 as frames" in run(*args).stderr
    assert_targets(table(*args), *targets)
    raw = [write("x.cf32", cube.astype("c8")), *CUBE[2:], "--shape=-1,64,6,32"]
    assert_targets(table("detect", *raw, *array), *targets)


def test_antennas_and_options_that_do_not_fit():
    cube, targets = two_frames()
    save(cube)
    said = refusal(*NAMED, "--positions=0,1,2", "--transmitters=2")
    assert "lists 3, but x.npy has 6 antennas: give one for each" in said
    assert_targets(
        table(*NAMED, "--positions=0,1,2,3,4,5", "--transmitters=2"), *targets
    )
    assert "cannot share the 6 antennas" in refusal(*NAMED, "--transmitters=4")
    said = refusal(*NAMED, "--guard=40:40")
    assert len(table(*NAMED, *advice(said, "--guard"), "3:3")) == 2
    assert "--positions, for 6 antennas" in refusal(*NAMED, "--positions=0,1,2,3,4,999")
    assert "same axis" in refusal(*NAMED, "--antenna-axis=1", status=2)
    for option in [
        "--positions=0,,1",
        "--positions=0:1:2",
        "--pfa=0",
        "--cfar=x",
        "--guard=2",
        "--train=-1:2",
        "--antenna-axis=1,",
    ]:
        assert f"{option.split('=')[0]} needs" in refusal(*NAMED, option, status=2)
    said = refusal(*NAMED, "-o", "out.npy", status=2)
    assert compute(*advice(said, "doppler"), *NAMED[1:7]).shape == (64, 32)
    with open("x.cf32", "wb") as file:
        file.truncate(8 << 27)
    args = ["detect", "x.cf32", *AXES, "--shape=1,2048,64,1024"]
    assert run(*args, *advice(refusal(*args), "--count"), 16).stdout == f"{BINS}\n"


def test_silent_antennas_are_left_out():
    cube, targets = two_frames()
    array = ["--positions=line", "--transmitters=2"]
    cube[:, :, [1, 4]] = 0
    save(cube)
    assert "the 4 of 6 antennas that are not silent" in run(*NAMED).stderr
    assert_targets(table(*NAMED, *array), *targets)
    cube[:, :, 5] = 0
    save(cube)
    assert "drop --positions, or save" in refusal(*NAMED, *array)
    found = table(*NAMED)
    save(cube[:, :, [0, 2, 3]])
    assert np.array_equal(table(*NAMED), found)


def test_numbers_of_any_size_and_a_nan():
    cube, _ = two_frames()
    save(cube)
    expected = table(*NAMED)["snr_db"]
    for scale in 1e-30, 1e30:
        save(cube * scale)
        assert table(*NAMED)["snr_db"] == pytest.approx(expected, abs=0.02)
    cube[0, 3, 2, 1] = np.nan
    save(cube)
    assert "spoils 32 of its range bins" in run(*NAMED).stderr
    assert table(*NAMED)["frame"].tolist() == [1]


def test_a_config_gives_all_but_the_positions():
    cube, targets = two_frames()
    capture(cube)
    assert run(*TI).stdout.startswith(f"{BINS},range_m,velocity_m_s\n")
    found = table(*TI, "--positions=line")
    assert_targets(found, *targets)
    assert found["range_m"] == pytest.approx(found["range_bin"] * TI_METRES, abs=1e-3)
    assert found["velocity_m_s"] == pytest.approx(
        found["doppler_bin"] * TI_SPEED, abs=1e-3
    )
    bent = table(*TI, "--positions=line", "--transmitters=1")
    assert abs(bent["azimuth_deg"] - found["azimuth_deg"]).min() > 3
    array = ["detect", "x.npy", *TI[2:], *AXES, "--positions=line"]
    save(cube)
    assert_targets(table(*array), *targets)
    save(cube[:, :, :4])
    said = refusal(*array, "--antenna-axis=2")
    assert (
        len(table(*array, "--antenna-axis=2", *advice(said, "--transmitters"), 1)) == 2
    )


@pytest.mark.parametrize("count", [1, 4])
@pytest.mark.parametrize("idle", [None, 0, 2, 3])
def test_interleaved_receivers_and_idle_lanes(idle, count):
    cube, targets = two_frames()
    stored = cube.reshape(2, 64, 2, 3, 32).swapaxes(3, 4)
    stored = stored if idle is None else np.insert(stored, idle, 0, axis=4)
    capture(stored, ("-1 0 1 1 1", "-1 0 1 0 1"), count=count)
    assert_targets(table(*TI, "--positions=line"), *targets)
    if idle is not None:
        write("a.cfg", Path("a.cfg").read_bytes().replace(b"Cfg 11", b"Cfg 3"))
        assert "correct its channelCfg" in refusal(*TI)


def test_repeated_chirps_and_the_image_band():
    cube, targets = two_frames()
    repeats = "chirpCfg 2 2 0 0 0 0 0 1\nchirpCfg 3 3 0 0 0 0 0 4\nframeCfg 0 3 32"
    capture(
        cube + ti_scene(-6, 4, size=30),
        ("frameCfg 0 1 64", repeats),
        ("adcCfg 2 1", "adcCfg 2 2"),
    )
    found = table(*TI, "--positions=line")
    assert_targets(found, *targets)
    assert found["velocity_m_s"] == pytest.approx(
        found["doppler_bin"] * TI_SPEED, abs=1e-3
    )


@pytest.mark.parametrize(
    "change",
    [("sensorStart", "bpmCfg -1 1 0 1"), ("1 1 0 0 0 0 0 4", "1 1 0 0 0 50 0 4")],
)
def test_transmitters_that_do_not_take_even_turns(change):
    cube, targets = two_frames()
    capture(cube, change)
    said = refusal(*TI, "--positions=line")
    assert "drop --positions" in said and len(table(*TI)) == 2
    options = [*advice(said, "--transmitters"), 2, "--positions=line"]
    assert_targets(table(*TI, *options), *targets)


def test_a_pipe_gives_each_frame_as_it_comes():
    capture(np.concatenate([ti_scene(3.2 + i, 9.3, size=30, seed=i) for i in range(3)]))
    data = Path("adc.bin").read_bytes()
    heading, *expected = run(*TI).stdout.splitlines()
    with receiver("detect", "-", *TI[2:]) as (process, next_line):
        process.stdin.write(data[: len(data) // 3])
        assert next_line() == heading
        for i in range(3):
            assert next_line() == expected[i]
            process.stdin.write(data[(i + 1) * len(data) // 3 :][: len(data) // 3])
    assert process.returncode == 0


def test_frames_over_several_boxes():
    cube, _ = two_frames()
    save(np.tile(cube.astype("c8"), (45, 1, 1, 1)))
    found = table(*NAMED)
    assert found["frame"].tolist() == list(range(90))
    assert np.array_equal(found["snr_db"], np.tile(found["snr_db"][:2], 45))
    piped = table("detect", "-", *NAMED[2:], stdin=Path("x.npy").read_bytes())
    assert np.array_equal(piped, found)


def test_a_picture_has_a_ring_around_each_detection():
    save(two_frames()[0])
    assert table(*NAMED, "--range=8:31")["frame"].tolist() == [1]
    texts, _ = draw(*NAMED)
    assert any(
        re.match("2 detections by cell averaging.* in 2 frames", t) for t in texts
    )
    run(*NAMED, "--range=2:21", "-o", "out.png")
    plot = decode_png(Path("out.png").read_bytes())[76:540, 90:880]
    y, x = np.nonzero(plot.min(2) > 220)
    for ring, row, column in (y < 232, 25, 5), (y > 232, -20, 12):
        middle = (31.5 - row) / 64 * 464, (column - 1.5) / 20 * 790
        assert np.hypot(y[ring] - middle[0], x[ring] - middle[1]) == pytest.approx(
            6, abs=1.5
        )
        assert ring.sum() > 10


def pulsed(pulse):
    """An echo that starts at sample 37, in Doppler bin 5, from 30 degrees."""
    cube = gaussian(1, 16, 2, 100) / 4
    phases = np.exp(2j * np.pi * (5 * np.arange(16)[:, None] / 16 + [0, 0.25]))
    cube[..., 37 : 37 + len(pulse)] += phases[..., None] * pulse
    save(cube)
    return cube


def test_pulse_compression():
    pulse = np.exp(1j * np.pi * (np.arange(24) - 12) ** 2 / 24).astype("c8")
    cube = pulsed(pulse)
    bins = np.fft.ifft(np.fft.fft(cube, 128) * np.fft.fft(pulse, 128).conj())[..., :100]
    expected = range_doppler(bins, 1, 3)
    np.savez("p.npz", sent=pulse, other=pulse[::-1])
    args = ["x.npy", *AXES, "--rate=1M", "--pulse"]
    named = [*advice(refusal("doppler", *args, "p.npz"), "--pulse-variable"), "sent"]
    for path in (
        [write("p.npy", npy_bytes(pulse))],
        [write("p.cf32", pulse)],
        ["p.npz", *named],
        [write_sigmf(pulse, sample_rate=1e6)],
    ):
        assert_close(compute("doppler", *args, *path), expected)
    assert heading_and_rows("doppler", *args, "p.npy")[1][1] == pytest.approx(
        LIGHT / 2e6
    )
    found = table("detect", *args, "p.npy", "--positions=line", "--pfa=1e-9")
    assert_targets(found[found["snr_db"] > 20], (0, 37, 5, 30))  # and not its sidelobes
    assert "resample the pulse" in refusal(
        "doppler", *args, write_sigmf(pulse, sample_rate=2e6)
    )
    assert "never" in refusal("doppler", *args, "p.npy", "-o", "p.npy")
    assert "Power (dB after compression)" in draw("doppler", *args, "p.npy")[0]
    write("p.npy", npy_bytes(pulse * 1e30))
    assert_close(compute("doppler", *args, "p.npy"), expected * 1e60)


def test_a_code_as_text_and_pulses_that_will_not_do():
    barker = [1, 1, 1, 1, 1, -1, -1, 1, 1, -1, 1, -1, 1]
    pulsed(np.array(barker))
    args = ["detect", "x.npy", *AXES, "--positions=line", "--pfa=1e-9", "--pulse"]
    assert_targets(table(*args, write("p.txt", str(barker).encode())), (0, 37, 5, 30))
    assert "drop it or --range-fft" in refusal(*args, "p.txt", "--range-fft", status=2)
    assert "--rate alone" in refusal(*args, "p.txt", "--rate=1M", "--slope=3", status=2)
    assert "needs --pulse" in refusal(*args[:-1], "--pulse-variable=a", status=2)
    for pulse, says in [
        (np.ones((4, 2)), "one signal"),
        (np.ones(101), "no longer than the 100 samples"),
        (np.array([1, np.nan]), "at sample 1"),
        (np.zeros(4), "nothing but zeros"),
    ]:
        assert says in refusal(*args, write("p.npy", npy_bytes(pulse)))
