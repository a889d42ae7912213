"""Other programs decode what we encode."""

import numpy as np
import pytest

from support.program import run
from support.signals import sine, strongest_hertz


def decode(path):
    done = run("ffmpeg", "-v", "warning", "-xerror", "-i", path, "-f", "f64le", "-")
    return np.frombuffer(done.stdout)


def probe(path):
    entries = "stream=codec_name,channels:format=duration"
    return (
        run("ffprobe", "-v", "error", "-show_entries", entries, "-of", "csv=p=0", path)
        .stdout.decode()
        .replace(",", " ")
        .split()
    )


def fetch(server, folder, format, **fields):
    path = folder / f"tone.{format}"
    path.write_bytes(server.get("/tone", frequency=997, format=format, **fields).audio())
    return path


@pytest.mark.parametrize(
    "encoding, channels, rate, seconds",
    [("s16", 1, 48000, 20), ("s24", 2, 96000, 0.37), ("u8", 8, 2000, 0.001), ("s16", 3, 65535, 1)],
)
def test_flac_equals_the_wav_and_shows_its_duration(
    server, tmp_path, encoding, channels, rate, seconds
):
    fields = dict(
        encoding=encoding, channels=channels, sample_rate=rate, duration=seconds, dither=1
    )
    flac, wav = (fetch(server, tmp_path, format, **fields) for format in ("flac", "wav"))
    assert np.array_equal(decode(flac), decode(wav))
    assert probe(flac) == ["flac", str(channels), f"{seconds:.6f}"]


@pytest.mark.parametrize("channels", [1, 2])
@pytest.mark.parametrize(
    "format, rate",
    [("opus", rate) for rate in (8000, 12000, 16000, 24000, 48000)]
    + [("mp3", rate) for rate in (8000, 11025, 12000, 16000, 22050, 24000, 32000, 44100, 48000)],
)
def test_lossy_formats_carry_the_tone(server, tmp_path, format, rate, channels):
    path = fetch(server, tmp_path, format, sample_rate=rate, channels=channels, duration=4)
    codec, found_channels, seconds = probe(path)
    assert (codec, int(found_channels)) == (format, channels)
    assert 4 <= float(seconds) < 4.3  # MP3 pads with its delay and to a whole frame

    decoded_rate = 48000 if format == "opus" else rate
    middle = decode(path)[::channels][decoded_rate : 3 * decoded_rate]
    assert strongest_hertz(middle, decoded_rate) == pytest.approx(997, abs=0.1)
    assert np.std(middle) == pytest.approx(np.std(sine(997, 48000)), rel=0.1)


@pytest.mark.parametrize("format", ["opus", "mp3"])
def test_a_single_sample_is_a_valid_file(server, tmp_path, format):
    assert len(decode(fetch(server, tmp_path, format, duration=1 / 48000))) >= 1


@pytest.mark.parametrize("milliseconds", [500, 501, 505, 514, 517.5, 519])
@pytest.mark.parametrize("rate", [16000, 48000])
def test_opus_ends_without_a_burst_at_any_length(server, tmp_path, rate, milliseconds):
    """The fade is at 0.03 by the last 3 ms. libsndfile's padding adds a click of up to 0.13."""
    fields = dict(sample_rate=rate, duration=f"{milliseconds}ms", fade="20ms", format="opus")
    (tmp_path / "opus").write_bytes(server.get("/tone", frequency=rate / 4, **fields).audio())
    samples = np.abs(decode(tmp_path / "opus"))
    assert np.max(samples) < 0.6 and np.max(samples[-150:-10]) < 0.15


@pytest.mark.parametrize("channels", range(2, 9))
def test_a_channel_is_the_same_speaker_in_opus_as_in_flac(server, tmp_path, channels):
    """ffmpeg knows each format's order, and decodes both into its own."""
    pitches = [100 + 30 * channel for channel in range(channels)]
    tracks = [
        {"channel": index + 1, "points": [[0, hertz, 0.5], [1, hertz, 0.5]]}
        for index, hertz in enumerate(pitches)
    ]
    for format in "flac", "opus":
        reply = server.post("/partials", tracks=tracks, channels=channels, format=format)
        assert "Isine-Notice" not in reply.headers
        (tmp_path / format).write_bytes(reply.audio())
        planes = decode(tmp_path / format).reshape(-1, channels).T
        assert [round(strongest_hertz(plane, 48000)) for plane in planes] == pitches


@pytest.mark.parametrize("channels", range(1, 9))
def test_opus_keeps_the_treble_with_any_number_of_channels(server, tmp_path, channels):
    reply = server.get("/tone", frequency=15000, format="opus", channels=channels, channel=1)
    (tmp_path / "opus").write_bytes(reply.audio())
    assert np.std(decode(tmp_path / "opus")[::channels]) == pytest.approx(0.5**1.5, rel=0.1)


@pytest.mark.parametrize("channels, channel", [(5, 4), (6, 4), (6, 6), (7, 4), (8, 4), (8, 8)])
def test_a_tone_that_opus_takes_out_gets_a_notice(server, tmp_path, channels, channel):
    reply = server.get("/tone", frequency=997, format="opus", channels=channels, channel=channel)
    (tmp_path / "opus").write_bytes(reply.audio())
    is_lost = np.std(decode(tmp_path / "opus")[channel - 1 :: channels]) < 0.3
    assert is_lost == (channels > 5 and channel == 4)
    assert is_lost == ("LFE" in reply.headers.get("Isine-Notice", ""))


@pytest.mark.parametrize(
    "format, rate, channels, kept, lost",
    [
        ("mp3", 48000, 2, 18000, 20000),
        ("mp3", 44100, 1, 18000, 21000),
        ("mp3", 32000, 1, 14000, 15500),
        ("mp3", 16000, 1, 7100, 7500),
        ("opus", 48000, 1, 19500, 21000),
        ("flac", 48000, 1, 23000, None),
    ],
)
def test_treble_that_a_codec_takes_out_gets_a_notice(
    server, tmp_path, format, rate, channels, kept, lost
):
    for hertz in filter(None, (kept, lost)):
        fields = dict(frequency=hertz, format=format, sample_rate=rate, channels=channels)
        reply = server.get("/tone", **fields)
        (tmp_path / format).write_bytes(reply.audio())
        assert (np.std(decode(tmp_path / format)) < 0.25) == (hertz == lost)
        assert ("may take out" in reply.headers.get("Isine-Notice", "")) == (hertz == lost)


def test_multimon_decodes_all_16_keys(server):
    keys = "0123456789ABCD*#"
    audio = server.get("/sequence", dtmf=keys, sample_rate=22050, format="raw").audio()
    heard = run("multimon-ng", "-q", "-a", "DTMF", "-t", "raw", "-", input=audio).stdout.decode()
    assert heard.splitlines() == [f"DTMF: {key}" for key in keys]


def stream_entry(path, name):
    words = "-v", "error", "-show_entries", f"stream={name}", "-of", "csv=p=0"
    return run("ffprobe", *words, path).stdout.decode().strip()


@pytest.mark.parametrize(
    "channels, layout", enumerate("mono stereo 3.0 quad 5.0 5.1 6.1 7.1".split(), 1)
)
def test_ffprobe_knows_the_speakers_of_wavex(server, tmp_path, channels, layout):
    wavex, wav = (
        fetch(server, tmp_path, each, channels=channels, channel=1) for each in ("wavex", "wav")
    )
    assert stream_entry(wavex, "channel_layout") == layout
    assert np.array_equal(decode(wavex), decode(wav))


@pytest.mark.parametrize(
    "rate, bits", [(16000, 48000), (22050, 48000), (24000, 48000), (8000, 8000), (48000, 32000)]
)
def test_ffprobe_finds_the_bit_rate_of_mp3(server, tmp_path, rate, bits):
    path = fetch(server, tmp_path, "mp3", sample_rate=rate, bitrate=bits, channels=2)
    assert stream_entry(path, "sample_rate,bit_rate") == f"{rate},{bits}"
