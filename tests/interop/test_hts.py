"""Real cepstra: hts_engine's frames beside its own vocoder, and a recording through SPTK. With -s
this prints the figures of docs/evidence/speech.md.

Recognition is slow, so all of the sentences are taken only if ALL_SENTENCES is set."""

import json
import os
import re
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import numpy as np
import pytest

from support import flite, praat, recognition
from support.program import BUILD, ROOT, isine, run
from support.signals import raw, to_wav, wav

SENTENCES = flite.SENTENCES if os.environ.get("ALL_SENTENCES") else flite.SENTENCES[::5]
VOICE = "/usr/share/festival/voices/us/cmu_us_slt_arctic_hts/hts/cmu_us_slt_arctic_hts.htsvoice"
SETTINGS = "--order 44 --alpha 0.45 --cepstrum-rate 32000 --sample-rate 32000".split()


class Take(NamedTuple):
    ours: np.ndarray
    theirs: np.ndarray
    millihertz: np.ndarray


def at_16_khz(wav_file):
    return raw(run(*"sox -D -t wav - -r 16000 -t s16 -".split(), input=wav_file).stdout)


def take(label_file, beta=0):
    """At 32 kHz, with hts_engine's own samples, and the pitch of each frame."""
    mgc, lf0, own = (label_file.with_suffix(each) for each in (".mgc", ".lf0", ".wav"))
    run("hts_engine", "-m", VOICE, "-om", mgc, "-of", lf0, "-ow", own, label_file)
    if beta:  # in a run of its own, because it would filter the cepstra that are written too
        run("hts_engine", "-m", VOICE, "-b", beta, "-ow", own, label_file)
    done = isine("voice", "--mgc", mgc, "--lf0", lf0, "--postfilter", beta, *SETTINGS)
    assert not done.stderr  # neither a notice nor a lowered gain
    return done.stdout, own.read_bytes(), np.round(1000 * np.exp(np.fromfile(lf0, "<f4")))


@pytest.fixture(scope="module")
def labels(tmp_path_factory):
    files = [tmp_path_factory.mktemp("hts") / "a.lab" for _ in SENTENCES]
    dumps = [
        f'(hts_dump_feats (SynthText "{sentence}") hts_feats_list "{file}")'
        for sentence, file in zip(SENTENCES, files)
    ]
    run("festival", "-b", "(voice_cmu_us_slt_arctic_hts)", *dumps)
    return files


@pytest.fixture(scope="module")
def files(labels):
    return [take(each) for each in labels]


@pytest.fixture(scope="module")
def takes(files):
    """At the rate of the recogniser and of the measures."""
    return [Take(at_16_khz(ours), at_16_khz(theirs), pitch) for ours, theirs, pitch in files]


def octave_levels(samples):
    """In decibels, from 125 Hz to 16 kHz."""
    power = np.abs(np.fft.rfft(samples)) ** 2
    edges = (125 * 2 ** np.arange(7) * len(samples) / 32000).astype(int)
    return 10 * np.log10(np.add.reduceat(power, edges))


def compare_levels(files):
    ours, theirs = (np.concatenate([wav(each[side]) for each in files]) for side in (0, 1))
    level = 10 * np.log10(np.mean(ours**2) / np.mean(theirs**2))
    octaves = octave_levels(ours) - octave_levels(theirs)
    peaks = [np.abs(each).max() for each in (ours, theirs)]
    print(f"\nlevel {level:+.2f} dB, by octave {octaves.round(2)}, peaks {np.round(peaks, 2)}")
    assert len(ours) == len(theirs) and peaks[0] < 1
    assert abs(level) <= 1 and np.abs(octaves).max() <= 1


def test_the_level_is_that_of_hts_in_every_octave(files):
    compare_levels(files)


def test_so_it_is_with_the_postfilter(labels):
    """At 0.4 the output of hts_engine itself clips, and is nothing to compare with."""
    compare_levels([take(each, beta=0.2) for each in labels])


def test_the_waveform_has_the_shape_and_the_buzz_of_hts(takes):
    shape = np.mean([value for each in takes for value in flite.shape(*each)])
    ours, theirs = (
        np.mean([value for each in takes for value in flite.buzz(each[side], each.millihertz)])
        for side in (0, 1)
    )
    print(f"\nshape {shape:.2f}, buzz {ours:.2f} beside {theirs:.2f}")
    assert shape >= 0.78 and ours == pytest.approx(theirs, abs=0.08)


def word_errors(recordings, folder):
    files = {f"take{i}": to_wav(each, recognition.RATE) for i, each in enumerate(recordings)}
    heard = {}
    for first in range(0, len(files), 8):  # few enough to finish in time on a busy machine
        heard |= recognition.recognise(dict(list(files.items())[first : first + 8]), folder)
    return sum(
        recognition.word_errors(heard[name], flite.words_of(sentence))
        for name, sentence in zip(files, SENTENCES)
    )


def test_it_is_understood_as_well_as_hts(takes, tmp_path_factory):
    folders = [tmp_path_factory.mktemp(name) for name in ("isine", "hts")]
    with ThreadPoolExecutor(2) as pool:
        ours, theirs = pool.map(word_errors, list(zip(*takes))[:2], folders)
    words = sum(len(flite.words_of(sentence)) for sentence in SENTENCES)
    print(f"\n{ours} word errors in {words}, beside {theirs}")
    assert ours - theirs <= 20 * words / 1000


def test_the_recipe_for_sptk_moves_the_pitch_and_not_the_formants(tmp_path):
    page = (ROOT / "docs/voice-frames.md").read_text()
    (recipe,) = [each for each in re.findall(r"```sh\n(.*?)```", page, re.S) if "mcep" in each]
    frames = [{"duration": 1, "f0": 100, "formants": [[730, 90], [1090, 110], [2440, 170]]}]
    before = isine("voice", "--frames", json.dumps(frames), "--sample-rate", 16000).stdout
    (tmp_path / "speech.wav").write_bytes(before)
    without_recording = recipe.split("\n", 1)[1]
    path = {"PATH": f"{BUILD}:{os.environ['PATH']}"}
    run("bash", "-euo", "pipefail", "-c", without_recording, cwd=tmp_path, env=path)

    after = (tmp_path / "higher.wav").read_bytes()
    old, new = (praat.measure(each, 0.2, 0.8, tmp_path) for each in (before, after))
    print(f"\npitch, F1 and F2: {np.round(old)} before, {np.round(new)} after")
    assert new[0] == pytest.approx(150, rel=0.01) and new[1:] == pytest.approx(old[1:], rel=0.1)


def test_a_minute_of_order_64_at_48_khz_fits_the_default_limits(server):
    cepstrum = [6, *np.random.default_rng(1).normal(size=64) / np.arange(1, 65)]
    frames = [{"duration": 0.005, "f0": 50, "cepstrum": cepstrum, "voicing": [1, 0.5]}] * 12000
    fields = {"cepstrum_rate": 48000, "alpha": 0.55, "postfilter": 0.4, "voicing_hertz": [0, 8000]}
    samples = wav(server.post("/voice", frames=frames, **fields).audio())
    assert len(samples) == 60 * 48000 and samples[-240:].any()
