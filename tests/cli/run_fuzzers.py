"""A seeded run of the fuzzers: run_fuzzers.py FUZZ_READER FUZZ_VALUES RUNS.

An input that fails is saved in the working directory.
"""

import gzip
import os
import struct
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from files import (
    TI_CONFIG,
    chunk,
    dca1000_packets,
    format_chunk,
    npy_bytes,
    riff,
    saved,
    sdriq_bytes,
    sigmf_metadata,
    tar_bytes,
    zip_bytes,
)
from scipy.io import savemat

SAMPLES = bytes(range(96))
DATA = chunk(b"data", SAMPLES)
LONG_SIZES = chunk(b"ds64", bytes(8) + (96).to_bytes(8, "little") + bytes(12))
TUNING = '<a RadioCenterFreq="7100000"/>'
METADATA = [
    sigmf_metadata("ci16_le"),
    sigmf_metadata(
        "ri8",
        [{"global_index": 2**63, "frequency": float("nan"), "sample_start": "0"}],
        extensions={"my": "v1"},
    ).replace(b"core:version", rb"my:\ud83d\udce1\u0000"),
    sigmf_metadata(
        "rf32_be",
        [
            {"sample_start": 10, "header_bytes": 3, "frequency": 1e6},
            {"sample_start": 14, "header_bytes": 1, "global_index": 99},
        ],
        offset=10,
        num_channels=2,
        trailing_bytes=5,
        sample_rate=48e3,
        dataset="input.sigmf-data",
        metadata_only=False,
        extensions=[{"name": "x", "optional": True}],
    ),
]
PACKETS = dca1000_packets(SAMPLES * 9, 256)
SEEDS = {
    "wav": [
        riff(
            format_chunk(2, 16),
            chunk(b"odd ", b"abc"),
            DATA,
            chunk(b"kiwi", bytes(10)),
            DATA,
        ),
        riff(format_chunk(3, 24, extensible=True), chunk(b"data", SAMPLES, size=0)),
        riff(
            LONG_SIZES,
            format_chunk(1, 32, 3),
            chunk(b"data", SAMPLES, -1),
            kind=b"RF64",
        ),
        riff(format_chunk(1, 8, 7), DATA),
        riff(
            format_chunk(2, 8),
            chunk(b"auxi", struct.pack("<32xI", 7100000)),
            chunk(b"data", SAMPLES * 24),
        ),
        riff(format_chunk(2, 16), DATA, chunk(b"auxi", TUNING.encode("utf-16"))),
        riff(format_chunk(1, 16), DATA, chunk(b"\xa9nam", b"abc")) + bytes(40),
    ],
    "npy": [
        npy_bytes(np.ones(9, ">c8")),
        npy_bytes(np.ones((5, 2), "<f2", order="F"), (2, 0)),
        npy_bytes(np.ones((2, 3, 4), "u1"), (3, 0)),
    ],
    "sigmf-meta": [*METADATA, METADATA[0].decode().encode("utf-16")],
    "sigmf": [
        tar_bytes({"a/input.sigmf-data": SAMPLES, "a/input.sigmf-meta": text})[:3072]
        for text in METADATA
    ],
    "dca1000-2lane": [b"".join(PACKETS), b"".join(PACKETS[i] for i in (1, 3, 2, 2))],
    "cfg": [TI_CONFIG.encode(), TI_CONFIG.replace("\n", "\r\n").encode("utf-16")],
    "zip": [
        zip_bytes({"a.npy": npy_bytes(np.ones(9)), "b.npy": npy_bytes(np.ones(()))}, 0),
        zip_bytes({"input.sigmf-data": SAMPLES, "input.sigmf-meta": METADATA[2]}, 0),
        zip_bytes(
            {"README": b"", "g1_433.92M_250k.cu8.gz": gzip.compress(SAMPLES, mtime=0)}
        ),
        gzip.compress(tar_bytes({"a.ci16": SAMPLES}), mtime=0),
    ],
    "sdriq": [sdriq_bytes(SAMPLES, 16), sdriq_bytes(SAMPLES, 24)],
    "mat": [
        saved(savemat, {"a": np.ones(9), "b": 1j}, do_compression=packed)
        for packed in (False, True)
    ],
    "txt": [
        b"center_frequency=433920000\r\nsample_rate = 5e5",
        b"g001_433.92M_250k.cu8",
        b"gqrx_20240101_000000_1_2_fc.raw",
        b"SDRSharp_20240101_000000Z_7kHz_IQ.wav",
    ],
    "values": [
        b"2.4M",
        b"kaiser:8.6",
        b"-1,128x4",
        b"ci16_be",
        "\u00e9\u202e\U0001f4e1".encode(),
    ],
}


def fuzz(program, name, runs):
    with tempfile.TemporaryDirectory() as scratch:
        corpus = Path(scratch, "corpus")
        corpus.mkdir()
        for index, seed in enumerate(SEEDS[name]):
            (corpus / str(index)).write_bytes(seed)
        Path(scratch, "input.sigmf-data").write_bytes(SAMPLES)
        result = subprocess.run(
            [
                program,
                "-seed=1",
                f"-runs={runs}",
                "-max_len=4096",
                "-timeout=20",
                corpus,
            ],
            env={**os.environ, "LFFT_FUZZ_FILE": f"{scratch}/input.{name}"},
            capture_output=True,
            text=True,
            errors="replace",
            check=False,
        )
    lines = result.stderr.splitlines()
    print(
        f"{name}:",
        "\n".join(lines[-60:]) if result.returncode else lines[-1],
        flush=True,
    )
    return result.returncode == 0


if __name__ == "__main__":
    reader, values, count = sys.argv[1:]
    passed = [
        fuzz(values if name == "values" else reader, name, count) for name in SEEDS
    ]
    sys.exit(0 if all(passed) else 1)
