"""/voice on mel-cepstra, unvoiced frames and bands. Real speech is in tests/interop/test_hts.py."""

import numpy as np
import pytest

from support.signals import raw, snr

RATE = 16000
CEPSTRUM = [6.5, 1.2, -0.5, 0.4, -0.3, 0.2, 0.1, -0.15]
VOWEL = {"duration": 0.1, "f0": 125, "cepstrum": CEPSTRUM}
AH = {"duration": 0.1, "f0": 125, "formants": [[730, 90], [1090, 110], [2440, 170]]}
PAUSE = {"duration": 0.1, "amplitude": 0}


def post(server, *frames, headers=None, **fields):
    fields = {"sample_rate": RATE, "format": "raw", "encoding": "s32"} | fields
    return server.post("/voice", headers=headers, frames=frames, **fields)


def speak(server, *frames, **fields):
    return raw(post(server, *frames, **fields).audio(), "s32")


def response(cepstrum, hertz, alpha=0.42, cepstrum_rate=RATE):
    delay = np.exp(-2j * np.pi * hertz / cepstrum_rate)
    return np.exp(np.polyval(cepstrum[::-1], (delay - alpha) / (1 - alpha * delay))) / 32768


def steady(cepstrum, f0, count, rate=RATE, alpha=0.42, cepstrum_rate=RATE):
    """The formula of docs/voice-frames.md."""
    hertz = np.arange(f0, min(rate, cepstrum_rate) / 2, f0)
    levels = 2 * np.sqrt(f0 / cepstrum_rate) * response(cepstrum, hertz, alpha, cepstrum_rate)
    return (np.exp(2j * np.pi * np.outer(np.arange(count), hertz) / rate) @ levels).real


def decibels(samples):
    return 10 * np.log10(np.mean(samples**2))


def periodicity(samples, f0, low=0, high=RATE / 2):
    """How like itself a band is one period on."""
    hertz = np.fft.rfftfreq(len(samples), 1 / RATE)
    band = np.fft.irfft(np.fft.rfft(samples) * ((hertz >= low) & (hertz <= high)))
    period = round(RATE / f0)
    return band[period:] @ band[:-period] / (band @ band)


@pytest.mark.parametrize(
    "rate, alpha, cepstrum_rate", [(16000, 0.42, 16000), (48000, 0.45, 32000), (8000, -0.2, 22050)]
)
def test_a_cepstrum_plays_its_formula(server, rate, alpha, cepstrum_rate):
    samples = speak(server, VOWEL, sample_rate=rate, alpha=alpha, cepstrum_rate=cepstrum_rate)
    assert snr(samples, steady(CEPSTRUM, 125, rate // 10, rate, alpha, cepstrum_rate)) > 40


def test_the_postfilter_is_that_of_hts(server):
    alpha, beta = 0.42, 0.4
    b = list(CEPSTRUM)
    for m in reversed(range(len(b) - 1)):
        b[m] -= alpha * b[m + 1]
    b = np.array([b[0], b[1] - beta * alpha * CEPSTRUM[2], *np.multiply(b[2:], 1 + beta)])
    expected = steady(b + alpha * np.append(b[1:], 0), 125, 1280)
    expected *= np.linalg.norm(steady(CEPSTRUM, 125, 1280)) / np.linalg.norm(expected)
    assert snr(speak(server, VOWEL, postfilter=beta)[:1280], expected) > 40


def test_cepstra_of_two_orders_blend_coefficient_by_coefficient(server):
    samples = speak(server, VOWEL | {"duration": 1.6}, VOWEL | {"cepstrum": [6, 0.5]})
    halfway = (np.array(CEPSTRUM) + [6, 0.5, 0, 0, 0, 0, 0, 0]) / 2
    assert snr(samples[12800 - 64 : 12800 + 64], np.roll(steady(halfway, 125, 128), 64)) > 35


def test_pitch_and_speed_are_the_same_as_rewriting_the_frames(server):
    for frame in (VOWEL, AH):
        written = speak(server, frame | {"f0": 187.5, "duration": 0.05}, PAUSE | {"duration": 0.05})
        assert np.array_equal(speak(server, frame, PAUSE, pitch=1.5, speed=2), written)


def test_gain_and_amplitude_multiply(server):
    expected = steady(CEPSTRUM, 125, 1600)
    assert snr(speak(server, VOWEL | {"amplitude": 0.5}), expected / 2) > 40
    faint = VOWEL | {"cepstrum": [CEPSTRUM[0] - np.log(32768), *CEPSTRUM[1:]]}
    assert snr(speak(server, faint, gain=32768), expected) > 40
    assert not speak(server, VOWEL, gain=0).any()


def test_an_unvoiced_cepstrum_is_noise_of_the_same_power(server):
    frame = {"duration": 2, "cepstrum": [6.5, 0.3]}
    voiced, unvoiced = (speak(server, frame | {"f0": f0}) for f0 in (125, 0))
    assert decibels(unvoiced) == pytest.approx(decibels(voiced), abs=1)
    assert max(abs(periodicity(unvoiced, f0)) for f0 in (125, 200)) < 0.2


@pytest.mark.parametrize("spectrum", [AH, {"duration": 0.1, "harmonics": [0.01] * 30}])
def test_other_unvoiced_spectra_whisper_at_200_hertz(server, spectrum):
    whisper = speak(server, spectrum | {"f0": 200, "voicing": 0})
    assert np.array_equal(speak(server, spectrum | {"f0": 0}), whisper) and whisper.any()


def test_the_pitch_holds_on_the_way_to_an_unvoiced_frame(server):
    samples = speak(server, VOWEL | {"duration": 1}, VOWEL | {"f0": 0, "duration": 0.5})
    assert periodicity(samples[:3200], 125) > 0.9 and abs(periodicity(samples[16000:], 125)) < 0.2


@pytest.mark.parametrize("frame", [VOWEL, VOWEL | {"f0": 250}, AH])
def test_voicing_by_band(server, frame):
    frame = frame | {"duration": 1, "voicing": [1, 0]}
    samples = speak(server, frame, voicing_hertz=[2000, "3kHz"])
    assert periodicity(samples, frame["f0"], high=1800) > 0.95
    assert abs(periodicity(samples, frame["f0"], low=3200)) < 0.3


def test_a_cepstrum_fades_from_and_to_a_pause(server):
    samples = speak(server, PAUSE, VOWEL, PAUSE)
    fade = np.interp(np.arange(4800), [0, 1600, 3200], [0, 1, 0])
    assert snr(samples, fade * steady(CEPSTRUM, 125, 4800)) > 35


def test_a_cepstrum_gives_way_to_formants_halfway(server):
    samples = speak(server, VOWEL, AH)
    assert np.array_equal(samples[:720], speak(server, VOWEL)[:720])
    assert snr(samples[800:], speak(server, AH, AH)[800:]) > 90


def utterance(seed, c0, count=40, order=24):
    """Frames of every kind, of several lengths."""
    random = np.random.default_rng(seed)
    for index in range(count):
        cepstrum = [c0, *random.normal(size=order) / np.arange(1, order + 1)]
        frame = {"duration": random.choice([0.005, 0.005, 0.0171]), "cepstrum": cepstrum}
        frame |= {"f0": random.choice([0, 90, 130, 310]) * 1.01, "voicing": [1, random.random()]}
        yield {7: PAUSE, 8: AH}.get(index % 13, frame)


@pytest.mark.parametrize("c0", [9, 10.5, 14, 32])
def test_automatic_gain_just_avoids_clipping(server, c0):
    for seed in range(3):
        samples = speak(server, *utterance(seed, c0), voicing_hertz=[500, 4000], postfilter=0.3)
        assert 0.98 < np.max(np.abs(samples)) < 1


def test_automatic_gain_keeps_the_waveform_of_a_loud_cepstrum(server):
    loud = [20, *CEPSTRUM[1:]]
    reply = post(server, VOWEL | {"cepstrum": loud})
    expected = float(reply.headers["Isine-Gain"]) * steady(loud, 125, 1600)
    assert snr(raw(reply.audio(), "s32"), expected) > 40


@pytest.mark.parametrize("c0", [6, 11])
def test_a_range_is_that_part_of_the_whole(server, c0):
    frames = list(utterance(1, c0))
    fields = {"voicing_hertz": [500, 4000], "postfilter": 0.3, "sample_rate": 22050}
    whole = post(server, *frames, **fields).audio()
    for first in range(1, len(whole), 2999):
        part = post(server, *frames, headers={"Range": f"bytes={first}-{first + 3500}"}, **fields)
        assert part.status == 206 and part.body == whole[first : first + 3501]


def test_whatever_changes_the_bytes_changes_the_etag(server):
    frame = VOWEL | {"voicing": [1, 0.5]}
    fields = {"voicing_hertz": [500, 4000]}
    of_frame = [{}, {"f0": 0}, {"voicing": [1, 0.4]}, {"voicing": 1}, {"amplitude": 0.9}]
    of_frame += [{"cepstrum": [*CEPSTRUM, 0.01]}, {"cepstrum": [*CEPSTRUM[:-1], 0]}]
    of_request = [{"alpha": 0.4}, {"cepstrum_rate": 22050}, {"postfilter": 0.1}, {"pitch": 1.1}]
    of_request += [{"speed": 1.1}, {"voicing_hertz": [500, 3000]}]
    replies = [post(server, frame, frame | each, frame, **fields) for each in of_frame]
    replies += [post(server, frame, frame, frame, **fields | each) for each in of_request]
    assert len({reply.audio() for reply in replies}) == len(replies)
    assert len({reply.headers["ETag"] for reply in replies}) == len(replies)
    assert post(server, *[frame] * 3, **fields).headers["ETag"] == replies[0].headers["ETag"]


def test_the_postfilter_counts_as_work_where_it_is_not_heard(server):
    frame = {"duration": 600, "f0": 20, "cepstrum": CEPSTRUM}
    fields = {"sample_rate": 1000, "cepstrum_rate": 384000, "alpha": 0.7, "gain": 1}
    assert post(server, frame, headers={"Range": "bytes=0-9"}, **fields).status == 206
    assert "--max-work" in post(server, frame, postfilter=0.1, **fields).problem()["detail"]


@pytest.mark.parametrize(
    "frame, fields, field, words",
    [
        (VOWEL | {"cepstrum": []}, {}, "frames[0].cepstrum", "1 to 65"),
        (VOWEL | {"cepstrum": [0] * 66}, {}, "frames[0].cepstrum", "there are 66"),
        (VOWEL | {"cepstrum": [1, None]}, {}, "frames[0].cepstrum[1]", "null"),
        (VOWEL | {"cepstrum": [1, "1e999"]}, {}, "frames[0].cepstrum[1]", ""),
        (VOWEL | {"cepstrum": [60, 1]}, {}, "frames[0].cepstrum", "c0 is 60"),
        (VOWEL | {"cepstrum": [6, 1, -40]}, {}, "frames[0].cepstrum", "c2 is -40"),
        (VOWEL | {"cepstrum": [6, 15, -15, 15]}, {}, "frames[0].cepstrum", "add up to 45"),
        (VOWEL | AH, {}, "frames[0].cepstrum", "not both"),
        (VOWEL | {"f0": None}, {}, "frames[0].f0", "0 for unvoiced"),
        (VOWEL | {"f0": 4.8}, {}, "frames[0].f0", "logarithm"),
        (VOWEL, {"pitch": 0.1}, "frames[0].f0", "to 12.5 Hz"),
        (VOWEL, {"pitch": 220}, "frames[0].f0", "pitch is a factor"),
        (VOWEL | {"duration": 0.005}, {"speed": 500}, "frames[0].duration", "speed of 500"),
        (VOWEL | {"voicing": [1, 0]}, {}, "frames[0].voicing", "voicing_hertz has 0"),
        (VOWEL | {"voicing": [1]}, {"voicing_hertz": [1, 2]}, "frames[0].voicing", "it has 1"),
        (VOWEL | {"voicing": [1, 2]}, {"voicing_hertz": [1, 2]}, "frames[0].voicing[1]", "0 to 1"),
        (VOWEL, {"voicing_hertz": [500, 500]}, "voicing_hertz[1]", "must rise"),
        (VOWEL, {"alpha": 1}, "alpha", "0.99"),
        (AH, {"postfilter": 0.4}, "postfilter", "no frame has one"),
        (VOWEL, {"mgc": "a.mgc"}, "mgc", "unknown field"),
    ],
)
def test_bad_frames(server, frame, fields, field, words):
    problem = post(server, frame, **fields).problem()
    assert problem["field"] == field and words in problem["detail"]


@pytest.mark.parametrize(
    "frame, fields, words",
    [
        (VOWEL, {}, None),
        (VOWEL, {"alpha": 0.45, "cepstrum_rate": 32000}, None),
        (VOWEL, {"cepstrum_rate": 48000}, "give the alpha"),
        (VOWEL, {"alpha": 0.55}, "give the rate"),
        (VOWEL | {"cepstrum": [6] + [0] * 44}, {}, "give the rate"),
        (VOWEL | {"cepstrum": [-4, 1]}, {}, "gain to 32768"),
        (VOWEL | {"cepstrum": [-4, 1]}, {"gain": 32768}, None),
        (VOWEL | {"f0": 9000}, {"sample_rate": 48000}, "no harmonics"),
        (VOWEL, {"voicing_hertz": [500, 4000]}, "no effect"),
    ],
)
def test_notices(server, frame, fields, words):
    reply = post(server, frame, **fields)
    notices = reply.headers.get_all("Isine-Notice") or []
    assert reply.audio() and [words in each for each in notices] == ([True] if words else [])
