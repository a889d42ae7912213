"""Small track files in each format, and the tracks that they stand for."""

import math
import struct
from collections.abc import Sequence

Rows = Sequence[Sequence[float]]

SWI = """ 2
    0.00
    0.0000,0.000000
  900.0000,0.200000
   10.00
  500.0000,0.400000
  950.5000,0.100000
   25.00
  520.0000,0.300000
    0.0000,0.000000
"""
SWI_TRACKS = [
    [[0, 0, 0], [0.01, 500, 0.4], [0.025, 520, 0.3]],
    [[0, 900, 0.2], [0.01, 950.5, 0.1], [0.025, 0, 0]],
]

# Partial 7 ends, and its index is used again after an empty frame.
SPEAR_FRAMES = """par-text-frame-format
point-type index frequency amplitude
partials-count 3
frame-count 6
frame-data
0.000000 1 7 300.0 0.1
0.010000 2 7 310.0 0.3 2 1200.0 0.2
0.020000 2 2 1250.0 0.1 7 305.0 0.2
0.030000 0
0.040000 1 7 800.0 0.5
0.050000 1 7 810.0 1e-2
"""
SPEAR_PARTIALS = """par-text-partials-format
point-type time frequency amplitude
partials-count 3
partials-data
0 3 0.000000 0.020000
0.0 300.0 0.1 0.01 310.0 0.3 0.02 305.0 0.2
1 2 0.010000 0.020000
0.01 1200.0 0.2 0.02 1250.0 0.1
2 2 0.040000 0.050000
0.04 800.0 0.5 0.05 810.0 0.01
"""
SPEAR_TRACKS = [
    [[0, 300, 0.1], [0.01, 310, 0.3], [0.02, 305, 0.2]],
    [[0.01, 1200, 0.2], [0.02, 1250, 0.1]],
    [[0.04, 800, 0.5], [0.05, 810, 0.01]],
]


def sdif_matrix(signature: bytes, rows: Rows, kind: str = "f") -> bytes:
    data = b"".join(struct.pack(f">{len(row)}{kind}", *row) for row in rows)
    data += bytes(-len(data) % 8)
    matrix_type = {"f": 4, "d": 8, "i": 0x104, "B": 0x301}[kind]
    return struct.pack(">4s3I", signature, matrix_type, len(rows), len(rows[0])) + data


def sdif_matrices(
    signature: bytes, seconds: float, matrices: Sequence[bytes], stream: int = 0, size: int = 0
) -> bytes:
    data = b"".join(matrices)
    size = size or 16 + len(data)
    return struct.pack(">4sId2I", signature, size, seconds, stream, len(matrices)) + data


def sdif_frame(
    signature: bytes, seconds: float, rows: Rows, kind: str = "f", stream: int = 0, size: int = 0
) -> bytes:
    return sdif_matrices(signature, seconds, [sdif_matrix(signature, rows, kind)], stream, size)


def sdif_marker(
    seconds: float, begin: Rows = (), end: Sequence[int] = (), kind: str = "i", stream: int = 0
) -> bytes:
    """A 1MRK frame that begins these rows of 1TRC, and ends these indices."""
    matrices = []
    if begin:
        matrices += [sdif_matrix(b"1BEG", [row[:1] for row in begin], kind)]
        matrices += [sdif_matrix(b"1TRC", begin)]
    if end:
        matrices += [sdif_matrix(b"1END", [[index] for index in end], kind)]
    return sdif_matrices(b"1MRK", seconds, matrices, stream)


def sdif(*frames: bytes) -> bytes:
    names = sdif_frame(b"1NVT", -math.inf, [[letter] for letter in b"by\tus\n\0"], "B", 9)
    return struct.pack(">4s3I", b"SDIF", 8, 3, 1) + names + b"".join(frames)


# The second stream uses the same index for another partial.
SDIF_1TRC = sdif(
    sdif_frame(b"1TRC", 0, [[1, 300, 0.25, 0]]),
    sdif_frame(b"1TRC", 0, [[1, 2000, 0.125]], stream=1),
    sdif_frame(b"1TRC", 0.01, [[2, 900, 0.125, -math.pi / 2], [1, 320, 0.5, math.pi]]),
    sdif_frame(b"1TRC", 0.02, [[1, 2100, 0.125]], stream=1),
    sdif_frame(b"1TRC", 0.03, [[2, 950, 0.25, math.pi / 4]]),
)
SDIF_1TRC_TRACKS = [
    [[0, 300, 0.25, 90], [0.01, 320, 0.5, 270]],
    [[0.01, 900, 0.125, 0], [0.03, 950, 0.25, 135]],
    [[0, 2000, 0.125], [0.02, 2100, 0.125]],
]

# Wrong frame sizes, time offsets, and a partial that misses a frame.
SDIF_RBEP = sdif(
    sdif_frame(b"RBEP", 0, [[0, 300, 0.25, 0, 0.5, 0.001]], "d", size=56),
    sdif_frame(b"RBEP", 0.01, [[1, 900, 0.1, 0, 0, 0]], "d", size=56),
    sdif_frame(b"RBEP", 0.02, [[0, 310, 0.5, 1, 0, 0.002], [1, 920, 0.2, 0, 0, 0]], "d", size=56),
)
SDIF_RBEP_TRACKS = [
    [[0.001, 300, 0.25, 90], [0.022, 310, 0.5, 90 + math.degrees(1)]],
    [[0.01, 900, 0.1, 90], [0.02, 920, 0.2, 90]],
]

# Index 1 ends and begins again in one frame, while index 2 sounds through it.
SDIF_1MRK = sdif(
    sdif_marker(0.01, begin=[[1, 500, 0.25, 0], [2, 1000, 0.125, math.pi / 2]]),
    sdif_marker(0.03, begin=[[1, 750, 0.5, 0]], end=[1]),
    sdif_marker(0.04, end=[2], kind="f"),
    sdif_marker(0.05, end=[1]),
)
SDIF_1MRK_TRACKS = [
    [[0.01, 500, 0.25, 90], [0.03, 500, 0.25]],
    [[0.01, 1000, 0.125, 180], [0.04, 1000, 0.125]],
    [[0.03, 750, 0.5, 90], [0.05, 750, 0.5]],
]
