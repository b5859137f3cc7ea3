"""Captures of TI's radars, and the .cfg files that describe them."""

import re
from pathlib import Path

import numpy as np
import pytest
from cubes import (
    AXES,
    LIGHT,
    advice,
    heading_and_rows,
    lanes,
    maps_of,
    parts,
    whole_noise,
)
from files import TI_CONFIG, dca1000_packets, noise, npy_bytes, write
from tool import assert_close, assert_reads, compute, refusal, run

ARGS = ["doppler", "adc.bin", "--ti-config", "a.cfg"]
ORDER = "adcbufCfg -1 0 1 1 1"
CHIRPS = "chirpCfg 0 0 0 0 0 0 0 1\nchirpCfg 1 1 0 0 0 0 0 4\nframeCfg 0 1 64"


def scene(size=900, range_bin=5.2, doppler_bin=9.3, shape=(2, 64, 2, 3, 32)):
    """One mover in noise, as [frame][loop][transmitter][receiver][sample]."""
    frame, loop, _, receiver, sample = np.ogrid[tuple(map(slice, shape))]
    turns = doppler_bin * loop / shape[1] + range_bin * sample / shape[4]
    echo = np.exp(2j * np.pi * (turns + 0.37 * frame + 0.06 * receiver))
    return np.round(size * echo + 5 * noise(*shape))


def words(cube, count=2):
    """With Q first, as TI_CONFIG says."""
    return np.frombuffer(lanes(cube.imag + 1j * cube.real, count), "<i2")


def filled(stream, count=2, filler=-1):
    """After each `count` words come as many from lanes that carry nothing."""
    rows = stream.reshape(-1, count)
    return np.hstack([rows, np.full_like(rows, filler)])


def capture(stream, *changes):
    """Writes it, and TI_CONFIG with each old text changed for the new one."""
    text = TI_CONFIG
    for old, new in changes:
        assert old in text
        text = text.replace(old, new)
    write("a.cfg", text.encode())
    write("adc.bin", stream.tobytes())


def assert_maps(cube, says, *options, full_scale=32768):
    expected = maps_of(cube / full_scale, range_axis=-1)
    assert_close(compute(*ARGS, *options, "--frame-axis", 0), expected)
    assert says in run(*ARGS, *options).stdout


def peak(*args, **kwargs):
    """The range bin and the velocity."""
    found = re.search(r"at bin (\d+),.*: (\S+) m/s", run(*args, **kwargs).stdout)
    return int(found[1]), float(found[2])


def velocity(doppler_bin, chirps):
    carrier = 77e9 + 70e12 * (7e-6 + 20e-6)
    return pytest.approx(doppler_bin * LIGHT / (2 * carrier * chirps * 97e-6), rel=0.01)


@pytest.mark.parametrize("range_bin", [1.3, 5.2, 23.7, 20.4])
@pytest.mark.parametrize(
    ("count", "says"),
    [(1, "pairs (Q, I)"), (2, "two lanes (Q, Q, I, I)"), (4, "four lanes (four Q,")],
)
def test_the_echoes_show_the_order(count, says, range_bin):
    cube = scene(range_bin=range_bin)
    capture(words(cube, count))
    assert_maps(cube, f"Reading {says}")
    piped = run(
        "doppler", "-", *ARGS[2:], "--frame-axis=0", stdin=words(cube, count).data
    )
    assert says in piped.stderr and "as the echoes show" in piped.stderr


@pytest.mark.parametrize("count", [1, 4])
@pytest.mark.parametrize(
    "lines",
    ["testFmkCfg 0 1 0 1", f"testFmkCfg 0 1 0 1\n{ORDER}", "adcbufCfg 0 1 0 1"],
)
def test_interleaved_receivers(lines, count):
    cube = scene()
    by_sample = np.zeros((2, 64, 2, 32, 4), complex)
    by_sample[..., :3] = cube.swapaxes(3, 4)
    for stored in by_sample, by_sample[..., :3]:
        capture(words(stored, count), (ORDER, lines))
        assert_maps(cube, "as the echoes show")


@pytest.mark.parametrize("count", [1, 2])
@pytest.mark.parametrize("lines", ["adcCfg 2 0", "adcCfg 2 3"])
def test_real_samples_paired_or_in_four_slots(lines, count):
    cube = scene().real
    stream = cube.reshape(-1, 2, count).swapaxes(1, 2).astype("<i2").ravel()
    capture(stream, ("adcCfg 2 1", lines))
    assert_maps(cube, "in order" if count == 1 else "that the recorder paired")
    capture(filled(stream, 2 * count), ("adcCfg 2 1", lines))
    assert_maps(cube, "two lanes of four")


@pytest.mark.parametrize("filler", [0, -1])
def test_complex_samples_in_four_slots(filler):
    cube = scene()
    capture(filled(words(cube, 1), 4, filler))
    assert_maps(cube, "two lanes of four")
    capture(filled(words(cube), 2, filler))
    assert_maps(cube, "two lanes of four")
    raw = ["--format=dca1000-2lane", "--swap-iq", "--count", 50]
    assert_reads(cube.ravel()[:50] / 32768, "adc.bin", *raw)
    assert_reads(
        cube.ravel()[:50] / 32768, "-", *raw, stdin=Path("adc.bin").read_bytes()
    )


@pytest.mark.parametrize(
    ("bits", "stated", "mask", "flip", "size", "says"),
    [
        (12, 0, 0x0FFF, 0, 900, "; 12 bits\n"),
        (12, 0, 0xFFFF, 0, 900, "; 12 bits\n"),
        (12, 2, 0x0FFF, 0, 900, "; 12 bits\n"),
        (12, 0, 0x0FFF, 0x800, 100, "12 bits; offset binary"),
        (14, 1, 0x3FFF, 0, 8000, "; 14 bits\n"),
        (14, 1, 0x3FFF, 0x8000, 900, "14 bits; offset binary"),
        (16, 0, 0xFFFF, 0, 3000, "show\n"),
        (16, 2, 0xFFFF, 0, 32000, "show\n"),
        (16, 2, 0xFFFF, 0x8000, 900, "offset binary"),
        (16, 2, 0xFFFF, 0x8000, 30000, "offset binary"),
    ],
)
def test_width_and_sign(bits, stated, mask, flip, size, says):
    cube = scene(size)
    stream = words(cube).view("<u2") & mask ^ flip
    capture(stream, ("adcCfg 2", f"adcCfg {stated}"))
    assert_maps(cube, says, full_scale=2 ** (bits - 1))
    literal = stream.view("<i2").reshape(-1, 2, 2)
    literal = (literal[:, 1] + 1j * literal[:, 0]).reshape(cube.shape)
    assert_maps(literal, "(Q, Q, I, I)\n", "--format=dca1000-2lane", "--bits", 16)


def test_a_named_format_has_its_words_judged_too():
    cube = scene()
    for stream, full_scale in (
        (words(cube) & 0xFFF, 2048),
        (words(cube) ^ -32768, 32768),
    ):
        path = write("adc.bin", stream.astype("<i2"))
        raw = ["--format=dca1000-2lane", "--swap-iq", "--count", 50]
        assert_reads(cube.ravel()[:50] / full_scale, path, *raw)


def test_a_sign_that_the_user_gives_wins():
    cube = scene()
    capture(words(cube, 1) ^ np.int16(-32768))
    assert_maps(cube, "pairs (Q, I), as the echoes show; offset binary", "--unsigned")
    wrapped = parts(cube) - np.copysign(32768, parts(cube) + 0.5)
    assert_maps(cube, "pairs (Q, I); offset binary", "--format=ci16")
    assert_maps(wrapped[..., 0] + 1j * wrapped[..., 1], "pairs (Q, I)", "--signed")


def test_a_clipping_adc_is_not_offset_binary():
    clipped = np.clip(parts(scene(70000)), -32768, 32767)
    cube = clipped[..., 0] + 1j * clipped[..., 1]
    capture(words(cube))
    assert_maps(cube, "show\n")


def test_an_order_that_no_echo_settles_is_asked_for():
    """At this one range, the other order only reverses the velocity."""
    cube = scene(3000, range_bin=24)
    for count, options in (2, "--format dca1000-2lane"), (1, "--format ci16"):
        capture(words(cube, count))
        assert_maps(cube, "Reading", *advice(refusal(*ARGS), options))
    assert_maps(cube, "pairs (Q, I)", "--format=ci16", "--swap-iq")
    said = refusal("spectrum", "adc.bin")
    assert "ci16 if DCA1000EVM_CLI reordered it" in said
    options = ["--format=ci16", *advice(said, "--swap-iq"), "--count", 50]
    assert_reads(cube.ravel()[:50] / 32768, "adc.bin", *options)
    capture(words(cube), (ORDER, ""))
    said = refusal(*ARGS)
    options = advice(said, "--format dca1000-2lane") + advice(said, "--swap-iq")
    assert_maps(cube, "two lanes", *options)
    real = scene(range_bin=1).real
    capture(real.astype("<i2"), (ORDER, ""), ("adcCfg 2 1", "adcCfg 2 0"))
    assert_maps(real, "in order", *advice(refusal(*ARGS), "--format ri16"))


@pytest.mark.parametrize("count", [1, 2])
def test_an_order_is_not_guessed_from_a_faint_echo(count):
    cube = scene(0.005)
    options = "--format ci16" if count == 1 else "--format dca1000-2lane"
    capture(words(cube, count))
    assert_maps(cube, "Reading", *advice(refusal(*ARGS), options))
    stream = cube.real.reshape(-1, 2, 3 - count).swapaxes(1, 2).astype("<i2").ravel()
    capture(stream, ("adcCfg 2 1", "adcCfg 2 0"))
    assert_maps(cube.real, "real samples", *advice(refusal(*ARGS), options))


@pytest.mark.parametrize("start", [19 * 768, 45 * 768, 3 * 1456, 26 * 1456])
def test_a_nameless_part_from_the_middle_of_a_capture(start):
    cube = scene(3000, shape=(5, 64, 2, 3, 32))
    capture(words(cube))
    data = Path("adc.bin").read_bytes()[:-9000]
    args = ["doppler", "-", *ARGS[2:], "--frame-axis", 0]
    said = refusal(*args, "-o", "out.npy", stdin=data[start:])
    assert "starts inside a frame" in said
    options = [*advice(said, "--shape"), "-1,64,6,32", *AXES]
    mixed = compute(*args, *options, stdin=data[start:], says="ignoring its last")
    first = cube.ravel()[start // 4 :][: cube[0].size].reshape(cube[:1].shape)
    assert_close(mixed[:1], maps_of(first / 32768, range_axis=-1))
    whole = compute(*args, stdin=data, says="ignoring its last")
    assert_close(whole, maps_of(cube[:4] / 32768, range_axis=-1))


@pytest.mark.parametrize("size", [3, 900])
@pytest.mark.parametrize("start", [4 * 6, 4 * 28, 9 * 768, 55 * 768, 30 * 768 + 4 * 10])
def test_a_late_start_shows_in_a_faint_mover_or_beside_clutter(size, start):
    shape = (5, 64, 2, 3, 32)
    cube = scene(size, 5.2, 9.8, shape) + scene(10 * size, 20.4, 0, (1, *shape[1:]))
    capture(words(cube))
    data = Path("adc.bin").read_bytes()[:-9000]
    args = ["doppler", "-", *ARGS[2:], "--format=dca1000-2lane", "--bits=16"]
    assert "starts inside a frame" in refusal(*args, stdin=data[start:])
    whole = compute(*args, "--frame-axis=0", stdin=data, says="ignoring its last")
    assert_close(whole, maps_of(cube[:4] / 32768, range_axis=-1))


@pytest.mark.parametrize("start", [0, 30 * 768 + 4 * 10])
def test_an_echo_that_shows_only_in_the_sum_does_not_settle_the_start(start):
    shape = (20, 64, 2, 3, 32)
    args = ["doppler", "-", *ARGS[2:], "--format=dca1000-2lane", "--bits=16"]
    capture(words(scene(0.4, shape=shape)))
    data = Path("adc.bin").read_bytes()[start:-9000]
    assert "starts inside a frame" in refusal(*args, stdin=data)
    compute(*args, "--shape=-1,64,6,32", *AXES, stdin=data, says="ignoring its last")
    data = words(scene(0, shape=shape)).tobytes()[start:-9000]
    compute(*args, stdin=data, says="ignoring its last")


def test_the_summary_names_only_windows_that_were_used():
    for shape, options, says in [
        ((2, 32), "--range-fft", "hann window on range only,"),
        ((32, 4), "--range-fft --window=flattop", "flattop window on pulses only,"),
        ((2, 32), "", "no window,"),
        ((3, 32), "--range-fft", "hann window,"),
        ((2, 32), "--window=rect", "rect window,"),
    ]:
        np.save("x.npy", noise(*shape))
        axes = ["--pulse-axis=0", "--range-axis=1"]
        assert says in run("doppler", "x.npy", *axes, *options.split()).stdout


def test_two_loops_and_a_still_target():
    capture(words(scene(doppler_bin=0, shape=(2, 2, 2, 3, 32))), (" 64 ", " 2 "))
    assert peak(*ARGS) == (5, 0)


def loop_of(*masks, loops):
    lines = [f"chirpCfg {i} {i} 0 0 0 0 0 {mask}" for i, mask in enumerate(masks)]
    return CHIRPS, "\n".join([*lines, f"frameCfg 0 {len(masks) - 1} {loops}"])


def test_repeated_chirps_are_more_loops():
    capture(words(scene(doppler_bin=25)), loop_of(1, 4, 1, 4, loops=32))
    assert peak(*ARGS) == (5, velocity(25, 128))
    stream = words(scene(doppler_bin=-50, shape=(2, 128, 1, 3, 32)))
    for mask in 1, 5:
        capture(stream, loop_of(*[mask] * 4, loops=32))
        assert peak(*ARGS) == (5, velocity(-50, 128))
    assert peak(*ARGS, "--shape=-1,32,12,32", *AXES) == (5, velocity(14, 128))


@pytest.mark.parametrize(
    ("mask", "line"),
    [(5, "bpmCfg -1 1 0 1"), (7, "ddmPhaseShiftAntOrder 0 2"), (15, "")],
)
def test_chirps_with_coded_phases_are_not_repeats(mask, line):
    cube = scene() * np.reshape([1, -1], (2, 1, 1))
    capture(words(cube), loop_of(mask, mask, loops=64), ("sensorStart", line))
    assert_maps(cube, "64 pulses")


def test_uneven_repeats_are_asked_about():
    capture(
        words(scene(doppler_bin=9, shape=(2, 32, 4, 3, 32))),
        loop_of(1, 1, 4, 4, loops=32),
    )
    options = re.search("--shape.*", refusal(*ARGS))[0].split()
    assert peak(*ARGS, *options) == (5, velocity(9, 128))


def test_the_image_band_is_not_range():
    cube = scene() + scene(2000, range_bin=-4)
    capture(words(cube), ("adcCfg 2 1", "adcCfg 2 2"))
    expected = maps_of(cube / 32768, range_axis=-1)[..., :17]
    assert_close(compute(*ARGS, "--frame-axis", 0), expected)
    assert_close(compute(*ARGS), expected.sum(0))


def test_a_later_file_starts_at_its_first_whole_frame():
    cube = scene(3000, shape=(6, 64, 2, 3, 32))
    expected = maps_of(cube / 32768, range_axis=-1)
    capture(words(cube, 1))
    data = Path("adc.bin").read_bytes()
    cuts = [0, 20 * 1456, 110 * 1456, len(data)]
    for i in range(3):
        write(f"a_Raw_{i}.bin", data[cuts[i] : cuts[i + 1]])
    options = [*ARGS[2:], "--frame-axis", 0]
    middle = compute("doppler", "a_Raw_1.bin", *options, says="ignoring its last")
    assert_close(middle, expected[1:3])
    last = ["doppler", "a_Raw_2.bin"]
    assert_close(compute(*last, *options), expected[4:])
    assert "first whole frame" in run(*last, *ARGS[2:]).stdout
    by_hand = ["--format=ci16", "--swap-iq", "--shape=-1,64,6,32", *AXES, "--range-fft"]
    assert_close(compute(*last, *by_hand, "--frame-axis", 0), expected[4:])

    Path("a_Raw_0.bin").unlink()
    assert "put the earlier files beside it, or rename" in refusal(*last, *options)
    Path("a_Raw_2.bin").rename("adc.bin")
    start = int(re.search(r"tail -c \+(\d+)", refusal(*ARGS))[1])
    rest = data[cuts[2] + start - 1 :]
    assert_close(compute("doppler", "-", *options, stdin=rest), expected[4:])
    short = compute("doppler", "-", *options, stdin=data[: cuts[2]], says="ignoring")
    assert_close(short, expected[:3])


def test_a_later_file_with_packet_headers():
    cube = scene(shape=(3, 64, 2, 3, 32))
    capture(words(cube))
    before = 49152 * 91 * 700  # whole frames, whole packets, and more than two files
    packets = [
        (before // 1456 + 1 + i).to_bytes(4, "little")
        + packet[4:8]
        + (before + 1456 * i).to_bytes(6, "little")
        + packet[14:]
        for i, packet in enumerate(dca1000_packets(words(cube).tobytes()))
    ]
    write("adc.bin", b"".join(packets[9:]))
    maps = compute(*ARGS, "--frame-axis", 0, says="leaving out the headers")
    assert_close(maps, maps_of(cube[1:] / 32768, range_axis=-1))


@pytest.mark.parametrize("place", [0, 100])
def test_a_pulse_is_not_a_packet_header(place):
    samples = np.zeros((4096, 2), "<i2")
    samples[place : place + 3, 0] = 2, 500, 500
    assert_reads(samples[:, 0] / 32768 + 0j, write("pulse.cs16", samples))


def test_a_config_gives_an_array_its_units():
    cube = scene(doppler_bin=10).reshape(2, 64, 6, 32)
    capture(words(cube))
    args = ["doppler", "x.npy", *ARGS[2:], *AXES]
    write("x.npy", npy_bytes(parts(cube)))
    assert peak(*args) == (5, velocity(10, 128))
    write("x.npy", npy_bytes(cube[:, :32]))
    rate = re.search(r"--pulse-rate, which is (\S+)", refusal(*args))[1]
    assert peak(*args, "--pulse-rate", rate) == (5, velocity(10, 128))
    chirps = cube.reshape(2, 128, 3, 32)
    write("x.npy", npy_bytes(chirps))
    loops = int(re.search(r"into two, of (\d+) loops", refusal(*args))[1])
    write("x.npy", npy_bytes(chirps.reshape(2, loops, -1, 3, 32)))
    assert peak(*args, "--range-axis=4") == (5, velocity(10, 128))


@pytest.mark.parametrize(
    ("old", "new", "says"),
    [
        ("sensorStart", "lvdsStreamCfg -1 1 1 0", "headers or other data"),
        (
            ORDER,
            "testFmkCfg 0 1 1 1\nsetProfileCfg disable CP_ADC disable",
            "other data",
        ),
        (ORDER, "testFmkCfg 0 1 1 4", "chirp threshold"),
        (ORDER, "adcbufCfg -1 0 1 1 0\nlvdsStreamCfg -1 0 1 0", "chirp threshold"),
    ],
)
def test_a_capture_that_the_user_must_tidy(old, new, says):
    capture(words(scene()), (old, new))
    said = refusal(*ARGS)
    assert says in said
    assert_maps(scene(), "two lanes", *advice(said, "--shape"), "-1,64,6,32", *AXES)


@pytest.mark.parametrize(
    ("old", "new", "says"),
    [
        ("Mode 1", "Mode 3", "line 3: advanced frames"),
        ("frameCfg", "% frameCfg", "no frameCfg line"),
        ("chirpCfg 1 1 0", "chirpCfg 1 1 1", "line 9: the chirps of a frame must all"),
        (
            ORDER,
            "chirpComnCfg 20 0 0 128 4 30 0",
            "line 6: chirpComnCfg is for the xWRL",
        ),
    ],
)
def test_options_stand_in_for_a_config(old, new, says):
    capture(words(scene(doppler_bin=9)), (old, new))
    said = refusal(*ARGS)
    assert says in said and "in place of --ti-config" in said
    options = (
        "--format dca1000-2lane --swap-iq --shape -1,64,6,32 --range-fft --rate 800k"
    )
    options += " --slope 70 --pulse-rate 5155 --carrier 78.9G"
    assert peak(*ARGS[:2], *options.split(), *AXES) == (5, velocity(9, 128))


def test_a_config_places_a_simulated_target():
    """The echo comes from the geometry and TI_CONFIG's timing, and not from the bins."""
    loop, transmitter, _, sample = np.ogrid[:64, :2, :3, :32]
    ramp = 7e-6 + sample / 0.8e6
    distance, speed = 0.62, 4.45
    time = (2 * loop + transmitter - 64) * (40e-6 + 57e-6)
    delay = 2 * (distance + speed * time) / LIGHT
    echo = np.exp(2j * np.pi * (77e9 + 70e12 * ramp) * delay).repeat(3, 2) * 1000
    write("adc.bin", lanes(echo.imag + 1j * echo.real, 2))
    args = ["doppler", "adc.bin", "--ti-config", write("a.cfg", TI_CONFIG.encode())]
    _, ranges, speeds, power = heading_and_rows(*args)
    row, column = divmod(power.argmax(), 32)
    assert ranges[column] == pytest.approx(distance, abs=ranges[1] / 2)
    assert ranges[1] == pytest.approx(LIGHT / (2 * 70e12 * 32 / 0.8e6))
    around = power[row - 1 : row + 2, column]
    between = (around[0] - around[2]) / (2 * (around[0] - 2 * around[1] + around[2]))
    assert speeds[row] + between * speeds[33] == pytest.approx(speed, rel=0.005)
    assert re.search(
        r"Peak: .* 0\.6\d{,3} m; Velocity: 4\.\d{,3} m/s", run(*args).stdout
    )
    write("adc.bin", bytes(64))
    assert "a.cfg describes 12288 values" in refusal(*args)
    write("adc.bin", lanes(echo.imag + 1j * echo.real, 2) + bytes(64))
    compute(*args, says="does not fill the frames of a.cfg evenly")


def test_the_config_says_whether_q_comes_first():
    def maps(data, text, *options):
        config = write("a.cfg", text if isinstance(text, bytes) else text.encode())
        args = [write("adc.bin", data), "--ti-config", config, *options]
        return compute("doppler", *args, "--frame-axis", 0)

    cube = np.round(whole_noise(2, 64, 6, 32) / 9) + scene(5000).reshape(2, 64, 6, 32)
    expected = maps_of(cube / 32768)
    assert_close(maps(lanes(cube, 2), TI_CONFIG, "--swap-iq"), expected)
    i_first = TI_CONFIG.replace("-1 0 1 1 1", "-1 0 0 1 1")
    untidy = i_first.replace(" 57 ", "\t57.0\u00a0").replace("\n", " % \u00b5s\r\n  ")
    for text in (
        untidy.encode("cp1252").replace(b"\xa0", b" "),
        untidy.replace("\n", "").encode("utf-8-sig"),
    ):
        assert_close(maps(lanes(cube, 2), text), expected)
    one = compute("doppler", "adc.bin", "--ti-config", "a.cfg", "--frame", 1)
    assert_close(one, expected[1])
    by_sample = np.zeros((2, 64, 2, 32, 4), complex)
    by_sample[..., :3] = cube.reshape(2, 64, 2, 3, 32).swapaxes(3, 4)
    old_sdk = TI_CONFIG.replace("-1 0 1 1 1", "0 0 0 1")
    assert_close(maps(lanes(by_sample, 4), old_sdk), expected)
    real = TI_CONFIG.replace("adcCfg 2 1", "adcCfg 2 0")
    assert_close(maps(cube.real.astype("<i2"), real), maps_of(cube.real / 32768))


def test_a_bad_config_names_its_line():
    write("adc.bin", bytes(4 * 64 * 6 * 32))
    for old, new, says in [
        ("adcCfg 2", "adcCfg 16", "line 5: the width must be"),
        ("-1 0 1 1 1", "-1 0 2 1 1", "line 6: the format, the swap"),
        (" 57 ", " 57,14 ", "line 7: '57,14' is not a number"),
        (" 0 0 30", "", "line 7: profileCfg needs 14 numbers, and has 11"),
        (" 70 ", " 0 ", "line 7: the frequency, times, slope and rate"),
        (" 32 800", " 0 800", "line 7: the number of samples"),
        ("profileCfg 0", "profileCfg 1", "line 8: the chirp has a profile that no"),
        ("profileCfg 0", "profileCfg 4", "line 7: profiles are numbered"),
        ("chirpCfg 1 1", "chirpCfg 1 512", "line 9: the first and last chirp"),
        ("frameCfg 0 1", "frameCfg 0 2", "line 10: the frame has a chirp that no"),
        (" 64 ", " 0 ", "line 10: the number of loops"),
        ("channelCfg 11", "channelCfg 0", "line 4: the mask of receivers"),
    ]:
        write("a.cfg", TI_CONFIG.replace(old, new).encode())
        assert says in refusal("doppler", "adc.bin", "--ti-config", "a.cfg")
    write("a.csv", TI_CONFIG.encode())
    write("adc.bin", words(scene()))
    assert "never" in refusal("doppler", "adc.bin", "--ti-config=a.csv", "-oa.csv")
    assert Path("a.csv").read_text() == TI_CONFIG


def test_packets_are_put_in_order_and_losses_counted():
    cube = whole_noise(2, 16, 4, 32)
    data = lanes(cube, 2)
    args = ["doppler", "-", "--format=dca1000-2lane", "--shape=-1,16,4,32", *AXES]
    sent = dca1000_packets(data)
    clean = compute(*args, stdin=data)
    whole = compute(*args, stdin=b"".join(sent), says="headers of its 12 DCA1000")
    assert np.array_equal(whole, clean)

    holed = np.frombuffer(data, "u1").copy()
    for lost in (0, 5, 6):
        holed[lost * 1456 : (lost + 1) * 1456] = 0
    write("raw.bin", b"".join(sent[i] for i in (1, 3, 2, 2, 4, 7, 8, 9, 11, 10)))
    power = compute(args[0], "raw.bin", *args[2:], says="lost 3 of its 12")
    assert np.array_equal(power, compute(*args, stdin=holed.tobytes()))

    holed = bytes(2 * 1456) + data[2 * 1456 :]
    power = compute(*args, stdin=b"".join(sent)[1470 + 501 :], says="starts inside a")
    assert np.array_equal(power, compute(*args, stdin=holed))

    as_stream = ["spectrum", "-", "--format=ci16", "-n", 8]
    cut = compute(*as_stream, stdin=b"".join(sent)[:-8], says="inside a DCA1000 packet")
    assert np.array_equal(cut, compute(*as_stream, stdin=data[:-8]))
    damaged = b"".join(sent[:2]) + b"".join(sent[2:])[1:]
    assert "at byte 2940 is damaged" in refusal(*as_stream, stdin=damaged)
    start = compute(*as_stream, stdin=damaged[:2940], says="leaving out the headers")
    assert np.array_equal(start, compute(*as_stream, stdin=data[: 2 * 1456]))
