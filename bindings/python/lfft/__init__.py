"""Many small DFTs at once, with the arguments of numpy.fft and scipy.signal.

The package is also a scipy.fft backend: ``with scipy.fft.set_backend(lfft): ...``.
"""

from . import _core
from ._backend import __ua_domain__ as __ua_domain__
from ._backend import __ua_function__ as __ua_function__
from ._fft import fft, ifft, irfft, rfft
from ._lengths import next_length
from ._spectrum import spectrogram, welch

__all__ = ["fft", "ifft", "irfft", "next_length", "rfft", "spectrogram", "welch"]
__version__ = _core.version()
