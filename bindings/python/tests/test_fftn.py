import os
import warnings

import numpy as np
import pytest
from checks import (
    assert_close,
    check,
    check_out_gets_the_same_bits,
    natural_type,
    noise,
    peak_bytes,
    random_view,
    reference,
)

import lfft

NAMES = ["fftn", "ifftn", "rfftn", "irfftn"]
SEEDS = range(2 * max(4, int(os.environ.get("LFFT_TEST_EFFORT", "100"))))
every_name = pytest.mark.parametrize("name", NAMES)


def test_every_function_of_numpy_fft_is_here():
    assert {name for name in dir(np.fft) if "fft" in name and name[0] != "_"} <= set(
        lfft.__all__
    )
    np.testing.assert_array_equal(
        lfft.fftshift(lfft.fftfreq(4)), [-0.5, -0.25, 0, 0.25]
    )


@every_name
@pytest.mark.parametrize("double", [False, True])
@pytest.mark.parametrize("norm", [None, "backward", "ortho", "forward"])
def test_default_axes_and_norms_are_numpys(name, double, norm):
    x = noise((6, 17, 9), natural_type(name, double))
    assert np.finfo(check(name, x, norm=norm).dtype).bits == (64 if double else 32)
    check(name.replace("n", "2"), x, norm=norm)


@pytest.mark.parametrize("seed", SEEDS)
def test_any_axes_and_lengths_from_any_view_to_any_view(seed):
    rng = np.random.default_rng(seed)
    name = NAMES[seed % 4]
    shape = rng.choice([2, 3, 5, 12, 17], rng.integers(1, 5))
    axes = rng.permutation(len(shape))[: rng.integers(1, len(shape) + 1)]
    options = {"axes": axes - len(shape) * rng.integers(2, size=len(axes))}
    if rng.integers(2):
        options["s"] = rng.choice([1, 2, 4, 7, 19], len(axes))
    x = random_view(rng, shape, natural_type(name, bool(rng.integers(2))))
    result = check(name, x, **options)
    check_out_gets_the_same_bits(rng, name, x, result, **options)
    np.testing.assert_array_equal(getattr(lfft, name)(x.copy(), **options), result)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_repeated_axis_is_transformed_again_in_numpy_2s_order(seed):
    rng = np.random.default_rng(seed)
    name = NAMES[seed % 4]
    x = noise((4, 5, 6), natural_type(name, double=True), seed)
    axes = rng.integers(-3, 3, rng.integers(2, 7))
    s = rng.integers(3, 9, len(axes))
    others = "ifft" if name[0] == "i" else "fft"
    steps = [*zip([others] * (len(axes) - 1) + [name[:-1]], s, axes, strict=True)]
    expected = x
    for step, n, axis in steps if name == "irfftn" else steps[::-1]:
        expected = reference(step, expected, n=n, axis=axis, norm="ortho")
    out = np.empty_like(expected)
    assert getattr(lfft, name)(x, s, axes, "ortho", out) is out
    np.testing.assert_allclose(out, expected, rtol=0, atol=1e-14)


@every_name
def test_a_wider_out_sets_the_precision_of_every_stage(name):
    x = noise((5, 6), natural_type(name))
    expected = getattr(lfft, name)(x.astype(natural_type(name, True)), axes=(0, 0, 1))
    out = getattr(lfft, name)(x, axes=(0, 0, 1), out=np.empty_like(expected))
    np.testing.assert_array_equal(out, expected)


@every_name
def test_minus_one_is_the_whole_axis(name):
    x = noise((4, 7), natural_type(name))
    actual = getattr(lfft, name)(x, (-1, -1), (0, 1))
    assert_close(actual, reference(name, x, s=(4, 7), axes=(0, 1)))


@every_name
@pytest.mark.parametrize("options", [{"s": (3, 8)}, {"s": (3, None), "axes": (0, 1)}])
def test_deprecated_forms_work_and_warn_where_numpy_does(name, options):
    x = noise((2, 4, 7), natural_type(name))
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        check(name, x, **options)
    ours, theirs = caught[: len(caught) // 2], caught[len(caught) // 2 :]
    assert [(w.category, str(w.message)[:30]) for w in ours] == [
        (w.category, str(w.message)[:30]) for w in theirs
    ]
    assert all(w.filename.endswith("checks.py") for w in ours)


def test_over_no_axes_nothing_changes():
    x, out = noise((3, 4)), np.empty((3, 4), "D")
    assert lfft.fftn(x, axes=()) is x and lfft.ifftn(2.5) == 2.5
    np.testing.assert_array_equal(lfft.fftn(x, axes=(), out=out), x)


@every_name
def test_empty_batches_and_padded_empty_axes(name):
    function, dtype = getattr(lfft, name), natural_type(name)
    x = np.empty((0, 4, 6), dtype)
    assert function(x, axes=(1, 2)).shape == reference(name, x, axes=(1, 2)).shape
    padded = function(x, s=(3, 4), axes=(0, 1))
    assert len(padded) == 3 and not padded.any()


@every_name
def test_views_are_not_copied(name):
    x = noise((17, 16, 16, 17), natural_type(name))[1:, ::-1, :, 1:].T
    out = check(name, x, axes=(3, 0, 1))
    assert peak_bytes(lambda: getattr(lfft, name)(x, axes=(3, 0, 1), out=out)) < 4096


def test_other_types_and_overlaps():
    x = noise((12, 12))
    for array in [x.real, x.real > 0, x.tolist(), np.broadcast_to(x[0], x.shape)]:
        check("fftn", array)
    for out in [x, x.T, x[::-1]]:
        expected = reference("fftn", x)
        assert_close(lfft.fftn(x, out=out), expected)


@pytest.mark.parametrize(
    ("name", "options", "error", "message"),
    [
        ("fftn", {"s": (3,), "axes": (0, 1)}, ValueError, "1 lengths.*2 axes"),
        ("fftn", {"s": (3, 0), "axes": (0, 1)}, ValueError, "n=0"),
        ("fftn", {"s": (-2, 8), "axes": (0, 1)}, ValueError, "n=-2"),
        ("fftn", {"s": (3, 2**24 + 1), "axes": (0, 1)}, ValueError, "1 to 16777216"),
        ("fftn", {"s": (3, 8.0), "axes": (0, 1)}, TypeError, "integer"),
        ("fftn", {"s": (3, 7), "axes": (0, 1)}, ValueError, "shape"),
        ("fftn", {"axes": (0, 2)}, IndexError, "axis 2"),
        ("fftn", {"axes": (0, 1.0)}, TypeError, "integer"),
        ("fftn", {"axes": (), "norm": "unit"}, ValueError, "norm"),
        ("fftn", {"threads": -1}, ValueError, "thread"),
        ("fft2", {"a": np.ones(8)}, IndexError, "axis -2"),
        ("rfftn", {}, TypeError, "real input"),
        ("irfftn", {"axes": ()}, IndexError, "at least one axis"),
    ],
)
def test_errors_name_the_cause_and_leave_out_alone(name, options, error, message):
    x, out = noise((3, 8)), np.ones((3, 8), "F")
    lfft.fftn(x, (3, 8), (0, 1))  # a cached request must not let a like one through
    with pytest.raises(error, match=message):
        getattr(lfft, name)(**{"a": x, "out": out, **options})
    assert (out == 1).all()
