"""An output ends up as if its name had been opened and written to."""

import errno
import os
import struct
from pathlib import Path

import numpy as np
import pytest
from files import noise, write
from tool import LFFT, assert_close, frames, refusal, run

X = noise(400)
ARGS = ["spectrum", "-", "--format", "cf32", "-n", 16, "-o"]
OLD = b"old" * 1000
ROOT = os.geteuid() == 0
# Root without its privileges obeys permissions as any owner does.
PLAIN_USER = ["setpriv", "--bounding-set=-all", "--inh-caps=-all"] if ROOT else []
needs_root = pytest.mark.skipif(not ROOT, reason="only root can give a file away")


def write_result(path, before=(), **kwargs):
    run(*ARGS, path, stdin=X.tobytes(), program=[*before, LFFT], **kwargs)
    assert_close(np.load(path), frames(X, 16).mean(0))
    assert Path(path).stat().st_size < len(OLD)
    assert list(Path().rglob(".lfft-part-*")) == []


def attributes(path):
    status = os.stat(path)
    extended = {name: os.getxattr(path, name) for name in os.listxattr(path)}
    return status.st_uid, status.st_gid, status.st_mode, extended


def set_attribute(path, name, value):
    try:
        os.setxattr(path, name, value)
    except OSError as error:
        if error.errno not in (errno.ENOTSUP, errno.EINVAL):
            raise
        pytest.skip(f"this file system does not take {name}")


def grant(path, kind, user):
    """As setfacl -m u::rw,u:USER:rw,g::r,m::rw,o::- does."""
    entries = [(1, 6, -1), (2, 6, user), (4, 4, -1), (16, 6, -1), (32, 0, -1)]
    acl = struct.pack("<I", 2) + b"".join(struct.pack("<HHi", *e) for e in entries)
    set_attribute(path, f"system.posix_acl_{kind}", acl)


def test_a_new_file_follows_the_umask():
    write_result("out.npy", umask=0o027)
    assert Path("out.npy").stat().st_mode & 0o777 == 0o640


def test_a_new_file_follows_the_default_acl():
    grant(".", "default", 1234)
    write_result("out.npy", umask=0o077)
    assert attributes("out.npy") == attributes(write("opened", b""))


@pytest.mark.parametrize("has_acl", [False, True])
def test_an_old_file_keeps_its_attributes_and_its_readers(has_acl):
    Path(write("out.npy", OLD)).chmod(0o604)
    set_attribute("out.npy", "user.site", b"roof")
    if has_acl:
        grant("out.npy", "access", 4321)
    grant(".", "default", 1234)
    before = attributes("out.npy")
    with open("out.npy", "rb") as reader:
        write_result("out.npy")
        assert reader.read() == OLD
    assert attributes("out.npy") == before


@needs_root
@pytest.mark.parametrize("user", [[], PLAIN_USER], ids=["root", "plain"])
def test_another_users_file_stays_theirs(user):
    Path(write("out.npy", OLD)).chmod(0o666)
    os.chown("out.npy", 1234, 4321)
    before = attributes("out.npy")
    write_result("out.npy", user)
    assert attributes("out.npy") == before


@pytest.mark.parametrize("dangling", [False, True])
def test_symbolic_links_are_followed(dangling):
    Path("a/b").mkdir(parents=True)
    os.symlink(Path("a/next").absolute(), "out.npy")
    os.symlink("b/real", "a/next")
    if not dangling:
        write("a/b/real", OLD)
    write_result("out.npy")
    assert Path("out.npy").is_symlink()
    assert Path("a/next").is_symlink()
    assert os.listdir("a/b") == ["real"]


def test_hard_links_stay_joined():
    os.link(write("out.npy", OLD), "twin")
    assert "fewer than" in refusal(*ARGS, "out.npy")
    assert Path("twin").read_bytes() == OLD
    write_result("out.npy")
    assert os.path.samefile("out.npy", "twin")


def test_a_file_with_no_name():
    with open("gone", "wb") as file:
        os.remove("gone")
        os.symlink(f"/proc/self/fd/{file.fileno()}", "out.npy")
        write_result("out.npy", pass_fds=[file.fileno()])
    assert os.listdir() == ["out.npy"]


@pytest.mark.parametrize("mode", [0o500, 0o300], ids=["read-only", "write-only"])
def test_a_writable_file_in_a_closed_folder(mode):
    Path("in").mkdir()
    write("in/out.npy", OLD)
    Path("in").chmod(mode)
    write_result("in/out.npy", PLAIN_USER, env={**os.environ, "TMPDIR": "."})
    Path("in").chmod(0o700)
    assert os.listdir("in") == ["out.npy"]


@pytest.mark.parametrize(
    ("path", "cause"),
    [
        ("absent/out.npy", "No such file"),
        ("astray.npy", "No such file"),
        ("loop.npy", "Too many levels of symbolic links"),
        ("locked.npy", "Permission denied"),
        ("closed/out.npy", "Permission denied"),
    ],
)
def test_what_opening_would_refuse(path, cause):
    os.symlink("absent/out.npy", "astray.npy")
    os.symlink("loop.npy", "loop.npy")
    Path(write("locked.npy", OLD)).chmod(0o444)
    Path("closed").mkdir(0o500)
    message = refusal(*ARGS, path, stdin=X.tobytes(), program=[*PLAIN_USER, LFFT])
    assert f"cannot write {path}: {cause}" in message
    assert Path("locked.npy").read_bytes() == OLD
