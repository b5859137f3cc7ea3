import pytest
from files import pairs, stored_samples, write
from tool import assert_reads, refusal


@pytest.mark.parametrize(
    ("name", "datatype"),
    [
        *[
            (name, name)
            for name in ("ci8", "ci16", "cf32", "ri16", "ru8", "cu16", "cf64_be")
        ],
        *[(name, "ci8") for name in ("cs8", "sc8", "complex16s")],
        *[(name, "ci16") for name in ("cs16", "SC16", "complex32s", "CI16_LE")],
        *[(name, "cf32") for name in ("fc32", "cfile", "complex")],
        *[(name, "cu8") for name in ("cu8", "CU8", "complex16u")],
        ("complex32u", "cu16"),
        ("sc32", "ci32"),
        ("fc64", "cf64"),
    ],
)
def test_names_as_extension_and_as_format(name, datatype):
    data, x = stored_samples(datatype, 50, 127.5 if datatype == "cu8" else None)
    assert_reads(x, write(f"x.{name}", data))
    assert_reads(x, write("x.ri8", data), "--format", name)


@pytest.mark.parametrize("level", [128, 127.4, 0])
def test_zero_level(level):
    data, x = stored_samples("cu8", 50, level)
    assert_reads(x, write("x.cu8", data), "--zero-level", level)


def test_file_that_ends_inside_a_sample():
    data, x = stored_samples("ci16", 50)
    says = "ends inside a sample: ignoring its last 3 bytes"
    assert_reads(x[:-1], write("x.ci16", data[:-1]), says=says)
    assert_reads(x[:-1], "-", "--format", "ci16", stdin=data[:-1], says=says)


@pytest.mark.parametrize("count", [0, 37])
def test_shorter_than_a_frame(count):
    data = bytes(2 * count)
    for source in (write("x.cu8", data), "-"):
        message = refusal(
            "spectrum", source, "--format=cu8", "-n64", "-o", "o.npy", stdin=data
        )
        assert f"has {count} samples, fewer than the 64" in message


def test_dca1000():
    data, numbers = stored_samples("ri16", 800)
    path = write("adc.bin", data)
    two = pairs(numbers.reshape(-1, 2, 2).transpose(0, 2, 1).ravel())
    assert_reads(two, path, "--format", "dca1000-2lane")
    assert_reads(
        two[3:34], path, "--format", "dca1000-2lane", "--start", 3, "--count", 31
    )
    assert_reads(
        two.imag + 1j * two.real, path, "--format", "dca1000-2lane", "--swap-iq"
    )
    groups = numbers.reshape(-1, 8)
    assert_reads(
        groups[:, 2] + 1j * groups[:, 6], path, "--format=dca1000-4lane", "--channel=2"
    )


@pytest.mark.parametrize(
    ("args", "cause"),
    [
        (["absent.cu8"], "absent.cu8: No such file"),
        (["."], "is a directory"),
        (["x.bin"], "give --format"),
        (["x.bin"], "dca1000-2lane or dca1000-4lane (with --swap-iq"),
        (["-"], "give --format"),
        (["x.bin", "--format", "ri16", "--swap-iq"], "needs complex samples"),
        (["x.bin", "--format", "ci16", "--zero-level", 1], "needs unsigned samples"),
        (["x.bin", "--format", "ci16", "--channel", 1], "has 1 channel"),
        (["x.bin", "--format", "ci16", "--axis", 0], "needs an NPY array"),
        (["x.bin", "--format", "ci16", "--ignore-length"], "needs a WAV file"),
        (["x.bin", "--format", "ci16", "--recording", "a"], "needs a SigMF archive"),
    ],
)
def test_bad_input(args, cause):
    write("x.bin", bytes(400))
    assert cause in refusal("spectrum", *args, "-n", 8, stdin=bytes(400))
