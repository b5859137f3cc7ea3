"""A radar's pipe: each frame's result as it comes, judged like a file."""

import gzip
import os
import signal
import threading
from pathlib import Path

import numpy as np
import pytest
from cubes import AXES, lanes, maps_of, parts, receiver, ti_scene, whole_noise
from files import TI_CONFIG, dca1000_packets, npy_bytes, write
from tool import assert_close, compute, refusal, run

TI = ["--ti-config", "a.cfg"]
RAW = [
    "--format=dca1000-2lane",
    "--swap-iq",
    "--shape=-1,64,6,32",
    "--range-fft",
    *AXES,
]
FRAME_BYTES = 64 * 6 * 32 * 4


@pytest.fixture(autouse=True)
def config(in_empty_folder):
    write("a.cfg", TI_CONFIG.encode())


def moving_target(frames):
    """Frame i has it in range bin 3 + i % 7. Q comes first."""
    cube = np.concatenate([ti_scene(3.2 + i % 7, 9.3, seed=i) for i in range(frames)])
    return cube, lanes(cube.imag + 1j * cube.real, 2)


@pytest.mark.parametrize("options", [TI, RAW])
def test_each_frame_comes_out_before_the_next_goes_in(options):
    _, data = moving_target(3)
    args = [*options, "--frame-axis=0"]
    expected = run("doppler", write("adc.bin", data), *args).stdout.splitlines()
    with receiver("doppler", "-", *args) as (process, next_line):
        for i in range(3):
            process.stdin.write(data[i * FRAME_BYTES : (i + 1) * FRAME_BYTES])
            assert next_line() == expected[i]
    assert process.returncode == 0


def test_an_array_with_i_and_q_gives_its_maps_as_csv():
    cube = whole_noise(3, 4, 2, 8)
    data = npy_bytes(parts(cube).astype("i2"))
    args = [
        "doppler",
        "-",
        *AXES,
        "--iq-axis=4",
        "--range-fft",
        "--frame-axis=0",
        "-o-",
    ]
    with receiver(*args) as (process, next_line):
        process.stdin.write(data[:-512])
        assert next_line().startswith("frame,doppler_bin/range_bin,0,1,")
        for i in range(3):
            rows = np.array([next_line().split(",") for _ in range(4)], float)
            assert rows[:, :2].tolist() == [[i, row] for row in range(-2, 2)]
            assert_close(10 ** (rows[:, 2:] / 10), maps_of(cube)[i], 1e-4)
            process.stdin.write(data[len(data) - 512 + 256 * i :][:256])
    assert process.returncode == 0
    assert "shape needs 768 bytes" in run(*args, stdin=data[:-9], status=1).stderr
    assert "several arrays" in run(*args, stdin=2 * data, status=1).stderr


def test_packets_are_passed_on_as_they_come():
    _, data = moving_target(8)
    sent = dca1000_packets(data)
    sent[2:4] = sent[3], sent[2]
    del sent[50]
    args = [*TI, "--frame-axis=0"]
    from_file = run("doppler", write("adc.bin", b"".join(sent)), *args)
    expected = from_file.stdout.splitlines()
    with receiver("doppler", "-", *args) as (process, next_line):
        process.stdin.write(b"".join(sent[:34]))
        assert next_line() == expected[0]
        process.stdin.write(b"".join(sent[34:]))
        assert [next_line() for _ in range(7)] == expected[1:]
        process.stdin.close()
        assert b"lost 1 of its 271" in process.stderr.read()
    late = b"".join([*sent[:9], *sent[10:], sent[9]])
    compute("doppler", "-", *args, stdin=late, says="lost 2 of its 271")


def test_one_frame_is_shown_before_the_pipe_ends():
    cube, data = moving_target(3)
    with receiver("doppler", "-", *TI, "--frame=1") as (process, next_line):
        process.stdin.write(data[: 2 * FRAME_BYTES])
        assert "at bin 4," in [next_line() for _ in range(5)][-1]
    assert process.returncode == 0
    one = compute("doppler", "-", *TI, "--frame=2", stdin=data)
    assert_close(one, maps_of(cube / 32768)[2])
    assert "has 3, counted" in refusal("doppler", "-", *TI, "--frame=3", stdin=data)


def test_ctrl_c_keeps_the_frames_so_far():
    cube, data = moving_target(80)
    args = ["doppler", "-", *TI, "--frame-axis=0", "-o", "out.npy"]
    with receiver(*args) as (process, _):
        process.stdin.write(data)
        process.send_signal(signal.SIGINT)
        assert b"interrupted" in process.stderr.read()
    maps = np.load("out.npy")
    assert len(maps) > 50 and process.returncode == 0
    assert_close(maps, maps_of(cube[: len(maps)] / 32768))


def test_a_long_pipe_needs_neither_memory_nor_a_scratch_file():
    _, data = moving_target(7)
    environment = {**os.environ, "TMPDIR": "missing"}

    def peak_after(process, blocks):
        for _ in range(blocks):
            process.stdin.write(data)
        status = Path(f"/proc/{process.pid}/status").read_text()
        return int(status.split("VmHWM:")[1].split()[0])

    environment["ASAN_OPTIONS"] = "quarantine_size_mb=1"
    with receiver("doppler", "-", *TI, "-o", "sum.npy", env=environment) as (
        process,
        _,
    ):
        early = peak_after(process, 40)
        assert peak_after(process, 100) - early < 8000
    expected = compute("doppler", write("adc.bin", data), *TI)
    assert_close(np.load("sum.npy"), 140 * expected)


def test_a_late_start_fails_at_the_end_of_a_long_pipe():
    data = 3 * moving_target(35)[1]
    args = ["doppler", "-", *TI, "--frame-axis=0"]
    done = run(*args, stdin=data[19 * 768 :], status=1)
    assert done.stdout.count("\n") == 104 and "starts inside a frame" in done.stderr
    assert "inside a frame" in refusal(*args, "-o", "out.npy", stdin=data[19 * 768 :])


def test_the_order_is_found_from_as_many_frames_as_it_takes():
    cube = np.concatenate([ti_scene(5.2, 9.3, size=0, frames=4), ti_scene(5.2, 9.3)])
    data = lanes(cube.imag + 1j * cube.real, 2)
    args = ["doppler", "-", *TI, "--frame-axis=0"]
    assert_close(compute(*args, stdin=data), maps_of(cube / 32768))
    assert "do not show the order" in refusal(*args, stdin=data[:-FRAME_BYTES])


@pytest.mark.parametrize(
    ("options", "size", "status"),
    [
        ("--shape=3,8,2,16 --frame-axis=0", 768, 0),
        ("--shape=3,8,2,16", 767, 1),
        ("--shape=2,8,2,16", 768, 1),
        ("--shape=3,-1,2,16", 768, 0),
        ("--shape=-1,8,2,16 --frame-axis=2", 768, 0),
        ("--shape=-1,8,2,16 --start=2 --count=5", 700, 0),
        ("--shape=-1,8,2,16", 100, 1),
        ("--shape=-1,8,2,16", 0, 1),
    ],
)
@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_a_pipe_is_judged_like_a_file(options, size, status, pack):
    data = pack(whole_noise(768).astype("c8")[:size].tobytes())
    args = [*AXES, "--format=cf32", *options.split(), "-o"]
    piped = run("doppler", "-", *args, "a.npy", stdin=data, status=status)
    stored = run("doppler", write("x", data), *args, "b.npy", status=status)
    assert piped.stderr.replace("standard input", "x") == stored.stderr
    if status == 0:
        assert_close(np.load("a.npy"), np.load("b.npy"))


def test_maps_for_a_fifo_wait_for_their_count():
    cube, data = moving_target(2)
    os.mkfifo("out.npy")
    reader = threading.Thread(
        target=lambda: write("got.npy", Path("out.npy").read_bytes())
    )
    reader.start()
    run("doppler", "-", *TI, "--frame-axis=0", "-o", "out.npy", stdin=data)
    reader.join()
    assert_close(np.load("got.npy"), maps_of(cube / 32768))
