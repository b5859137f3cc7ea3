"""mpi4py-fft's distributed transforms, there and back, against SciPy's of the whole array."""

from functools import partial

import numpy as np
from mpi4py import MPI
from mpi4py_fft import PFFT, fftw, newDistArray
from scipy import fft

# The ranks' shares are unequal.
SHAPE = (15, 12, 20)
COSINES_AND_SINES = {
    (1,): (partial(fftw.dstn, type=1), partial(fftw.idstn, type=1)),
    (2,): (partial(fftw.dctn, type=2), partial(fftw.idctn, type=2)),
}


def poisson_modes(whole):
    return fft.rfft(fft.dst(fft.dct(whole, 2, axis=2), 1, axis=1), axis=0)


def check(dtype, reference, **options):
    re, im = np.random.default_rng(1).uniform(-1, 1, (2, *SHAPE))
    whole = (re + 1j * im if np.dtype(dtype).kind == "c" else re).astype(dtype)
    tolerance = 50 * np.finfo(dtype).eps

    plan = PFFT(MPI.COMM_WORLD, SHAPE, dtype=dtype, grid=(-1,), **options)
    samples, modes = newDistArray(plan, False), newDistArray(plan, True)
    samples[:] = whole[samples.local_slice()]
    plan.forward(samples, modes, normalize=False)
    expected = reference(whole)
    error = np.abs(modes - expected[modes.local_slice()]).max()
    assert error < tolerance * np.abs(expected).max(), (dtype, error)

    error = np.abs(plan.backward(modes, normalize=True) - samples).max()
    assert error < tolerance, (dtype, error)
    plan.destroy()


for real, complex_ in ("f", "F"), ("d", "D"):
    check(complex_, fft.fftn)
    check(real, fft.rfftn, collapse=True)
    check(real, poisson_modes, transforms=COSINES_AND_SINES)
