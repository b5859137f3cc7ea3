"""CSV, and the promises about output files, pipes and progress."""

import os
import pty
import resource
import select
import signal
import subprocess
import time
from pathlib import Path

import numpy as np
import pytest
from files import noise, npy_bytes, write, write_sigmf
from tool import LFFT, assert_close, averaged, compute, frames, refusal, run

X = noise(4000)
FORMS = ["npy", "csv", "png", "svg"]


def read_csv(text):
    heading, *lines = text.splitlines()
    return heading.split(","), np.loadtxt(lines, delimiter=",", ndmin=2)


def start_receiver(output, **kwargs):
    command = [LFFT, "spectrogram", "-", "--format", "cf32", "-n", "16", "-o", output]
    process = subprocess.Popen(command, stdin=subprocess.PIPE, bufsize=0, **kwargs)
    process.stdin.write(X.tobytes())
    return process


def wait_for_rows(rows):
    deadline = time.monotonic() + 60
    while not any(
        path.stat().st_size > rows * 16 * 4 for path in Path().glob(".lfft-part-*")
    ):
        assert time.monotonic() < deadline
        time.sleep(0.01)


def test_spectrum_csv():
    run("spectrum", write("x.cf32", X), "-n", 15, "--rate", "3k", "-o", "out.CSV")
    heading, table = read_csv(Path("out.CSV").read_text())
    assert heading == ["frequency_hz", "power_db"]
    assert table[:, 0] == pytest.approx(np.fft.fftshift(np.fft.fftfreq(15, 1 / 3000)))
    assert table[:, 1] == pytest.approx(10 * np.log10(frames(X, 15).mean(0)), abs=1e-3)


def test_spectrogram_csv_gives_the_middle_of_each_row():
    captures = [{"sample_start": 0}, {"sample_start": 50, "global_index": 70}]
    path = write_sigmf(X[:74], "cf32_le", captures, sample_rate=2)
    heading, table = read_csv(
        run("spectrogram", path, "-n4", "--hop=8", "--average=4", "-o-").stdout
    )
    assert heading == ["time_s/frequency_hz", "-1", "-0.5", "0", "0.5"]
    assert table[:, 0].tolist() == [14 / 2, 38 / 2, 60 / 2]
    rows = np.concatenate(
        [averaged(frames(part, 4, 8), 4) for part in (X[:50], X[50:74])]
    )
    assert_close(10 ** (table[:, 1:] / 10), rows, 1e-4)


def test_doppler_csv_wider_than_a_batch():
    args = [
        "doppler",
        write("x.npy", npy_bytes(noise(2, 40000))),
        "--pulse-axis=0",
        "--range-axis=1",
    ]
    heading, table = read_csv(run(*args, "-o", "-").stdout)
    assert heading == ["doppler_bin/range_bin", *map(str, range(40000))]
    assert table[:, 0].tolist() == [-1, 0]
    assert_close(10 ** (table[:, 1:] / 10), compute(*args), 1e-4)


@pytest.mark.parametrize(
    "args",
    [
        *[
            [command, "x.npy", "-n", 512, f"-oout.{form}"]
            for form in FORMS
            for command in ("spectrum", "spectrogram")
        ],
        ["transform", "x.npy", "-oout.npy"],
    ],
)
def test_a_failed_write_leaves_the_old_file(args):
    def limit_file_size():
        resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))

    write("x.npy", npy_bytes(X))
    old = Path(write(args[-1][2:], b"old"))
    assert f"cannot write {old}: File too large" in refusal(
        *args, preexec_fn=limit_file_size
    )
    assert old.read_bytes() == b"old"


def test_full_disk():
    args = [LFFT, "spectrum", write("x.cf32", X), "-n", "16"]
    for output in ([], ["-o", "-"]):
        with open("/dev/full", "wb") as full:
            done = subprocess.run(
                [*args, *output], stdout=full, stderr=subprocess.PIPE, check=False
            )
        assert done.returncode == 1
        assert b"No space left on device" in done.stderr


def test_a_fifo_is_written_and_not_replaced():
    os.mkfifo("out.csv")
    reader = os.open("out.csv", os.O_RDONLY | os.O_NONBLOCK)
    run("spectrum", write("x.cf32", X), "-n", 16, "-o", "out.csv")
    assert os.read(reader, 99).startswith(b"frequency_bin,power_db\n-8,")
    os.close(reader)


def test_replacing_keeps_links_and_permissions():
    Path(write("real.npy", b"old")).chmod(0o640)
    os.symlink("real.npy", "out.npy")
    assert compute("spectrum", write("x.cf32", X), "-n", 16).shape == (16,)
    assert Path("out.npy").is_symlink()
    assert Path("real.npy").stat().st_mode & 0o777 == 0o640
    assert "No such file" in refusal(
        "spectrum", "x.cf32", "-n", 16, "-o", "absent/out.npy"
    )


@pytest.mark.parametrize("output", ["x.npy", "./x.npy", "soft.npy", "hard.npy"])
def test_an_input_is_never_overwritten(output):
    data = npy_bytes(X.reshape(2, -1))
    write("x.npy", data)
    os.symlink("x.npy", "soft.npy")
    os.link("x.npy", "hard.npy")
    for args in (
        ["transform", "x.npy"],
        ["spectrogram", "x.npy", "-n", 8, "--channel", 0],
        ["doppler", "x.npy", "--pulse-axis", 0, "--range-axis", 1],
        ["spectrum", write_sigmf(b"", "ri8", dataset="x.npy"), "-n", 8],
    ):
        assert "never overwritten" in refusal(*args, "-o", output)
    with open("x.npy", "rb") as file:
        assert subprocess.call([LFFT, "transform", "-", "-o", output], stdin=file) == 1
    assert Path("x.npy").read_bytes() == data


def test_metadata_is_never_overwritten():
    os.symlink(write_sigmf(X), "out.csv")
    assert "never overwritten" in refusal("spectrum", "rec", "-n", 8, "-o", "out.csv")


def test_rows_come_out_while_the_pipe_is_open():
    with start_receiver("-", stdout=subprocess.PIPE) as process:
        text = b""
        while text.count(b"\n") < 500:
            assert select.select([process.stdout], [], [], 60)[0]
            text += process.stdout.read(1 << 16)
    assert process.returncode == 0


def test_ctrl_c_ends_a_live_recording_and_keeps_it():
    def restore_interrupt():
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    with start_receiver("out.npy", preexec_fn=restore_interrupt) as process:
        wait_for_rows(499)
        assert not Path("out.npy").exists()
        process.send_signal(signal.SIGINT)
    assert process.returncode == 0
    assert_close(np.load("out.npy"), frames(X, 16))


def test_termination_leaves_nothing():
    with start_receiver("out.npy") as process:
        wait_for_rows(499)
        process.terminate()
        assert process.wait(60) == -signal.SIGTERM
    assert list(Path().iterdir()) == []


def test_progress_shows_on_a_terminal():
    terminal, tools_side = pty.openpty()
    with start_receiver("out.npy", stderr=tools_side) as process:
        deadline = time.monotonic() + 60
        while not select.select([terminal], [], [], 0.1)[0]:
            assert time.monotonic() < deadline
            process.stdin.write(X.tobytes())
    assert b"million samples read" in os.read(terminal, 999)
    os.close(terminal)
    os.close(tools_side)
