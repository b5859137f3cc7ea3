"""What the tests of doppler and detect share."""

import contextlib
import select
import subprocess

import numpy as np
from files import noise
from tool import LFFT, range_doppler, run

LIGHT = 299792458
AXES = ["--pulse-axis", 1, "--range-axis", 3]


def maps_of(frames, range_axis=2, **options):
    return np.array(
        [range_doppler(frame, 0, range_axis, True, **options) for frame in frames]
    )


def parts(cube, axis=-1):
    return np.stack([cube.real, cube.imag], axis)


def whole_noise(*shape):
    return np.round(30000 * noise(*shape))


def lanes(cube, count):
    """The bytes of a capture, in which `count` I come before their Q."""
    return parts(cube.reshape(-1, count), 1).astype("<i2").tobytes()


def gaussian(*shape, seed=1):
    return np.random.default_rng(seed).normal(size=(*shape, 2)) @ [1, 1j]


def ti_scene(range_bin, doppler_bin, azimuth=0, size=900, frames=1, seed=1):
    """A mover before TI_CONFIG's line of antennas, as [frame][loop][antenna][sample]."""
    loop, antenna, sample = np.ogrid[:64, :6, :32]
    turns = doppler_bin * (loop + antenna // 3 / 2) / 64 + range_bin * sample / 32
    turns = turns + antenna * np.sin(np.radians(azimuth)) / 2 + 0.37 * seed
    echo = size * np.exp(2j * np.pi * turns)
    return np.round(echo + 30 * gaussian(frames, 64, 6, 32, seed=seed))


@contextlib.contextmanager
def receiver(*args, **kwargs):
    """The tool on an open pipe, and a function that waits for its next line."""

    def next_line():
        line = b""
        while not line.endswith(b"\n"):
            assert select.select([process.stdout], [], [], 60)[0]
            byte = process.stdout.read(1)
            assert byte, process.stderr.read()
            line += byte
        return line.decode().strip()

    with subprocess.Popen(
        ["env", "--default-signal=INT", LFFT, *map(str, args)],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        bufsize=0,
        **kwargs,
    ) as process:
        yield process, next_line
        process.stdin.close()
        process.wait(60)


def heading_and_rows(*args):
    lines = [line.split(",") for line in run(*args, "-o-").stdout.splitlines()]
    rows = np.array(lines[1:], float)
    return lines[0][0], np.array(lines[0][1:], float), rows[:, 0], rows[:, 1:]


def advice(message, words):
    """These options, which the message must name."""
    assert words in message
    return words.split()
