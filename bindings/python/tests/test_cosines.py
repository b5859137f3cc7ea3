import numpy as np
import pytest
import scipy.fft
from checks import assert_close, noise, random_view

import lfft

NAMES = ["dct", "idct", "dst", "idst"]
TYPES = [1, 2, 3, 4]


def check(name, x, *args, **options):
    before = np.array(x)
    result = getattr(lfft, name)(x, *args, **options)
    theirs = getattr(scipy.fft, name)
    assert result.dtype == theirs(before, *args, **options).dtype
    wide = before.astype(np.promote_types(before.dtype, float))
    assert_close(result, theirs(wide, *args, **options))
    np.testing.assert_array_equal(x, before)
    with scipy.fft.set_backend(lfft, only=True):
        np.testing.assert_array_equal(theirs(x, *args, **options), result)


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("type", TYPES)
@pytest.mark.parametrize("dtype", ["e", "f", "d", "F", "D", "i", ">f8"])
def test_values_and_types_are_scipys(name, type, dtype):
    x = (10 * noise((6, 10, 13), "D" if dtype in "FD" else "d")).astype(dtype)
    check(name, x, type)
    check(name, x, type, 64, 1, "forward", False, 2)
    check(name + "n", x, type)
    check(name + "n", x, type, (4, -1), (2, 0), "forward")
    check(name + "n", x, type, 7)


@pytest.mark.parametrize("name", ["dct", "idct"])
@pytest.mark.parametrize("type", TYPES)
@pytest.mark.parametrize("norm", [None, "ortho", "forward"])
@pytest.mark.parametrize("orthogonalize", [None, False, True])
def test_weights_are_scipys(name, type, norm, orthogonalize):
    x = random_view(np.random.default_rng(type), (5, 12, 7), "f")
    options = {"norm": norm, "orthogonalize": orthogonalize}
    for n in (None, 3, 100):
        check(name, x, type, n, 1, **options)
    check(name + "n", x, type, (9, 4), **options)


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("type", TYPES)
def test_ortho_gives_an_orthogonal_matrix(name, type):
    for n in (2, 9, 16):
        matrix = getattr(lfft, name)(np.eye(n), type, norm="ortho")
        np.testing.assert_allclose(matrix @ matrix.T, np.eye(n), atol=1e-14)


def test_empty_batches_and_no_axes():
    assert lfft.dct(np.ones((0, 8)), 1, norm="ortho").shape == (0, 8)
    x = noise((3, 4), "d")
    assert lfft.dstn(x, axes=()) is x


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"type": 5}, "type must be"),
        ({"type": 1, "s": 1}, "two samples"),
        ({"type": 1, "s": 1, "norm": "ortho"}, "two samples"),
        ({"type": 3, "s": -2, "norm": "ortho"}, "-2"),
        ({"axes": (0, -2)}, "unique"),
        ({"s": (2, 2), "axes": 0}, "2 lengths"),
        ({"norm": "unit"}, "norm must be"),
        ({"workers": 0}, "workers"),
    ],
)
def test_a_bad_request_names_its_cause(options, words):
    with pytest.raises(ValueError, match=words):
        lfft.dctn(np.ones((4, 4)), **options)


@pytest.mark.parametrize("norm", [None, "ortho"])
def test_long_doubles_are_refused(norm):
    with pytest.raises(TypeError, match="single or double"):
        lfft.idct(np.ones(4, np.longdouble), norm=norm)
