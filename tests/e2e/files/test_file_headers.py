"""What the headers of MP3, Opus and extensible WAV say. ffprobe's view is in tests/interop."""

import re
import struct

import pytest

from support.program import isine

# Layer III's bit rates by index, from ISO 11172-3 and 13818-3.
MPEG1 = [0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320]
MPEG2 = [0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160]


@pytest.mark.parametrize(
    "rate, table, default",
    [(8000, MPEG2[:9], 40), (12000, MPEG2[:9], 40), (16000, MPEG2, 96), (24000, MPEG2, 96)]
    + [(32000, MPEG1, 192), (44100, MPEG1, 192)],
)
def test_mp3_has_each_bit_rate_that_its_refusal_lists(server, rate, table, default):
    def get(**fields):
        return server.get("/tone.mp3", frequency=440, duration=0.05, sample_rate=rate, **fields)

    problem = get(bitrate="50k").problem()
    listed = re.findall(r"(\d+)k", problem["detail"])
    assert problem["field"] == "bitrate" and listed == [str(each) for each in table[1:]]
    assert [table[get(bitrate=each + "k").audio()[2] >> 4] for each in listed] == table[1:]
    assert table[get().audio()[2] >> 4] == default


@pytest.mark.parametrize("channels, kilobits", [(1, 16), (2, 96), (3, 200)])
def test_opus_comes_close_to_its_bit_rate(server, channels, kilobits):
    fields = dict(waveform="pink", duration=3, channels=channels)
    size = len(server.get("/tone.opus", bitrate=f"{kilobits}kbps", **fields).audio())
    assert size - 3000 * channels < 1.1 * kilobits * 125 * 3 and size > 0.7 * kilobits * 125 * 3
    for bits, status in (5999, 400), (6000, 200), (256000, 200), (256001, 400):
        fields = dict(frequency=440, duration=0.02, channels=channels, bitrate=bits * channels)
        assert server.get("/tone.opus", **fields).status == status


@pytest.mark.parametrize(
    "route, bitrate, is_lost",
    [("mp3", "32k", True), ("mp3", "64k", False), ("opus", "8k", True), ("opus", "32k", False)],
)
def test_a_low_bit_rate_warns_of_lost_treble(server, route, bitrate, is_lost):
    reply = server.get(f"/tone.{route}", frequency=12000, duration=0.05, bitrate=bitrate)
    assert reply.audio() and ("may take out" in reply.headers.get("Isine-Notice", "")) == is_lost


# Microsoft's KSAUDIO_SPEAKER_ masks for mono, stereo, quad, 5.1 and 7.1, and those between.
MASKS = [0x4, 0x3, 0x7, 0x33, 0x37, 0x3F, 0x70F, 0x63F]
TAGS = {"u8": 1, "s16": 1, "s24": 1, "s32": 1, "f32": 3, "alaw": 6, "ulaw": 7}


def extensible(file):
    """The mask and the samples' own format tag."""
    at = file.index(b"fmt ") + 8
    assert struct.unpack_from("<H", file, at) == (0xFFFE,)
    return struct.unpack_from("<IH", file, at + 20)


@pytest.mark.parametrize("channels, encoding", zip(range(1, 9), [*TAGS, "s16"]))
def test_wavex_names_the_speakers(server, channels, encoding):
    fields = dict(frequency=440, duration=0.0101, channels=channels, encoding=encoding)
    reply = server.get("/tone.wav", format="wavex", **fields)
    file, samples = reply.audio(), server.get("/tone.raw", **fields).audio()
    assert extensible(file) == (MASKS[channels - 1], TAGS[encoding])
    assert file.endswith(
        b"data" + struct.pack("<I", len(samples)) + samples + bytes(len(samples) % 2)
    )
    assert struct.unpack_from("<I", file, 4) == (len(file) - 8,) and b"PEAK" not in file
    assert (
        reply.headers["Content-Disposition"].endswith('.wav"')
        and "Isine-Notice" not in reply.headers
    )


def test_wavex_keeps_its_speakers_past_4_gib(server):
    fields = dict(frequency=440, duration="1h", channels=8, encoding="s32", format="wavex")
    head = server.get("/tone", {"Range": "bytes=0-199"}, **fields).body
    assert head.startswith(b"RF64") and extensible(head) == (0x63F, 1)


def test_a_name_in_wav_keeps_a_requests_wavex(tmp_path):
    request = b'{"frequency": 440, "duration": 0.01, "format": "wavex"}'
    for name in "a.wav", "a.flac":
        assert not isine("tone", "-", "-o", tmp_path / name, input=request).stderr
    assert extensible((tmp_path / "a.wav").read_bytes()) == (0x4, 1)
    assert (tmp_path / "a.flac").read_bytes().startswith(b"fLaC")
