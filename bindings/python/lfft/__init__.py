"""The functions of numpy.fft, and SciPy's dct, dst, welch and spectrogram, on lfft.

``import lfft as fft`` takes the place of ``from numpy import fft``. The package is also a
scipy.fft backend: ``with scipy.fft.set_backend(lfft): ...``.
"""

from numpy.fft import fftfreq, fftshift, ifftshift, rfftfreq

from . import _core
from ._backend import __ua_domain__ as __ua_domain__
from ._backend import __ua_function__ as __ua_function__
from ._cache import clear_cache
from ._capture import TiCapture, read_ti_capture
from ._channelizer import Channelizer, channelize
from ._cosines import dct, dctn, dst, dstn, idct, idctn, idst, idstn
from ._cross import coherence, cross_spectra, csd, spectral_kurtosis
from ._fft import fft, hfft, ifft, ihfft, irfft, rfft
from ._fftn import fft2, fftn, ifft2, ifftn, irfft2, irfftn, rfft2, rfftn
from ._lengths import next_length
from ._radar import range_doppler
from ._spectrum import spectrogram, welch
from ._targets import cfar, detect, range_azimuth

__all__ = [
    "Channelizer",
    "TiCapture",
    "cfar",
    "channelize",
    "clear_cache",
    "coherence",
    "cross_spectra",
    "csd",
    "dct",
    "dctn",
    "detect",
    "dst",
    "dstn",
    "fft",
    "fft2",
    "fftfreq",
    "fftn",
    "fftshift",
    "hfft",
    "idct",
    "idctn",
    "idst",
    "idstn",
    "ifft",
    "ifft2",
    "ifftn",
    "ifftshift",
    "ihfft",
    "irfft",
    "irfft2",
    "irfftn",
    "next_length",
    "range_azimuth",
    "range_doppler",
    "read_ti_capture",
    "rfft",
    "rfft2",
    "rfftfreq",
    "rfftn",
    "spectral_kurtosis",
    "spectrogram",
    "welch",
]
__version__ = _core.version()
