from typing import Any, NewType

from numpy.typing import NDArray

from ._layout import Axis, GridAxis, Layout

Plan = NewType("Plan", object)
GridPlan = NewType("GridPlan", object)
SpectrumPlan = NewType("SpectrumPlan", object)

def plan(
    n: int,
    kind: int,
    double: bool,
    source: Layout,
    target: Layout,
    scale: float,
    threads: int,
    /,
) -> Plan: ...
def execute(
    plan: Plan,
    double: bool,
    count: int,
    loops: tuple[Axis, ...],
    source: NDArray[Any],
    target: NDArray[Any],
    /,
) -> None: ...
def grid_plan(
    axes: tuple[GridAxis, ...], kind: int, double: bool, scale: float, threads: int, /
) -> GridPlan: ...
def grid_execute(
    plan: GridPlan, double: bool, source: NDArray[Any], target: NDArray[Any], /
) -> None: ...
def spectrum_plan(
    *,
    n: int,
    frame_length: int,
    layout: Layout,
    sample_type: int,
    window: int,
    kaiser_beta: float,
    custom_window: bytes,
    output: int,
    scaling: int,
    sample_rate: float,
    frames_per_row: int,
    remove_mean: bool,
    threads: int,
    precision: int,
) -> SpectrumPlan: ...
def spectrum_execute(
    plan: SpectrumPlan,
    double: bool,
    frames: int,
    loops: tuple[Axis, ...],
    source: NDArray[Any],
    target: NDArray[Any],
    /,
) -> int: ...
def next_length(n: int, /) -> int: ...
def max_length() -> int: ...
def isa() -> str: ...
def version() -> str: ...
