"""Voices and analysis, judged by Praat and by a speech recogniser."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from support import praat, recognition
from support.program import isine, run
from support.signals import snr, wav

VOWELS = {
    "ah": [[730, 90], [1090, 110], [2440, 170]],
    "ee": [[270, 60], [2290, 100], [3010, 170]],
    "oo": [[300, 60], [870, 90], [2240, 170]],
}


def vowel(server, name, rate, **fields):
    frames = [{"duration": 1, "formants": VOWELS[name], **fields}]
    return server.post("/voice", frames=frames, sample_rate=rate).audio()


@pytest.mark.parametrize("rate", [16000, 48000])
@pytest.mark.parametrize("f0", [100, 120, 150])
@pytest.mark.parametrize("name", VOWELS)
def test_praat_finds_the_pitch_and_formants(server, tmp_path, name, f0, rate):
    pitch, *formants = praat.measure(vowel(server, name, rate, f0=f0), 0.1, 0.9, tmp_path)
    print(name, f0, rate, pitch, formants)
    assert pitch == pytest.approx(f0, rel=0.01)
    assert formants == pytest.approx([hertz for hertz, _ in VOWELS[name][:2]], rel=0.1)


def test_a_whisper_keeps_its_vowel(server, tmp_path):
    _, *formants = praat.measure(vowel(server, "ah", 16000, f0=120, voicing=0), 0.1, 0.9, tmp_path)
    assert formants == pytest.approx([730, 1090], rel=0.1)


def test_spoken_hello_is_transposed(tmp_path):
    spoken = run("espeak-ng", "--stdout", "hello").stdout
    tracks = isine("analyze", "-", "-o", "-", input=spoken).stdout
    higher = isine("partials", "-", "--pitch", 1.5, input=tracks).stdout
    plain = tmp_path / "plain.wav"  # with a true length in its header, which Praat needs
    run("sox", "-t", "wav", "-", plain, input=spoken)
    before, after = (
        praat.measure(each, 0.1, 0.3, tmp_path)[0] for each in (plain.read_bytes(), higher)
    )
    assert after / before == pytest.approx(1.5, rel=0.03)


def replay(recording):
    tracks = isine("analyze", "-", "--partials", 80, input=recording).stdout
    return isine("partials", "-", "--sample-rate", recognition.RATE, input=tracks).stdout


def test_80_partials_keep_the_words_and_the_waveform(tmp_path):
    names, recordings, texts = zip(*recognition.recordings())
    with ThreadPoolExecutor(2) as pool:
        replayed = list(pool.map(replay, recordings))
    heard = recognition.recognise(dict(zip(names, replayed)), tmp_path)
    errors = sum(recognition.word_errors(heard[name], said) for name, said in zip(names, texts))
    ratios = [snr(wav(ours), wav(theirs)) for ours, theirs in zip(replayed, recordings)]
    print(f"\n{errors} word errors; SNR mean {np.mean(ratios):.1f} dB, least {min(ratios):.1f} dB")
    assert sum(map(len, texts)) == 96
    assert errors <= 25 and np.mean(ratios) >= 25
