"""From a problem and its arrays' strides to a plan, and the library call that runs it."""

from collections.abc import Hashable
from functools import partial

from . import _cache, _core
from ._layout import NO_AXIS, GridAxis, Ints, Layout, batch_axes
from ._problem import Problem, Side


def _batch_call(
    problem: Problem, source: Ints, target: Ints, size: int
) -> tuple[_cache.Call, Hashable]:
    """The plan has the two fastest batch axes, and loops take the rest.

    Unlike a grid's plan, it serves all batches that differ only in size.
    """
    (n,), (axis,) = problem.lengths, problem.axes
    axes = batch_axes(problem.target.shape, source, target, skip=axis)
    inner, outer = (*axes, NO_AXIS, NO_AXIS)[:2]
    group = inner.size if outer.size > 1 else 0

    def layout(side: Side, stride: int, dist: int, group_dist: int) -> Layout:
        element = side.dtype.itemsize
        return Layout(stride // element, dist // element, group, group_dist // element)

    spec = (
        n,
        problem.kind,
        problem.double,
        layout(problem.source, source[axis], inner.source, outer.source),
        layout(problem.target, target[axis], inner.target, outer.target),
        problem.scale,
        problem.threads,
    )
    plan = _cache.plan(spec, size, lambda: _core.plan(*spec))
    count = 0 if 0 in problem.target.shape else inner.size * outer.size
    return partial(_core.execute, plan, problem.double, count, tuple(axes[2:])), spec


def _grid_call(
    problem: Problem, source: Ints, target: Ints, size: int
) -> tuple[_cache.Call, Hashable]:
    """The axes go in the caller's order, so that strides cannot change the bits."""
    lengths = dict(zip(problem.axes, problem.lengths, strict=True))
    shape = problem.target.shape
    batch = [axis for axis in range(len(shape)) if axis not in lengths]
    axes = tuple(
        GridAxis(
            lengths.get(axis, shape[axis]),
            source[axis] // problem.source.dtype.itemsize,
            target[axis] // problem.target.dtype.itemsize,
            axis not in lengths,
        )
        for axis in (*batch, *problem.axes)
    )
    spec = (axes, problem.kind, problem.double, problem.scale, problem.threads)
    plan = _cache.plan(spec, size, lambda: _core.grid_plan(*spec))
    return partial(_core.grid_execute, plan, problem.double), spec


def prepare(key: Hashable, problem: Problem, source: Ints, target: Ints) -> _cache.Call:
    """The call for arrays of these strides, which is also left in the cache under `key`."""
    bind = _batch_call if len(problem.axes) == 1 else _grid_call
    size = _cache.table_bytes(problem.lengths, problem.double)
    call, plan_key = bind(problem, source, target, size)
    _cache.keep_call(key, call, plan_key)
    return call
