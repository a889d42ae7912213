"""/tone against the formulas."""

import io
import struct
import wave

import numpy as np
import pytest

from support.program import run
from support.signals import FULL_SCALE, RATE, codes, faded, raw, sine, snr, wav


def tone(server, encoding="s32", **fields):
    return raw(server.get("/tone", format="raw", encoding=encoding, **fields).audio(), encoding)


def test_the_main_job(server):
    reply = server.post("/tone", frequency=440, amplitude=0.5, duration=2)
    assert reply.headers["Content-Type"] == "audio/wav"
    assert reply.headers["Content-Length"] == str(44 + 2 * 2 * RATE)
    assert np.max(np.abs(wav(reply.audio()) - sine(440, 2 * RATE))) * 32767 < 0.501


@pytest.mark.parametrize("encoding, decibels", [("s16", 97.0), ("s24", 145.2), ("s32", 170)])
def test_997_hz_at_minus_1_dbfs(server, encoding, decibels):
    samples = tone(server, encoding, frequency=997, amplitude="-1dB")
    assert snr(samples, sine(997, RATE, 10 ** (-1 / 20))) >= decibels


@pytest.mark.parametrize("seconds, count", [(0.28, 12348), (0.7, 30870)])
def test_a_time_rounds_to_the_nearest_sample(server, seconds, count):
    assert len(tone(server, frequency=440, duration=seconds, sample_rate=44100)) == count


@pytest.mark.parametrize("hertz", [4200, 4400])
def test_each_pitch_is_its_own_to_a_microhertz(server, hertz):
    samples = tone(server, frequency=hertz, sample_rate=44100, duration=2).reshape(2, -1)
    phases = np.angle(samples @ np.exp(-2j * np.pi * hertz * np.arange(44100) / 44100))
    assert abs(phases[1] - phases[0]) / (2 * np.pi) < 1e-6
    assert snr(samples[0], sine(hertz, 44100, rate=44100)) > 160


@pytest.mark.parametrize("encoding", ["u8", "s16", "s24"])
def test_amplitude_1_is_the_largest_positive_code(server, encoding):
    data = server.get(
        "/tone", frequency=12000, amplitude=1, encoding=encoding, format="raw"
    ).audio()
    top = FULL_SCALE[encoding]
    assert np.array_equal(codes(data, encoding), [0, top, 0, -top] * 12000)


def test_the_last_of_600_seconds_is_as_pure_as_the_first(server):
    target = "/tone?frequency=3000&duration=600&encoding=s32&format=raw"
    last = server.get(target, {"Range": f"bytes=-{4 * RATE}"}).body
    assert snr(raw(last, "s32"), sine(3000, RATE)) > 170


def test_24_bits_at_96_khz_open_in_python(server):
    data = server.get("/tone", frequency=440, encoding="s24", sample_rate="96kHz").audio()
    with wave.open(io.BytesIO(data)) as file:
        assert file.getparams()[:4] == (1, 3, 96000, 96000)


def test_an_odd_length_is_padded(server):
    data = server.get("/tone", frequency=440, encoding="u8", sample_rate=11025).audio()
    assert len(data) == 44 + 11025 + 1 and data[-1] == 0
    assert struct.unpack_from("<I", data, 4) == (len(data) - 8,)
    assert struct.unpack_from("<4sI", data, 36) == (b"data", 11025)


def test_asterisk_gets_the_plainest_header(server):
    data = server.get("/tone", frequency=440, sample_rate=8000).audio()
    fields = (b"RIFF", 16036, b"WAVEfmt ", 16, 1, 1, 8000, 16000, 2, 16, b"data", 16000)
    assert data[:44] == struct.pack("<4sI8sIHHIIHH4sI", *fields) and len(data) == 16044


def test_a_second_of_telephony_is_8000_bytes(server):
    reply = server.get("/tone", frequency=440, sample_rate=8000, encoding="ulaw", format="raw")
    assert len(reply.audio()) == 8000


def test_past_4_gib_the_file_is_rf64(server):
    fields = dict(frequency=440, duration=3600, sample_rate=384000, encoding="s32")
    reply = server.get("/tone", {"Range": "bytes=0-47"}, **fields)
    length = int(reply.headers["Content-Range"].split("/")[1])
    frames = 3600 * 384000
    assert reply.body[:4] == b"RF64" and reply.body[12:16] == b"ds64"
    assert struct.unpack_from("<3Q", reply.body, 20) == (length - 8, 4 * frames, frames)


@pytest.mark.parametrize("channels", [1, 3])
@pytest.mark.parametrize(
    "encoding, decibels",
    dict(u8=45, s16=95, s24=140, s32=165, f32=140, ulaw=35, alaw=35).items(),
)
def test_sox_agrees(server, tmp_path, encoding, decibels, channels):
    path = tmp_path / "tone.wav"
    fields = dict(frequency=997, amplitude=0.9, sample_rate=22051, channels=channels)
    path.write_bytes(server.get("/tone", encoding=encoding, **fields).audio())
    facts = [int(run("sox", "--i", flag, path).stdout) for flag in ("-r", "-c", "-s")]
    assert facts == [22051, channels, 22051]

    # To sox, full scale is one more than the largest code.
    top = FULL_SCALE.get(encoding, 32767)
    amplitude = 0.9 * (top / (top + 1) if top > 1 else 1)
    decoded = np.frombuffer(run("sox", path, "-t", "f64", "-").stdout)
    assert snr(decoded, np.repeat(sine(997, 22051, amplitude, 22051), channels)) > decibels


def test_phase_is_in_degrees(server):
    assert snr(tone(server, frequency=440, phase=-450), sine(440, RATE, degrees=-90)) > 160


def test_the_notes_of_a_chord_share_the_amplitude(server):
    samples = tone(server, frequency=["A4", "1kHz", "A5"], amplitude=0.9)
    assert snr(samples, sum(sine(hertz, RATE, 0.3) for hertz in (440, 1000, 880))) > 160


def test_a_fade_starts_and_ends_at_zero(server):
    samples = tone(server, frequency=440, duration=0.1006, fade="10ms")
    assert samples[0] == samples[-1] == 0
    assert snr(samples, faded(sine(440, 4829), 480, 480)) > 160


@pytest.mark.parametrize("encoding", ["s16", "s24"])
@pytest.mark.parametrize("channels", [2, 4, 5, 8])
def test_a_tone_sounds_on_its_channel_only(server, channels, encoding):
    fields = dict(frequency=440, encoding=encoding, duration=0.1)
    mono = wav(server.get("/tone", **fields).audio())
    everywhere = wav(server.get("/tone", channels=channels, **fields).audio())
    second = wav(server.get("/tone", channels=channels, channel=2, **fields).audio())
    assert np.array_equal(everywhere, np.outer(mono, np.ones(channels)))
    assert np.array_equal(second, np.outer(mono, np.arange(channels) == 1))


def test_dither_carries_a_tone_smaller_than_one_code(server):
    fields = dict(frequency=1000, amplitude=0.3 / 32767, channels=2)
    assert not wav(server.get("/tone", **fields).audio()).any()
    left, right = wav(server.get("/tone", dither="true", **fields).audio()).T * 32767
    wanted = sine(1000, RATE, 0.3)
    assert left @ wanted / (wanted @ wanted) == pytest.approx(1, abs=0.05)
    assert np.var(left - wanted) == pytest.approx(1 / 4, abs=0.01)
    assert abs(np.corrcoef(left - wanted, right - wanted)[0, 1]) < 0.02


@pytest.mark.parametrize(
    "encoding, bits", [("u8", 8), ("s16", 16), ("s24", 24), ("f32", 24), ("s32", 31)]
)
def test_dither_peaks_at_one_code_of_each_encoding(server, encoding, bits):
    silence = tone(server, encoding, frequency=1000, amplitude=0, dither=True)
    assert np.max(np.abs(silence)) * 2 ** (bits - 1) == pytest.approx(1, abs=0.02)


def sweep_turns(start, end, seconds, sweep, times):
    if sweep == "linear":
        return start * times + (end - start) * times**2 / (2 * seconds)
    rate = np.log(end / start) / seconds
    return start * np.expm1(rate * times) / rate


@pytest.mark.parametrize("sweep", ["linear", "log"])
@pytest.mark.parametrize(
    "start, end, seconds", [(100, 1000, 1), (20, 20000, 10), (23000, 1, 0.02), (440, 440.001, 2)]
)
def test_a_sweep_follows_its_formula(server, sweep, start, end, seconds):
    fields = dict(frequency=start, end_frequency=end, duration=seconds, sweep=sweep, phase=30)
    turns = sweep_turns(start, end, seconds, sweep, np.arange(round(seconds * RATE)) / RATE)
    exact = 0.5 * np.sin(2 * np.pi * turns + np.pi / 6)
    assert snr(tone(server, "s16", **fields), exact) >= 90
    assert snr(tone(server, "s32", **fields), exact) >= 110


@pytest.mark.parametrize("sweep", ["linear", "log"])
def test_an_hour_long_sweep_ends_in_phase(server, sweep):
    fields = dict(frequency=20, end_frequency=20000, duration=3600, sweep=sweep, format="raw")
    last = raw(server.get("/tone", {"Range": f"bytes=-{2 * RATE}"}, **fields).body)
    turns = sweep_turns(20, 20000, 3600, sweep, 3599 + np.arange(RATE) / RATE)
    assert snr(last, 0.5 * np.sin(2 * np.pi * turns)) >= 90


def test_a_sweep_ends_at_its_end_frequency(server):
    tail = tone(server, frequency=100, end_frequency=1000)[-100:]
    # For any sine, x[n-1] + x[n+1] = 2 cos(w) x[n].
    cosine = (tail[:-2] + tail[2:]) @ tail[1:-1] / (2 * tail[1:-1] @ tail[1:-1])
    assert np.arccos(cosine) * RATE / (2 * np.pi) == pytest.approx(1000, abs=2)


@pytest.mark.parametrize("fields", [{}, dict(waveform="square", fade=0.1, am_frequency=5)])
def test_frequency_0_is_silence(server, fields):
    reply = server.get("/tone", frequency=0, duration=0.5, channels=2, **fields)
    samples = wav(reply.audio())
    assert samples.shape == (RATE // 2, 2) and not samples.any()
    assert '"silence.wav"' in reply.headers["Content-Disposition"]
    assert "Isine-Notice" not in reply.headers
