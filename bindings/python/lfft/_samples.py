"""From NumPy's arrays to the sample types of the fused chains."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._layout import describable, normalize_axis

Array = NDArray[Any]

# The values of <lfft/spectrum.h>.
_CF32, _RF32, _RI16, _CF64, _RF64 = 0, 4, 5, 6, 7
_IQ_TYPES = {"float32": _CF32, "float64": _CF64, "int16": 1, "int8": 2, "uint8": 3}
_FLOAT_TYPES = {"f": _RF32, "F": _CF32, "d": _RF64, "D": _CF64}


@dataclass(frozen=True)
class Samples:
    """Signals along the last axis, one element to a sample, as the library reads them."""

    array: Array
    type: int

    @property
    def real(self) -> bool:
        return self.type in (_RF32, _RI16, _RF64)

    @property
    def double(self) -> bool:
        return self.type in (_CF64, _RF64)

    @property
    def gain(self) -> float:
        """The library reads integers as fractions of full scale, and SciPy as counts."""
        return 2.0**15 if self.type == _RI16 else 1.0


def _pairs(x: Array) -> Samples:
    if x.dtype.name not in _IQ_TYPES:
        raise TypeError(f"iq=True needs one of {', '.join(_IQ_TYPES)}, not {x.dtype}")
    if x.shape[-1] % 2:
        raise ValueError(f"iq=True needs whole I, Q pairs, not {x.shape[-1]} values")
    if x.strides[-1] != x.itemsize or not (x.dtype.isnative and x.flags.aligned):
        x = np.array(x, x.dtype.name, order="C")
    return Samples(x.view(f"V{2 * x.itemsize}"), _IQ_TYPES[x.dtype.name])


def _values(x: Array, onesided: bool) -> Samples:
    """In SciPy's precision: single only for types whose every value it holds."""
    real = x.dtype.kind != "c" and onesided
    if real and x.dtype == np.int16:
        return Samples(np.require(x, np.int16, "A"), _RI16)
    code = ("fd" if real else "FD")[not np.can_cast(x.dtype, np.complex64)]
    return Samples(np.require(x, np.dtype(code), "A"), _FLOAT_TYPES[code])


def along(
    signal: ArrayLike, axis: int, onesided: bool, iq: bool, name: str = "x"
) -> Samples:
    x = np.asarray(signal)
    x = np.moveaxis(x, normalize_axis(axis, x.ndim), -1)
    if x.dtype.kind not in "biufc":
        raise TypeError(f"{name} must hold numbers, not {x.dtype}")
    samples = _pairs(x) if iq else _values(x, onesided)
    x = samples.array
    if describable(x.shape, x.strides, x.itemsize):
        return samples
    return Samples(x.copy(), samples.type)
