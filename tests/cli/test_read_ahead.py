"""Long recordings, which are mapped or read by a thread: the same bits, and errors as ever."""

import os
import subprocess
from pathlib import Path

import numpy as np
import pytest
from files import chunk, format_chunk, noise, npy_bytes, riff, write, write_sigmf
from tool import LFFT, assert_close, averaged, compute, frames, run

# More than the ring and two windows. The long hop keeps the work small, and is prime so that some
# frames straddle blocks.
X = noise(2_400_001)
DATA = X.tobytes()
ROWS = ["-n", 64, "--hop", 101, "--average", 50, "--start", 3]


@pytest.fixture(name="expected", scope="module")
def rows_from_scipy():
    return averaged(frames(X[3:], 64, 101), 50)


def test_every_route_gives_the_same_bits(expected):
    mapped = compute("spectrogram", write("x.cf32", DATA), *ROWS)
    assert_close(mapped, expected)

    def check(*args, **kwargs):
        assert np.array_equal(compute("spectrogram", *args, *ROWS, **kwargs), mapped)

    check("-", "--format", "cf32", stdin=DATA)
    check("-", "--format=cf32", stdin=DATA, env={**os.environ, "OMP_NUM_THREADS": "1"})
    check(write("x.cf32", X.astype(">c8")), "--format", "cf32_be")
    check(write("x.npy", npy_bytes(np.stack([X * 0, X]))), "--axis=1", "--channel=1")
    for header in (0, 1, 8):
        captures = [{"header_bytes": header}, {"sample_start": 999}]
        check(write_sigmf(bytes(header) + DATA, "cf32_le", captures))
    captures = [{}, {"sample_start": 999, "header_bytes": 8}]
    check(write_sigmf(DATA[:7992] + b"8 bytes!" + DATA[7992:], "cf32_le", captures))
    halves = chunk(b"data", DATA[:8000]), chunk(b"data", DATA[8000:])
    check(write("x.wav", riff(format_chunk(2, 32, 3), *halves)), says="I and Q")


def start(source, *args, **kwargs):
    command = [LFFT, "spectrogram", source, *map(str, args), "-o", "-"]
    return subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, bufsize=0, **kwargs
    )


@pytest.mark.parametrize(
    ("datatype", "lost", "cause"),
    [
        ("cf32", 2**25, "cannot read x: it was cut short"),
        ("cf32", 8, "cannot read x: it was cut short"),
        ("cf32_be", 2**20, "x ended before"),
    ],
)
def test_a_file_that_is_cut_while_it_is_read(datatype, lost, cause):
    size = 2**25 + 8 * 64
    os.truncate(write("x", b""), size)
    with start("x", "--format", datatype, "-n", 64, "--hop", 512) as process:
        # The tool now waits for us to take its rows.
        assert len(process.stdout.read(1)) == 1
        os.truncate("x", size - lost)
        _, errors = process.communicate(timeout=60)
    assert process.returncode == 1
    assert errors.decode().count(cause) == 1


def test_a_pipe_is_read_while_the_output_waits_but_not_without_limit():
    with start("-", "--format", "cf32", "-n", 1024, stdin=subprocess.PIPE) as process:
        process.stdin.write(DATA[: 2**23])
        os.set_blocking(process.stdin.fileno(), False)
        taken = sum(process.stdin.write(DATA[: 2**20]) or 0 for _ in range(2000))
        process.kill()
    assert taken <= 2**24


def test_a_failed_write_does_not_wait_for_a_quiet_pipe():
    command = [LFFT, "spectrogram", "-", "--format", "cf32", "-n", "16", "-o", "o.npy"]
    with subprocess.Popen(
        ["prlimit", "--fsize=1000", *command], stdin=subprocess.PIPE, bufsize=0
    ) as process:
        process.stdin.write(DATA[:8000])
        assert process.wait(60) == 1
    assert os.listdir() == []


def test_nothing_is_taken_from_a_pipe_past_count():
    script = (
        '"$0" spectrum - --format cf32 -n 64 --hop 64 --count 320k -o o.npy; cat >rest'
    )
    run(stdin=DATA[: 2**22], program=["sh", "-c", script, LFFT])
    assert Path("rest").read_bytes() == DATA[8 * 320_000 : 2**22]
