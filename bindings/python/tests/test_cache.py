import ctypes
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from checks import check, noise

import lfft
from lfft import _cache, _core


@pytest.fixture
def planned(monkeypatch):
    """The length of each one-dimensional plan that is made, from an empty cache on."""
    lengths, plan = [], _core.plan
    monkeypatch.setattr(
        _core, "plan", lambda n, *spec: lengths.append(n) or plan(n, *spec)
    )
    lfft.clear_cache()
    return lengths


class MallocInfo(ctypes.Structure):
    _fields_ = [("counts", ctypes.c_size_t * 10)]


def heap_bytes():
    """What malloc has handed out, in mappings and from its arenas."""
    libc = ctypes.CDLL(None)
    libc.mallinfo2.restype = MallocInfo
    counts = libc.mallinfo2().counts
    return counts[4] + counts[7]


def test_batches_of_any_size_share_a_plan_until_it_is_cleared(planned):
    for count in range(2, 2 * _cache.MAX_CALLS):
        lfft.fft(np.zeros((count, 12), "F"))
    assert planned == [12] and len(_cache.calls) <= _cache.MAX_CALLS
    lfft.clear_cache()
    lfft.fft(np.zeros((2, 12), "F"))
    assert planned == [12, 12]


def test_a_plan_in_use_outlives_any_number_of_others(planned):
    for n in range(10, 10 + 3 * _cache.MAX_PLANS):
        lfft.fft(np.zeros(n, "F"))
        lfft.fft(np.zeros(8, "F"))
    assert planned.count(8) <= 2
    lfft.fft(np.zeros(10, "F"))
    assert planned.count(10) == 2


def test_the_latest_plan_is_kept_whatever_its_size(planned, monkeypatch):
    monkeypatch.setattr(_cache, "MAX_BYTES", 1)
    for n in (12, 12, 20, 20, 12):
        check("fft", noise((n,)))
    assert planned == [12, 20, 12]


@pytest.mark.parametrize("first", [16000, 65537])
@pytest.mark.parametrize(
    "function",
    [
        lfft.fft,
        lfft.rfft,
        lambda x: lfft.fft2(np.stack([x, x])),
        lambda x: lfft.welch(x, window=x + 1),
    ],
)
def test_the_heap_stays_within_the_limit(function, first, monkeypatch):
    monkeypatch.setattr(_cache, "MAX_BYTES", 320 * first)
    lfft.clear_cache()
    n = first
    for _ in range(16):
        function(np.zeros(n))
        n = lfft.next_length(n + 1) if first == 16000 else n + 2
    held = heap_bytes()
    lfft.clear_cache()
    assert first < held - heap_bytes() <= _cache.MAX_BYTES


def test_threads_share_and_evict_plans():
    lengths = [*range(1, 3 * _cache.MAX_PLANS)]
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(lambda n: check("fft", noise((50, n))), lengths * 2))
