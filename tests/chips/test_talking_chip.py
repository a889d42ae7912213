"""A Cortex-M0 speaks a sentence from stored frames. With -s this prints the figures of
docs/evidence/chips.md."""

import numpy as np
import pytest

from support import chips, flite, recognition
from support.program import ROOT, run
from support.signals import to_wav

# The recogniser's model is for 16 kHz. This is a sentence that it can follow at 8 kHz.
SENTENCE = "My brother plays the piano on Sunday afternoons."
RATE = 8000
EXAMPLES = ROOT / "core/examples"
PROGRAM = [chips.EMBEDDED / "sentence.c", EXAMPLES / "stored_speech.c", f"-I{EXAMPLES}", chips.LEAN]


def store(voice, text, folder):
    source = run(flite.built(flite.STORE), voice, text, "sentence").stdout
    (folder / "stored.c").write_bytes(source)
    return folder / "stored.c"


def speak_on_the_host(stored, folder):
    """The samples, and their checksum."""
    platform = [chips.EMBEDDED / "hosted.c", chips.EMBEDDED / "report.c"]
    sources = [
        *PROGRAM,
        stored,
        *platform,
        ROOT / "tests/unit/core/kernel_checks.c",
        *chips.PORTABLE,
    ]
    run("gcc", *chips.FLAGS, "-DISINE_PORTABLE", "-DPRINT_SAMPLES", *sources, "-o", folder / "host")
    *lines, total, _ = run(folder / "host").stdout.splitlines()
    codes = np.array([int(word, 16) for line in lines for word in line.split()], np.uint16)
    return codes.view(np.int16) / 32767, chips.jobs_in(total)["sentence"].checksum


def at_rate(file, rate):
    return run("sox", "-R", "-", "-t", "wav", "-r", rate, "-", input=file).stdout


@pytest.mark.parametrize("voice", flite.VOICES)
def test_a_cortex_m0_speaks_in_real_time(voice, tmp_path):
    stored = store(voice, SENTENCE, tmp_path)
    jobs = chips.run_on(chips.M0, [*PROGRAM, stored], tmp_path)
    flash, data, bss = map(int, run("arm-none-eabi-size", tmp_path / "image").stdout.split()[6:9])
    ram = data + bss + jobs["stack"].cost
    mean, slowest = jobs["sentence"].cost, jobs["slowest"].cost
    print(f"\n{voice}: {mean:.0f} instructions a sample, {slowest:.0f} in the slowest frame")
    print(f"{ram} bytes of RAM, {flash} of flash")
    assert ram < 16384 and mean <= slowest <= 8000

    samples, checksum = speak_on_the_host(stored, tmp_path)
    assert jobs["sentence"].checksum == checksum

    narrowed = at_rate(flite.speak(voice, SENTENCE, adapted=False), RATE)
    takes = {"chip": to_wav(samples, RATE), "flite": narrowed}
    heard = recognition.recognise(
        {name: at_rate(take, recognition.RATE) for name, take in takes.items()}, tmp_path
    )
    ours, theirs = (
        recognition.word_errors(heard[name], flite.words_of(SENTENCE)) for name in takes
    )
    print(f"{ours} word errors beside {theirs}:", *heard["chip"])
    assert ours <= theirs <= 2


def test_a_stored_shout_does_not_clip(tmp_path):
    samples, _ = speak_on_the_host(store("awb", "Ouch!", tmp_path), tmp_path)
    assert 0.75 < np.abs(samples).max() < 0.95


@pytest.mark.parametrize("words", [[], ["slt", "", "name"], ["kal", "Hello", "name"]])
def test_flite_store_refuses_what_it_cannot_store(words):
    done = run(flite.built(flite.STORE), *words, check=False)
    assert done.returncode > 0 and done.stderr and not done.stdout


@pytest.mark.parametrize("flags", [[], [chips.LEAN]], ids=["exact", "lean"])
def test_the_vocoder_leaves_flash_for_frames(flags, tmp_path):
    parts = {"vocoder": "isine_voice_init isine_voice_vocode isine_bank_render_s16"}
    flash = chips.sizes(chips.M0, parts, tmp_path, *flags)["vocoder"].flash
    print(f"\nthe vocoder takes {flash} bytes of flash", *flags)
    assert flash <= 12 * 1024
