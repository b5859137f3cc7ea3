"""doppler's frames, I/Q axes and units, and TI's files."""

import re
from pathlib import Path

import numpy as np
import pytest
from files import TI_CONFIG, dca1000_packets, noise, npy_bytes, write, write_sound
from tool import assert_close, compute, range_doppler, refusal, run

LIGHT = 299792458
AXES = ["--pulse-axis", 1, "--range-axis", 3]


def maps_of(frames, **options):
    return np.array([range_doppler(frame, 0, 2, True, **options) for frame in frames])


def parts(cube, axis=-1):
    return np.stack([cube.real, cube.imag], axis)


def whole_noise(*shape):
    return np.round(30000 * noise(*shape))


def lanes(cube, count):
    """The bytes of a capture, in which `count` I come before their Q."""
    return parts(cube.reshape(-1, count), 1).astype("<i2").tobytes()


def heading_and_rows(*args):
    lines = [line.split(",") for line in run(*args, "-o-").stdout.splitlines()]
    rows = np.array(lines[1:], float)
    return lines[0][0], np.array(lines[0][1:], float), rows[:, 0], rows[:, 1:]


@pytest.mark.parametrize(
    ("order", "dtype", "layout"),
    [
        ("C", "<i2", "fpari"),
        ("F", "<i2", "fpari"),
        ("C", ">f8", "pirfa"),
        ("F", "<f4", "irpaf"),
        ("C", ">i2", "aprfi"),
    ],
)
def test_frames_and_iq_on_any_axes(order, dtype, layout):
    cube = whole_noise(3, 6, 4, 10)
    array = np.einsum(f"fpari->{layout}", parts(cube)).astype(dtype, order=order)
    args = ["doppler", write("x.npy", npy_bytes(array)), "--range-fft"]
    for name in ("pulse", "range", "iq", "frame"):
        args += [f"--{name}-axis", layout.index(name[0])]
    assert_close(compute(*args), maps_of(cube))
    swapped = maps_of(cube.imag + 1j * cube.real, remove_mean=True)
    one = compute(*args, "--frame", 2, "--swap-iq", "--remove-mean")
    assert_close(one, swapped[2])
    assert_close(compute(*args[:-2]), maps_of(cube).sum(0))


def test_i_and_q_among_the_channels_of_a_sound_file():
    cube = whole_noise(2, 9, 1, 5)
    write_sound("x.w64", 0x0B, parts(cube).astype("i2").reshape(-1, 4))
    args = ["x.w64", "--shape=2,9,1,5,2", "--iq-axis", 4, *AXES]
    power = compute("doppler", *args, "--start", 1)
    assert_close(power, range_doppler(cube[:, 1:] / 32768, 1, 3))


@pytest.mark.parametrize("layout", ["fpar", "aprf"])
def test_frames_over_several_boxes(layout):
    cube = noise(3, 512, 2, 700).real
    array = np.ascontiguousarray(np.einsum(f"fpar->{layout}", cube))
    args = ["doppler", write("x.npy", npy_bytes(array)), "--range-fft"]
    for name in ("pulse", "range", "frame"):
        args += [f"--{name}-axis", layout.index(name[0])]
    assert_close(compute(*args), maps_of(cube))


def test_units_from_options_and_the_peak_of_each_frame():
    frame, pulse, _, sample = np.ogrid[:2, :16, :1, :32]
    cube = np.exp(2j * np.pi * (-3 * pulse / 16 + (5 + frame) * sample / 32))
    args = ["doppler", write("x.npy", npy_bytes(cube)), *AXES]
    units = ["--rate", "4M", "--pulse-rate", "8k", "--carrier", "60G"]
    fmcw = ["--range-fft", "--slope", 25]
    name, ranges, speeds, _ = heading_and_rows(*args, *units, *fmcw)
    assert name == "velocity_mps/range_m"
    assert ranges == pytest.approx(np.arange(32) * LIGHT * 4e6 / (2 * 25e12 * 32))
    assert speeds == pytest.approx(np.arange(-8, 8) * 500 * LIGHT / 60e9 / 2)
    assert heading_and_rows(*args, *units)[1][1] == pytest.approx(LIGHT / 4e6 / 2)
    lines = run(*args, "--range-fft", "--frame-axis", 0).stdout.replace("-0.0", "0.0")
    assert lines.splitlines() == [
        f"Peak of frame {i}: 0.000 dB at bin {5 + i}; Doppler: bin -3" for i in (0, 1)
    ]


def test_what_the_axes_cannot_be():
    def message(*options, status=1):
        return refusal("doppler", "x.npy", *AXES, *options, status=status)

    array = parts(noise(3, 4, 1, 8))
    write("x.npy", npy_bytes(array))
    compute("doppler", "x.npy", *AXES, says="give --iq-axis 4")
    assert "axis of 2, but that of x.npy has 3" in message("--iq-axis", 0)
    assert "complex samples or --iq-axis" in message("--swap-iq")
    assert "has 3, counted" in message("--frame-axis", 0, "--frame", 3)
    for words, *options in [
        ("--range-axis and --iq-axis name the same", "--iq-axis", -2),
        ("needs --frame-axis", "--frame", 0),
        ("--frame picks one", "--frame-axis", 0, "-o", "maps.png"),
        ("--slope needs --rate", "--slope", 30),
        ("needs --slope", "--rate", "1M", "--range-fft"),
        ("needs --pulse-rate", "--carrier", "77G"),
    ]:
        assert words in message(*options, status=2)
    array[1, 0, 0, 2] = np.nan
    write("x.npy", npy_bytes(array[..., 0] + 1j * array[..., 1]))
    assert "complex already" in message("--iq-axis", 0)
    compute("doppler", "x.npy", *AXES, "--frame-axis", 0, says="spoils 1 of its")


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
    compute(*args, "--carrier", 77, says="--carrier 77G")
    write("adc.bin", bytes(64))
    assert "a.cfg describes 12288 values" in refusal(*args)
    write("adc.bin", bytes(4 * 12288 + 64))
    compute(*args, says="does not fill the frames of a.cfg evenly")


def test_a_config_gives_the_order_of_a_capture():
    def maps(data, text, *options, path="adc.bin", **kwargs):
        config = write("a.cfg", text if isinstance(text, bytes) else text.encode())
        args = [write(path, data), "--ti-config", config, *options]
        return compute("doppler", *args, "--frame-axis", 0, **kwargs)

    cube = whole_noise(2, 64, 6, 32)
    expected = maps_of(cube / 32768)
    assert_close(maps(lanes(cube, 2), TI_CONFIG, "--swap-iq"), expected)
    i_first = TI_CONFIG.replace("-1 0 1 1 1", "-1 0 0 1 1")
    untidy = i_first.replace(" 57 ", "\t57.0\u00a0").replace("\n", " % \u00b5s\r\n  ")
    for text in (untidy.encode("utf-16"), untidy.replace("\n", "").encode("utf-8-sig")):
        assert_close(maps(lanes(cube, 2), text), expected)
    one = compute("doppler", "adc.bin", "--ti-config", "a.cfg", "--frame", 1)
    assert_close(one, expected[1])
    by_sample = np.zeros((2, 64, 2, 32, 4), complex)
    by_sample[..., :3] = cube.reshape(2, 64, 2, 3, 32).swapaxes(3, 4)
    old_sdk = TI_CONFIG.replace("-1 0 1 1 1", "0 0 0 1")
    assert_close(maps(lanes(by_sample, 4), old_sdk), expected)
    real = TI_CONFIG.replace("adcCfg 2 1", "adcCfg 2 0")
    assert_close(maps(cube.real.astype("<i2"), real), maps_of(cube.real / 32768))
    half = cube[:, :32]
    of_array = maps(npy_bytes(half), TI_CONFIG, *AXES, path="x.npy", says="64 loops")
    assert_close(of_array, maps_of(half))


def test_a_bad_config_names_its_line():
    write("adc.bin", bytes(4 * 64 * 6 * 32))
    for old, new, words in [
        ("frameCfg", "% frameCfg", "no frameCfg line"),
        (" 57 ", " 57,14 ", "line 7: '57,14' is not a number"),
        (" 0 0 30", "", "line 7: profileCfg needs 14 numbers, and has 11"),
        (" 70 ", " 0 ", "line 7: the frequency, times, slope and rate"),
        (" 32 800", " 0 800", "line 7: the number of samples"),
        ("profileCfg 0", "profileCfg 1", "line 8: the chirp has a profile that no"),
        ("profileCfg 0", "profileCfg 4", "line 7: profiles are numbered"),
        ("chirpCfg 1 1 0", "chirpCfg 1 1 1", "line 9: the chirps of a frame must all"),
        ("chirpCfg 1 1", "chirpCfg 1 512", "line 9: the first and last chirp"),
        ("frameCfg 0 1", "frameCfg 0 2", "line 10: the frame has a chirp that no"),
        (" 64 ", " 0 ", "line 10: the number of loops"),
        ("channelCfg 11", "channelCfg 0", "line 4: the mask of receivers"),
        ("sensorStart", "lvdsStreamCfg -1 1 1 0", "headers or other data"),
        ("Mode 1", "Mode 3", "line 3: advanced frames"),
    ]:
        write("a.cfg", TI_CONFIG.replace(old, new).encode())
        assert words in refusal("doppler", "adc.bin", "--ti-config", "a.cfg")
    write("a.csv", TI_CONFIG.encode())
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
    assert "header at byte 2940 is damaged" in refusal(*args, stdin=damaged)
