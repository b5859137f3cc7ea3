"""Transforms of a Hermitian signal, which are conjugates of those of a real one."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._problem import C2R, R2C, Norm
from ._transform import Array

# one_axis or many_axes.
Family = Callable[[int, ArrayLike, Any, Any, Norm, Array | None, int], Array]

_OPPOSITE: dict[Norm, Norm] = {
    None: "forward",
    "backward": "forward",
    "forward": "backward",
}


def hermitian(family: Family) -> Family:
    """The family in which C2R is hfft, and R2C is ihfft."""

    def conjugated(
        kind: int,
        a: ArrayLike,
        lengths: Any,
        axes: Any,
        norm: Norm,
        out: Array | None,
        threads: int,
    ) -> Array:
        x = np.asarray(a)
        if kind == C2R and x.dtype.kind == "c":
            x = x.conj()
        result = family(kind, x, lengths, axes, _OPPOSITE.get(norm, norm), out, threads)
        if kind == R2C:
            np.conjugate(result, out=result)
        return result

    return conjugated
