"""isine analyze. Real speech is in tests/interop."""

import json

import numpy as np
import pytest

from support.program import isine, run
from support.signals import play_tracks, snr, strongest_hertz, to_wav, wav

TRACKS = [
    [[0, 200 * h, 0], [0.1, 220 * h, 0.3 / h], [0.303, 190 * h, 0.2 / h]] for h in range(1, 6)
]


def replay(tracks, rate, *flags):
    return wav(isine("partials", "-", "--sample-rate", rate, *flags, input=tracks).stdout)


@pytest.mark.parametrize("rate", [8000, 22050, 48000])
def test_a_recording_comes_back(rate):
    samples = play_tracks(TRACKS, rate)
    tracks = isine("analyze", "-", input=to_wav(samples, rate)).stdout
    assert snr(replay(tracks, rate), samples) > 30


def test_the_frequencies_are_true_ones_that_can_be_transposed():
    samples = play_tracks([[[0, 440, 0.5], [1, 440, 0.5]]], 16000)
    tracks = isine("analyze", "-", input=to_wav(samples, 16000)).stdout
    higher = replay(tracks, 16000, "--pitch", 1.5)
    assert strongest_hertz(higher, 16000) == pytest.approx(660, abs=0.5)
    assert np.std(higher) == pytest.approx(np.std(samples), rel=0.02)


@pytest.mark.parametrize("partials", [1, 7])
def test_no_more_partials_sound_than_were_asked_for(partials):
    noise = to_wav(np.random.default_rng(2).uniform(-0.5, 0.5, 4000), 8000)
    tracks = json.loads(isine("analyze", "-", "--partials", partials, input=noise).stdout)["tracks"]
    times = np.arange(0.005, 0.5, 0.01)
    sounding = sum(
        (each["points"][0][0] < times) & (times < each["points"][-1][0]) for each in tracks
    )
    assert max(sounding) == partials


@pytest.mark.parametrize("count", [1, 100, 8000])
def test_silence_keeps_its_length(count):
    tracks = isine("analyze", "-", input=to_wav(np.zeros(count), 8000)).stdout
    assert np.array_equal(replay(tracks, 8000), np.zeros(count))


@pytest.mark.parametrize("kind", ["flac", "aiff", "au"])
def test_other_formats_and_stereo_give_the_same_tracks(kind):
    mono = to_wav(play_tracks(TRACKS, 8000), 8000)
    other = run("sox", "-t", "wav", "-", "-c", 2, "-t", kind, "-", input=mono).stdout
    assert isine("analyze", "-", input=other).stdout == isine("analyze", "-", input=mono).stdout


def test_what_is_not_audio_is_refused():
    done = isine("analyze", "-", input=b"hello " * 100, check=False)
    assert done.returncode == 2 and b"cannot read the input as audio" in done.stderr
    assert b"ffmpeg -i FILE converted.wav" in done.stderr


def test_channels_that_cancel_get_a_notice_and_one_can_be_picked():
    samples = play_tracks(TRACKS, 8000)
    mono, upside_down = (to_wav(sign * samples, 8000) for sign in (1, -1))

    def stereo(*remix):
        return run(
            "sox", "-D", "-t", "wav", "-", "-t", "au", "-", "remix", *remix, input=mono
        ).stdout

    assert b"--channel" in isine("analyze", "-", input=stereo("1", "1v-1")).stderr
    assert isine("analyze", "-", input=stereo("1", "0")).stderr == b""
    assert b"silent" in isine("analyze", "-", "--channel", 2, input=stereo("1", "0")).stderr
    right = isine("analyze", "-", "--channel", "right", input=stereo("1", "1v-1"))
    assert (right.stdout, right.stderr) == (isine("analyze", "-", input=upside_down).stdout, b"")
    done = isine("analyze", "-", "--channel", 2, input=mono, check=False)
    assert done.returncode == 2 and b"no channel 2" in done.stderr
