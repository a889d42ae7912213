"""Other people's files, which are not ours to ship. SAMPLES names a folder that holds them."""

import math
import os
import re
import struct
from pathlib import Path

import numpy as np
import pytest

from support.indications import assert_plays
from support.signals import play_tracks, raw, snr

pytestmark = pytest.mark.skipif(
    not os.environ.get("SAMPLES"), reason="SAMPLES is not set, so no real files were checked"
)
SAMPLES = Path(os.environ.get("SAMPLES", ""))


def triples(words):
    return np.array(words, float).reshape(-1, 3).tolist()


def gather(frames, bridges_gaps=False):
    """Tracks from frames, each of which maps an id to a point."""
    tracks, current = [], {}
    for frame in frames:
        for id, point in frame.items():
            if id not in current:
                tracks.append(current.setdefault(id, []))
            current[id].append(point)
        if not bridges_gaps:
            current = {id: current[id] for id in frame}
    return tracks


def read_swi(data):
    count, *numbers = map(float, re.split(rb"[\s,]+", data.strip()))
    slices = np.reshape(numbers, (-1, 1 + 2 * int(count)))
    return [
        [[row[0] / 1000, *row[i : i + 2]] for row in slices] for i in range(1, slices.shape[1], 2)
    ]


def read_spear(data):
    lines = [line.split() for line in data.decode().splitlines() if line.strip()]
    if b"partials-data" in data:
        return [triples(line) for line in lines[5::2]]
    return gather(
        {id: [float(line[0]), *rest] for id, *rest in triples(line[2:])} for line in lines[5:]
    )


def read_sdif(data):
    frames, begun, chords, at = [], {}, [], 16
    while at < len(data):
        seconds, _, matrices = struct.unpack_from(">dII", data, at + 8)
        is_marker = data[at : at + 4] == b"1MRK"
        at += 24
        for _ in range(matrices):
            name, kind, rows, columns = struct.unpack_from(">4s3I", data, at)
            if name == b"1END":
                for index in np.frombuffer(data, ">i4", rows, at + 16):
                    start = begun.pop(index)
                    chords.append([start, [seconds, *start[1:3]]])
            if name in (b"1TRC", b"1HRM", b"RBEP"):
                table = np.frombuffer(data, f">f{kind}", rows * columns, at + 16).reshape(
                    rows, columns
                )
                frames.append({
                    row[0]: [seconds + sum(row[5:6]), row[1], row[2], math.degrees(row[3]) + 90]
                    for row in table.tolist()
                })  # fmt: skip
                if is_marker:
                    begun |= frames.pop()
            at += 16 + (rows * columns * (kind & 255) + 7) // 8 * 8
    return chords + gather(frames, bridges_gaps=b"RBEP" in data)


@pytest.mark.parametrize(
    "pattern, read", [("*.swi", read_swi), ("spear*.txt", read_spear), ("*.sdif", read_sdif)]
)
def test_track_files_reach_90_db(server, pattern, read):
    paths = sorted(SAMPLES.glob(pattern))
    assert paths
    for path in paths:
        reply = server.post(
            "/partials?format=raw&encoding=s32&sample_rate=22050&phases=keep", path.read_bytes()
        )
        exact = play_tracks(read(path.read_bytes()), 22050) * float(reply.headers["Isine-Gain"])
        decibels = snr(raw(reply.audio(), "s32"), exact)
        print(f"\n{path.name}: {decibels:.1f} dB")
        assert decibels >= 90


def test_a_file_whose_phases_are_all_zero_keeps_its_pitch(server):
    reply = server.post("/partials?format=raw", (SAMPLES / "cnmat-bcq705.sdif").read_bytes())
    samples = raw(reply.audio())
    spectrum = np.abs(np.fft.rfft(samples * np.hanning(len(samples)), 48000))
    for hertz in 312, 935, 1554:
        peak = hertz - 100 + np.argmax(spectrum[hertz - 100 : hertz + 100])
        assert peak == pytest.approx(hertz, rel=0.01)


def test_every_asterisk_tone_list_plays(server):
    settings = re.findall(
        r"^(\w+)\s*=\s*([^;\n]*)", (SAMPLES / "indications.conf").read_text(), re.M
    )
    lists = [
        text.strip()
        for name, text in settings
        if name not in ("country", "description", "ringcadence")
    ]
    assert len(lists) == 379
    for text in lists:
        assert_plays(server, text)
        assert_plays(server, text, 12.25)


def test_codec2_frames_match_its_decoder(server):
    """Each harmonic of a frame is a triangle 20 ms wide, snapped to a bin of the decoder's FFT."""
    tracks = []
    for frame, line in enumerate((SAMPLES / "codec2-hts1a.frames").read_text().splitlines()):
        w0, _, _, *pairs = map(float, line.split())
        for m, (amplitude, phi) in enumerate(zip(pairs[::2], pairs[1::2]), 1):
            w = min(math.floor(m * w0 * 512 / math.tau + 0.5), 255) * math.tau / 512
            hertz = w * 8000 / math.tau
            degrees = math.degrees(phi + w - 80 * w) + 90
            levels = [0, 2 * amplitude / 32767, 0]
            points = [[(frame + i) / 100, hertz, level] for i, level in enumerate(levels)]
            tracks.append({"points": [[*points[0], degrees], *points[1:]]})
    decoded = raw((SAMPLES / "codec2-hts1a.raw").read_bytes())
    ours = raw(
        server.post("/partials", tracks=tracks, sample_rate=8000, format="raw", gain=1).audio()
    )
    decibels = snr(ours[: len(decoded)], decoded)
    print(f"\nCodec 2: {decibels:.1f} dB")
    assert decibels >= 40
