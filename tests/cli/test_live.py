"""A receiver's pipe: rows as they come, progress, and being stopped."""

import fcntl
import os
import pty
import resource
import select
import signal
import subprocess
import termios
import time
from pathlib import Path

import numpy as np
import pytest
from files import noise
from tool import LFFT, assert_close, frames

X = noise(4000)
COMMAND = [LFFT, "spectrogram", "-", "--format", "cf32", "-n", "16", "-o"]
NOT_FATAL = "CHLD CONT TSTP TTIN TTOU URG WINCH INT XFSZ"
UNCATCHABLE = "KILL STOP"
FATAL = [
    number
    for number in signal.Signals
    if number.name[3:] not in f"{NOT_FATAL} {UNCATCHABLE}".split()
]


def as_from_a_terminal():
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    for number in [signal.SIGINT, *FATAL]:
        signal.signal(number, signal.SIG_DFL)


def start_receiver(output, before=(), **kwargs):
    kwargs.setdefault("preexec_fn", as_from_a_terminal)
    process = subprocess.Popen(
        [*before, *COMMAND, output], stdin=subprocess.PIPE, bufsize=0, **kwargs
    )
    process.stdin.write(X.tobytes())
    return process


def wait_for_all_rows():
    deadline = time.monotonic() + 60
    while not any(
        path.stat().st_size > 499 * 16 * 4 for path in Path().glob(".lfft-part-*")
    ):
        assert time.monotonic() < deadline
        time.sleep(0.01)


def test_rows_come_out_while_the_pipe_is_open():
    with start_receiver("-", stdout=subprocess.PIPE) as process:
        text = b""
        while text.count(b"\n") < 500:
            assert select.select([process.stdout], [], [], 60)[0]
            text += process.stdout.read(1 << 16)
    assert process.returncode == 0


def test_a_pipe_that_does_not_block():
    with start_receiver("out.npy", preexec_fn=lambda: os.set_blocking(0, False)) as p:
        wait_for_all_rows()
        p.stdin.write(X.tobytes())
    assert_close(np.load("out.npy"), frames(np.tile(X, 2), 16))


def test_ctrl_c_while_the_length_is_being_chosen():
    command = [LFFT, "spectrogram", "-", "--format", "cf32", "-o", "out.npy"]
    pipe = {"stdin": subprocess.PIPE, "bufsize": 0, "preexec_fn": as_from_a_terminal}
    with subprocess.Popen(command, **pipe) as process:
        process.stdin.write(X.tobytes())
        deadline = time.monotonic() + 60
        while any(fcntl.ioctl(process.stdin, termios.FIONREAD, bytes(4))):
            assert time.monotonic() < deadline
            time.sleep(0.01)
        process.send_signal(signal.SIGINT)
        assert process.wait(60) == 0
    assert_close(np.load("out.npy"), frames(X, 64))


@pytest.mark.parametrize("before", [[], ["timeout", "-s", "INT", "100"]])
def test_ctrl_c_ends_a_live_recording_and_keeps_it(before):
    with start_receiver("out.npy", before) as process:
        wait_for_all_rows()
        assert not Path("out.npy").exists()
        process.send_signal(signal.SIGINT)
        assert process.wait(60) == 0
    assert_close(np.load("out.npy"), frames(X, 16))


def start_stuck_receiver():
    """One that cannot finish until its standard error is read, and that pipe."""
    ours, theirs = os.pipe2(os.O_NONBLOCK)
    os.write(theirs, bytes(1 << 24))
    os.set_blocking(theirs, True)
    process = start_receiver("out.npy", stderr=theirs)
    os.close(theirs)
    wait_for_all_rows()
    return process, open(ours, "rb")


def test_interrupts_in_quick_succession_are_one():
    process, errors = start_stuck_receiver()
    with process, errors:
        for _ in range(5):
            process.send_signal(signal.SIGINT)
            time.sleep(0.002)
        os.set_blocking(errors.fileno(), True)
        assert b"interrupted" in errors.read()
    assert process.returncode == 0
    assert_close(np.load("out.npy"), frames(X, 16))


def test_a_later_interrupt_gives_up():
    process, errors = start_stuck_receiver()
    with process, errors:
        deadline = time.monotonic() + 60
        while process.poll() is None:
            assert time.monotonic() < deadline
            process.send_signal(signal.SIGINT)
            time.sleep(0.05)
    assert process.returncode == -signal.SIGINT
    assert os.listdir() == []


@pytest.mark.parametrize("number", FATAL, ids=lambda number: number.name)
def test_a_fatal_signal_leaves_nothing(number):
    handled = "handle_segv=0:handle_sigbus=0:handle_sigfpe=0"
    environment = {**os.environ, "ASAN_OPTIONS": handled, "UBSAN_OPTIONS": handled}
    with start_receiver("out.npy", env=environment) as process:
        wait_for_all_rows()
        process.send_signal(number)
        assert process.wait(60) == -number
    assert os.listdir() == []


def test_harmless_and_ignored_signals_stay_so():
    with start_receiver("out.npy", ["nohup"]) as process:
        wait_for_all_rows()
        for number in (signal.SIGHUP, signal.SIGWINCH, signal.SIGCHLD, signal.SIGCONT):
            process.send_signal(number)
    assert process.returncode == 0
    assert_close(np.load("out.npy"), frames(X, 16))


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
