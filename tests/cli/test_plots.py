import base64
import re
import struct
import zlib
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from cubes import advice, heading_and_rows
from files import noise, npy_bytes, write, write_sigmf
from scipy import signal
from tool import assert_close, compute, range_doppler, refusal, run

SVG = "{http://www.w3.org/2000/svg}"
MARKUP = '</text><script>alert("&")</script>=1+1,\x1b[2J\x9b\u202e\n\u00e9'


def decode_png(data):
    """The pixels of an 8-bit RGB or RGBA image, without alpha."""
    width, height, _, colour_type = struct.unpack(">IIBB", data[16:26])
    depth = {2: 3, 6: 4}[colour_type]
    packed, at = b"", 8
    while at < len(data):
        size, name = struct.unpack(">I4s", data[at : at + 8])
        packed += data[at + 8 : at + 8 + size] if name == b"IDAT" else b""
        at += size + 12
    lines = np.frombuffer(zlib.decompress(packed), "u1").reshape(height, -1).astype(int)
    filters, deltas = lines[:, 0], lines[:, 1:].reshape(height, width, depth)
    pixels = np.zeros((height + 1, width + 1, depth), int)
    # A pixel depends only on earlier diagonals, so a whole diagonal can be undone at once.
    for diagonal in range(height + width - 1):
        y = np.arange(max(0, diagonal - width + 1), min(height, diagonal + 1))
        x = diagonal - y
        near = np.array([pixels[y + 1, x], pixels[y, x + 1], pixels[y, x]])
        left, above, corner = near
        paeth = np.choose(abs(left + above - corner - near).argmin(0), near)
        guess = np.choose(
            filters[y, None], [0 * left, left, above, (left + above) // 2, paeth]
        )
        pixels[y + 1, x + 1] = (deltas[y, x] + guess) % 256
    return pixels[1:, 1:, :3]


def lightness(pixels):
    """CIE L*."""
    linear = ((pixels / 255 + 0.055) / 1.055) ** 2.4
    return 116 * np.cbrt(linear @ [0.2126, 0.7152, 0.0722]) - 16


def draw(*args, **kwargs):
    """The texts of an SVG plot with their places, and its pictures."""
    run(*args, "-o", "out.svg", **kwargs)
    root = ElementTree.parse("out.svg").getroot()
    texts = {
        text.text: [
            float(number) for number in re.findall(r"[\d.]+", text.get("transform"))[:2]
        ]
        for text in root.iter(f"{SVG}text")
    }
    links = [
        image.get("{http://www.w3.org/1999/xlink}href")
        for image in root.iter(f"{SVG}image")
    ]
    return texts, [decode_png(base64.b64decode(link.split(",")[1])) for link in links]


def brightest(picture):
    """Its place, as shares of the height and the width."""
    light = lightness(picture)
    return (np.argwhere(light == light.max()).mean(0) + 0.5) / light.shape


def short_burst():
    x = noise(100_000) / 100
    x[25_000:25_064] += np.exp(2j * np.pi * np.arange(64) * 20 / 64)
    return x


def test_spectrogram_shows_a_short_burst_in_its_place():
    path = write_sigmf(
        short_burst(), "cf32_le", [{"frequency": 433.92e6}], sample_rate=1e6
    )
    texts, (picture, bar) = draw("spectrogram", path, "-n", 64)
    assert {"Frequency (MHz)", "Time (ms)", "Power (dBFS)"} <= texts.keys()
    down, across = brightest(picture)
    assert (down, across) == pytest.approx((0.25, 52.5 / 64), abs=0.005)
    x, y = 90 + across * picture.shape[1], 76 + down * picture.shape[0]
    assert np.interp(
        x, [texts["434.2"][0], texts["434.3"][0]], [280, 380]
    ) == pytest.approx(312.5, abs=2)
    assert np.interp(
        y + 4, [texts["20"][1], texts["30"][1]], [20, 30]
    ) == pytest.approx(25, abs=0.5)
    rising = lightness(bar[::-1, 0])
    assert rising == pytest.approx(
        np.linspace(rising[0], rising[-1], len(rising)), abs=4
    )
    assert rising[-1] - rising[0] > 70


def test_zooming_a_spectrogram():
    path = write_sigmf(
        short_burst(), captures=[{"frequency": 868.64e6}], sample_rate=1e6
    )
    zoom = ["--band", "868.9M:869M", "--start", "24ms", "--count", "4ms"]
    texts, (picture, bar) = draw(
        "spectrogram", path, "-n", 64, *zoom, "--db-range=-30:10"
    )
    down, across = brightest(picture)
    x, y = 90 + across * picture.shape[1], 76 + down * picture.shape[0]
    assert x == pytest.approx(
        0.75 * texts["868.95"][0] + 0.25 * texts["868.96"][0], abs=1
    )
    assert y + 4 == pytest.approx(texts["25.0"][1], abs=8)
    assert (texts["10"][1], texts["-30"][1]) == (76 + 4, 76 + 464 + 4)
    # The burst is near 0 dB, and the noise is below the range.
    assert lightness(picture).max() == pytest.approx(lightness(bar[116, 0]), abs=2)
    assert np.array_equal(picture[-1, 0], bar[-1, 0])


def test_a_curve_leaves_the_range_of_levels_that_was_asked_for():
    args = ["spectrum", write("x.cf32", short_burst()), "-n", 64, "--max-hold"]
    texts, _ = draw(*args, "--db-range", "-1.5:0.5dB")
    assert texts["-1.0"][1] == pytest.approx(76 + 0.75 * 464 + 4, abs=0.1)
    assert curve_points()[:, 1].max() > 600
    plot = run(*args, "--db-range", "-3:11").stdout.split("Power (dB)")[1]
    assert plot.count("#") in (3, 4)


def test_retunes_are_marked():
    x = noise(6400) / 100
    x[4000:4064] += np.exp(2j * np.pi * np.arange(64) / 8)
    captures = [
        {"sample_start": 0, "frequency": 433.92e6},
        {"sample_start": 1600, "frequency": 868.95e6},
        {"sample_start": 3200, "frequency": 868.95e6, "global_index": 5000},
        {"sample_start": 4800},
    ]
    args = [write_sigmf(x, captures=captures, sample_rate=1e6), "-n", 64, "--hop", 32]
    texts, _ = draw("spectrogram", *args)
    assert "Offset from the tuned frequency (kHz)" in texts
    names = "433.92 MHz", "868.95 MHz", "an unknown frequency"
    assert [(texts[name][1] - 12 - 76) / 464 for name in names] == [0, 0.25, 0.75]
    summary, plot = run("spectrogram", *args).stdout.split("\n\n")
    assert "125 kHz (869.075 MHz); Time: 5.832 ms" in summary
    assert plot.splitlines()[6].strip() == "> retuned to 868.95 MHz at 1.6 ms"
    assert plot.count("retuned") == 2
    assert "resumed at 5 ms" in plot
    assert "Retuned 2 times: 433.92 MHz, 868.95 MHz at 1.6 ms, an unknown" in summary


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (
            "--rate 48k --center 868.95M --band -3k:3k",
            ["868.949 868.950 868.951", "(MHz)"],
        ),
        ("--rate 20M --center 2.412G", [" 2410 2415 ", "(MHz)"]),
        ("--rate 1 --center 10.368G", [" 0.8 1.0 1.2 ", "(Hz) from 10.367999999 GHz"]),
        ("--rate 1 --center 1e18", [" -0.2 0 0.2 ", "(Hz) from 1000000000 GHz"]),
        ("--rate 1k --start 99s --count 4ms -n 1", ["99.001 +", "Time (s) "]),
        ("--rate 1G --start 99k --count 4 -n 1", ["99.001 +", "Time (\u00b5s) "]),
        (
            "--rate 1M --start 9.9s --count 4 -n 1",
            [" 2 +", "Time (\u00b5s) from 9.9 s"],
        ),
        ("--rate 1e-9", [" -2e-10 0 2e-10 ", "(Hz)\n"]),
        ("--hop 1M", [" 4 +", "Time (million samples)"]),
    ],
)
def test_tick_labels_stay_short_and_apart(options, words):
    with open("x.ci8", "wb") as file:
        file.truncate(20_000_000)
    args = ["-n", 64, "--hop", 99, *options.split()]
    args += [] if "--count" in options or "--hop" in options else ["--count", 999]
    args += ["--hop", 1] if "--start" in options else []
    plot = run("spectrogram", "x.ci8", *args).stdout.split("\n\n")[1]
    assert [word for word in words if word not in re.sub(" +", " ", plot)] == []
    assert all(line[9] in "|+" for line in plot.splitlines()[1:-2])


def test_a_pipe_gives_the_same_picture_as_a_file():
    x = short_burst()
    run("spectrogram", write("x.cf32", x), "-n", 64, "-o", "a.png")
    run(
        "spectrogram",
        "-",
        "--format",
        "cf32",
        "-n",
        64,
        "-o",
        "b.png",
        stdin=x.tobytes(),
    )
    first, second = (decode_png(Path(name).read_bytes()) for name in ("a.png", "b.png"))
    assert first.shape == (600, 1000, 3)
    assert np.array_equal(first[70:], second[70:])
    assert not np.array_equal(first[:70], second[:70])


def test_doppler_rises_up_the_picture():
    cube = np.zeros((16, 3000), "c8")
    cube[:, 750] = np.exp(2j * np.pi * np.arange(16) * 4 / 16)
    path = write("x.npy", npy_bytes(cube))
    texts, (picture, _) = draw("doppler", path, "--pulse-axis", 0, "--range-axis", 1)
    assert {"Range (bin)", "Doppler (bin)"} <= texts.keys()
    assert brightest(picture) == pytest.approx([3.5 / 16, 0.25], abs=0.005)
    assert texts["4"][1] < texts["-4"][1]


def curve_points():
    paths = [path.get("d") for path in ElementTree.parse("out.svg").iter(f"{SVG}path")]
    return np.array(re.findall(r"([\d.]+) ([\d.]+)", max(paths, key=len)), float)


def test_spectrum_curve_peaks_over_its_bin():
    texts, _ = draw("spectrum", write("x.cf32", short_burst()), "-n", 64)
    assert {"Frequency (bin)", "Power (dBFS)"} <= texts.keys()
    points = curve_points()
    assert points[points[:, 1].argmin(), 0] == pytest.approx(texts["20"][0], abs=0.1)


def test_a_long_curve_has_few_points_and_keeps_a_peak_and_a_notch_of_one_bin():
    n = 1 << 16
    bins = 1e-2 * np.exp(1j * np.angle(noise(n)))
    bins[[20000, -10000]] = 1, 1e-4
    path = write("x.cf32", (n * np.fft.ifft(bins)).astype("c8"))
    texts, _ = draw("spectrum", path, "-n", n, "--window", "boxcar")
    points = curve_points()
    assert len(points) <= 4096
    peak, notch = points[points[:, 1].argmin()], points[points[:, 1].argmax()]
    assert peak[0] == pytest.approx(texts["20000"][0], abs=0.1)
    assert notch[0] == pytest.approx(texts["-10000"][0], abs=0.1)
    assert notch[1] + 4 == pytest.approx(texts["-80"][1], abs=1)


@pytest.mark.parametrize("command", ["spectrum", "spectrogram"])
def test_terminal_plot(command):
    lines = run(command, write("x.cf32", short_burst()), "-n", 64).stdout.splitlines()
    assert "at bin +20" in lines[3]
    assert max(map(len, lines)) <= 80
    mark = "#" if command == "spectrum" else "@"
    assert next(line for line in lines[6:] if mark in line)[10 + 52] == mark


@pytest.mark.parametrize("command", ["spectrum", "spectrogram"])
@pytest.mark.parametrize("n", [1, 2])
def test_one_frame_of_silence(command, n):
    path = write("x.ci16", bytes(4 * n))
    assert "Peak: -inf dB" in run(command, path, "-n", n).stdout
    assert "Power (dBFS)" in draw(command, path, "-n", n)[0]


def test_text_from_a_file_stays_text():
    shown = 'rec.sigmf-meta: </text><script>alert("&")</script>=1+1,?[2J????? \u00e9'
    args = ["spectrum", write_sigmf(noise(64), description=MARKUP), "-n", 8]
    assert shown in draw(*args)[0]
    assert run(*args).stdout.splitlines()[0] == shown
    assert re.fullmatch(
        r"frequency_bin,power_db\n[-\d.,\n]+", run(*args, "-o", "-").stdout
    )
    message = refusal("spectrum", write_sigmf(b"", "\x1b]0;x\x07"), "-n", 8)
    assert "'?]0;x?'" in message


def test_a_name_that_is_not_utf8():
    path = write("caf\udce9\x1b.cf32", noise(64))
    assert "caf??.cf32" in draw("spectrum", path, "-n", 8)[0]
    run("spectrum", path, "-n", 8, "-o", "out.png")


@pytest.mark.parametrize("size", [(400, 300), (1500, 900), (1300, 320)])
@pytest.mark.parametrize("command", ["spectrum", "spectrogram"])
def test_any_size_keeps_its_text_and_its_ticks(command, size):
    title = "A title of more words than a narrow picture has room for on one line"
    args = [command, write("x.cf32", short_burst()), "-n", 64, "--title", title]
    args += ["--size", "x".join(map(str, size))]
    run(*args, "-o", "out.png")
    assert struct.unpack(">II", Path("out.png").read_bytes()[16:24]) == size
    texts, pictures = draw(*args)
    assert " ".join(texts).startswith(title) and (title in texts) == (size[0] > 400)
    assert (np.array([*texts.values()]) < size).all()
    if pictures:
        scale = max(1, min(size[0] / 1000, size[1] / 600))
        peak = 90 * scale + brightest(pictures[0])[1] * pictures[0].shape[1]
    else:
        peak = curve_points()[curve_points()[:, 1].argmin(), 0]
        peak *= max(1, min(size[0] / 1000, size[1] / 600))
    assert peak == pytest.approx(texts["20"][0], abs=1)


def test_a_large_picture_resolves_more_bins():
    comb = np.zeros((2, 2048), "c8")
    comb[:, ::2] = 1
    args = [write("x.npy", npy_bytes(comb)), "--pulse-axis=0", "--range-axis=1"]
    _, (picture, _) = draw("doppler", *args, "--size=2400x300", "--db-range=-20:0")
    assert (np.diff(lightness(picture[0])) < -10).sum() == 1024


def test_a_title_stays_text():
    args = ["spectrum", write("x.cf32", noise(64)), "-n", 8, "--title"]
    shown = '</text><script>alert("&")</script>=1+1,?[2J????? \u00e9 %s%n'
    assert shown in draw(*args, f"{MARKUP} %s%n")[0]
    assert run(*args, f"{MARKUP} %s%n").stdout.splitlines()[0] == shown
    word = "\u00e9" * 100
    assert "".join(draw(*args, word, "--size=400x300")[0]).count("\u00e9") >= 50
    assert not any("cf32" in text for text in draw(*args, "")[0])
    assert "at most 200 bytes" in refusal(*args, word + "x", status=2)
    assert "from 400x300" in refusal(*args, "x", "--size=100x100", status=2)
    said = run(*args, "x", "--size=400x300", "-o-").stderr
    assert "--title heads only plots" in said and "--size is only for" in said


def test_a_picture_names_its_unit_and_no_option():
    cube = write("x.npy", npy_bytes(noise(8, 16)))
    args = ["doppler", cube, "--pulse-axis=0", "--range-axis=1"]
    texts, _ = draw(*args)
    assert "Power (dB of the array's values)" in texts
    assert "--" not in "".join(texts) and "see --remove-mean" in run(*args).stdout
    args = ["spectrum", write("x.cf32", noise(640)), "--rate=1M", "--band=-50:50kHz"]
    texts, _ = draw(*args, "--density")
    assert "Power (dBFS/Hz)" in texts and "--" not in "".join(texts)


@pytest.mark.parametrize("is_real", [False, True])
def test_power_in_a_hertz(is_real):
    x = noise(4096).real if is_real else noise(4096)
    args = ["spectrum", write("x.npy", npy_bytes(x)), "-n", 64, "--density"]
    args += [*advice(refusal(*args), "--rate"), 8000]
    _, power = signal.welch(x, 8000, nperseg=64, detrend=False, return_onesided=is_real)
    assert_close(compute(*args), power if is_real else np.fft.fftshift(power))
    assert_close(compute("spectrogram", *args[1:]).mean(0), compute(*args))
    assert run(*args, "-o-").stdout.startswith("frequency_hz,power_db_per_hz\n")
    assert " dB/Hz at bin" in run(*args).stdout


def test_a_crop_in_range():
    cube = noise(2, 8, 64)
    args = ["doppler", write("x.npy", npy_bytes(cube)), "--pulse-axis=1"]
    args += ["--range-axis=2"]
    maps = np.array([range_doppler(frame, 0, 1) for frame in cube])
    assert_close(compute(*args, "--range=10:20"), maps.sum(0)[:, 10:21])
    assert_close(compute(*args, "--range=60:99", "--frame-axis=0"), maps[..., 60:])
    said = refusal(*args, "--range=15:30m", status=2)
    args += [*advice(said, "--rate"), 299792458 / 3]
    for span in "15:30", "15:30m", "1500cm:0.03km":
        ranges = heading_and_rows(*args, "--range", span)[1]
        assert ranges == pytest.approx(1.5 * np.arange(10, 21))
    assert {"16", "30", "Range (m)"} <= draw(*args, "--range=15:30")[0].keys()
    assert "reach 94.5 m, and are 1.5 m apart" in refusal(*args, "--range=1:2km")
    for span in "5", "9:3", "3m:9", "-1:3", "1:2ft":
        assert "two ranges" in refusal(*args, f"--range={span}", status=2)
