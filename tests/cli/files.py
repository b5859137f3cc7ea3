"""Builders of the files that the readers take."""

import ctypes
import io
import json
import struct
import tarfile
import zipfile
import zlib
from pathlib import Path

import numpy as np


def noise(*shape, seed=1):
    """Complex64 noise within full scale."""
    rng = np.random.default_rng(seed)
    return (rng.uniform(-0.9, 0.9, shape) + 1j * rng.uniform(-0.9, 0.9, shape)).astype(
        "c8"
    )


def pairs(numbers):
    return numbers[0::2] + 1j * numbers[1::2]


def stored_samples(datatype, count, zero_level=None):
    """Random bytes of a SigMF datatype, and the values that they stand for."""
    kind, bits = datatype[1], int(datatype[2:].split("_")[0])
    dtype = np.dtype(f"{'>' if datatype.endswith('_be') else '<'}{kind}{bits // 8}")
    rng = np.random.default_rng(2)
    size = count * (2 if datatype[0] == "c" else 1)
    if kind == "f":
        stored = rng.uniform(-1, 1, size).astype(dtype)
        values = stored.astype(float)
    else:
        limits = np.iinfo(dtype)
        stored = rng.integers(limits.min, limits.max, size, endpoint=True).astype(dtype)
        if zero_level is None:
            zero_level = 2 ** (bits - 1) if kind == "u" else 0
        values = (stored.astype(float) - zero_level) / 2 ** (bits - 1)
    return stored.tobytes(), pairs(values) if datatype[0] == "c" else values


def expand_mu_law(codes):
    """As in ITU-T G.711."""
    inverted = 255 - codes.astype(int)
    size = (((inverted & 15) * 8 + 132) << (inverted >> 4 & 7)) - 132
    return np.where(inverted & 128, -size, size) / 32768


def write(path, data):
    Path(path).write_bytes(data)
    return path


def core(fields):
    return {f"core:{key}": value for key, value in fields.items()}


def sigmf_metadata(datatype, captures=(), **fields):
    document = {
        "global": core({"datatype": datatype, "version": "1.2.0", **fields}),
        "captures": [core(capture) for capture in captures],
        "annotations": [],
    }
    return json.dumps(document, ensure_ascii=False).encode()


def write_sigmf(data, datatype="cf32_le", captures=(), **fields):
    write("rec.sigmf-data", bytes(data))
    return write("rec.sigmf-meta", sigmf_metadata(datatype, captures, **fields))


def tar_bytes(members):
    stream = io.BytesIO()
    with tarfile.open(fileobj=stream, mode="w", format=tarfile.PAX_FORMAT) as archive:
        for name, data in members.items():
            entry = tarfile.TarInfo(name)
            entry.size = len(data)
            archive.addfile(entry, io.BytesIO(data))
    return stream.getvalue()


def zip_bytes(members, method=zipfile.ZIP_DEFLATED):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", method) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return stream.getvalue()


def zstd_bytes(data):
    """A frame of one raw block, as in RFC 8878."""
    return b"\x28\xb5\x2f\xfd\0\x38" + (len(data) << 3 | 1).to_bytes(3, "little") + data


def saved(save, *args, **kwargs):
    stream = io.BytesIO()
    save(stream, *args, **kwargs)
    return stream.getvalue()


def sdriq_bytes(data, bits):
    header = struct.pack("<IQQII", 48000, 10_489_500_000, 0, bits, 0)
    return header + struct.pack("<I", zlib.crc32(header)) + data


def write_sound(path, kind, frames, encoding=2):
    """Has libsndfile write int16 frames at 8 kHz, in its format `kind` and `encoding`."""
    library = ctypes.CDLL("libsndfile.so.1")
    library.sf_open.restype = ctypes.c_void_p
    info = struct.pack("q5i4x", 0, 8000, frames.shape[1], kind << 16 | encoding, 0, 0)
    file = library.sf_open(str(path).encode(), 0x20, ctypes.create_string_buffer(info))
    assert file
    file = ctypes.c_void_p(file)
    library.sf_writef_short(file, frames.tobytes(), ctypes.c_int64(len(frames)))
    library.sf_close(file)
    return Path(path).read_bytes()


def npy_bytes(array, version=None):
    stream = io.BytesIO()
    np.lib.format.write_array(stream, array, version)
    return stream.getvalue()


def chunk(name, body, size=None, pad=True, order="<"):
    size = len(body) if size is None else size % 2**32
    return (
        name
        + struct.pack(f"{order}I", size)
        + body
        + bytes(len(body) % 2 if pad else 0)
    )


def format_chunk(channels, bits, encoding=1, extensible=False, order="<"):
    block = channels * -(-bits // 8)
    tag = 0xFFFE if extensible else encoding
    body = struct.pack(f"{order}HHIIHH", tag, channels, 8000, 8000 * block, block, bits)
    if extensible:
        body += struct.pack(f"{order}HHII", 22, bits, 0, encoding)
        body += bytes.fromhex("00001000800000aa00389b71")
    return chunk(b"fmt ", body, order=order)


def riff(*chunks, kind=b"RIFF"):
    return chunk(
        kind,
        b"WAVE" + b"".join(chunks),
        pad=False,
        order=">" if kind == b"RIFX" else "<",
    )


TI_CONFIG = """% Two transmitters and three receivers, Q first
sensorStop
dfeDataOutputMode 1
channelCfg 11 5 0
adcCfg 2 1
adcbufCfg -1 0 1 1 1
profileCfg 0 77 40 7 57 0 0 70 1 32 800 0 0 30
chirpCfg 0 0 0 0 0 0 0 1
chirpCfg 1 1 0 0 0 0 0 4
frameCfg 0 1 64 0 100 1 0
sensorStart
"""


def dca1000_packets(data, size=1456):
    """Each with its number, its size, and the count of the bytes before it."""
    payloads = [data[start : start + size] for start in range(0, len(data), size)]
    return [
        struct.pack("<IIQ", index + 1, len(payload), index * size)[:14] + payload
        for index, payload in enumerate(payloads)
    ]
