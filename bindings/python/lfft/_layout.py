"""From NumPy's shapes and strides to the library's layouts."""

import operator
from typing import NamedTuple

import numpy as np

Ints = tuple[int, ...]

# NumPy 1.25 moved it.
AxisError: type[Exception] = getattr(np, "exceptions", np).AxisError


class Layout(NamedTuple):
    """An lfft_layout, in elements."""

    stride: int = 0
    dist: int = 0
    group: int = 0
    group_dist: int = 0


class Axis(NamedTuple):
    """An axis that counts signals, with its steps in bytes."""

    size: int
    source: int
    target: int


NO_AXIS = Axis(1, 0, 0)


class GridAxis(NamedTuple):
    """An lfft_axis, in elements."""

    n: int
    in_stride: int
    out_stride: int
    batch: bool


def normalize_axis(axis: int, ndim: int) -> int:
    axis = operator.index(axis)
    if not -ndim <= axis < ndim:
        raise AxisError(axis, ndim)
    return axis % ndim


def describable(shape: Ints, strides: Ints, itemsize: int) -> bool:
    """Whether every step is a whole, nonzero number of elements, as a layout's are."""
    return all(
        size <= 1 or (step != 0 and step % itemsize == 0)
        for size, step in zip(shape, strides, strict=True)
    )


def batch_axes(shape: Ints, source: Ints, target: Ints, skip: int) -> list[Axis]:
    """All axes but one, fastest first, merged where one continues another."""
    axes = [
        Axis(size, source[i], target[i])
        for i, size in enumerate(shape)
        if i != skip and size > 1
    ]
    merged: list[Axis] = []
    for axis in sorted(axes, key=lambda axis: abs(axis.target)):
        last = merged[-1] if merged else NO_AXIS
        end = (last.size * last.source, last.size * last.target)
        if merged and (axis.source, axis.target) == end:
            merged[-1] = last._replace(size=last.size * axis.size)
        else:
            merged.append(axis)
    return merged
