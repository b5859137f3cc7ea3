"""Running the tool, and what SciPy says that it should give."""

import os
import subprocess
from pathlib import Path

import numpy as np
from scipy import signal

LFFT = os.environ["LFFT"]


def run(*args, status=0, stdin=b"", program=(LFFT,), **kwargs):
    """Runs the tool with `stdin` in a pipe, and checks its exit status."""
    command = [*program, *map(str, args)]
    done = subprocess.run(
        command, input=stdin, capture_output=True, timeout=120, check=False, **kwargs
    )
    done.stdout, done.stderr = done.stdout.decode(), done.stderr.decode()
    assert done.returncode == status, done.stderr
    return done


def compute(*args, says=None, **kwargs):
    """The NPY result. Standard error must hold `says`, or else be empty."""
    done = run(*args, "-o", "out.npy", **kwargs)
    assert says in done.stderr if says is not None else not done.stderr, done.stderr
    return np.load("out.npy")


def refusal(*args, status=1, **kwargs):
    """The message of a run that must fail, and leave nothing behind."""
    before = sorted(Path().iterdir())
    done = run(*args, status=status, **kwargs)
    assert not done.stdout
    assert sorted(Path().iterdir()) == before
    return done.stderr


def frames(x, n, hop=None, window="hann", detrend=False):
    """SciPy's spectrogram, as frames by bins."""
    two_sided = np.iscomplexobj(x)
    x = np.asarray(x, complex if two_sided else float)
    if hop and hop > n:
        starts = range(0, len(x) - n + 1, hop)
        x, hop = np.concatenate([x[start : start + n] for start in starts]), n
    _, _, power = signal.spectrogram(
        x,
        window=window,
        nperseg=n,
        noverlap=n - hop if hop else n // 2,
        detrend=detrend,
        return_onesided=not two_sided,
        scaling="spectrum",
    )
    return (np.fft.fftshift(power, 0) if two_sided else power).T


def averaged(rows, count):
    return np.array([rows[i : i + count].mean(0) for i in range(0, len(rows), count)])


def range_doppler(
    cube, pulse_axis, range_axis, range_fft=False, remove_mean=False, pad=(None,) * 2
):
    def transform(x, axis, n):
        window = signal.get_window("hann", x.shape[axis])
        return np.moveaxis(
            np.fft.fft(np.moveaxis(x, axis, -1) * window / window.sum(), n), -1, axis
        )

    x = np.moveaxis(cube.astype(complex), (pulse_axis, range_axis), (0, 1))
    if range_fft:
        x = transform(x, 1, pad[1])
        x = x if np.iscomplexobj(cube) else x[:, : x.shape[1] // 2 + 1]
    if remove_mean:
        x = x - x.mean(0)
    power = abs(np.fft.fftshift(transform(x, 0, pad[0]), 0)) ** 2
    return power.sum(tuple(range(2, power.ndim)))


def assert_close(actual, expected, tolerance=3e-6):
    """Equal to within single precision, as a share of the largest value."""
    assert actual.shape == expected.shape
    np.testing.assert_allclose(
        actual, expected, rtol=0, atol=tolerance * np.nanmax(abs(expected))
    )


def assert_reads(expected, *args, n=8, **kwargs):
    """The tool finds these samples, every one, in the file that `args` names."""
    rows = compute(
        "spectrogram", *args, "-n", n, "--hop", 1, "--window", "boxcar", **kwargs
    )
    assert_close(rows, frames(expected, n, 1, "boxcar"))
