"""A Cortex-M0 speaks a sentence from stored frames. With -s this prints the figures of
docs/speech.md."""

import numpy as np
import pytest

from support import chips, flite, recognition
from support.program import ROOT, run
from support.signals import to_wav

# The recogniser's model is for 16 kHz. This is a sentence that it can follow at 8 kHz.
SENTENCE = "My brother plays the piano on Sunday afternoons."
RATE = 8000
PROGRAM = [chips.EMBEDDED / "sentence.c", chips.LEAN]


def store(voice, folder):
    """Writes the table of tests/embedded/sentence.h."""
    frames = flite.frames(voice, SENTENCE)
    units = np.array([100] + [2**16] * 5 + [2**5] * 25)
    rows = (
        f"{{{row[0]}, {{{str(row[1:6])[1:-1]}}}, {{{str(row[6:])[1:-1]}}}}},\n"
        for row in np.round(frames / units).astype(int).tolist()
    )
    (folder / "stored.c").write_text(
        '#include "tests/embedded/sentence.h"\n'
        f"const uint32_t stored_frame_count = {len(frames)};\n"
        f"const struct stored_frame stored_frames[] = {{\n{''.join(rows)}}};\n"
    )
    return folder / "stored.c"


def speak_on_the_host(stored, folder):
    """The samples, and their checksum."""
    platform = [chips.EMBEDDED / "hosted.c", chips.EMBEDDED / "report.c"]
    sources = [*PROGRAM, stored, *platform, ROOT / "tests/core/kernel_checks.c", *chips.PORTABLE]
    run("gcc", *chips.FLAGS, "-DISINE_PORTABLE", "-DPRINT_SAMPLES", *sources, "-o", folder / "host")
    *lines, total, _ = run(folder / "host").stdout.splitlines()
    codes = np.array([int(word, 16) for line in lines for word in line.split()], np.uint16)
    return codes.view(np.int16) / 32767, chips.jobs_in(total)["sentence"].checksum


def at_rate(file, rate):
    return run("sox", "-R", "-", "-t", "wav", "-r", rate, "-", input=file).stdout


@pytest.mark.parametrize("voice", flite.VOICES)
def test_a_cortex_m0_speaks_in_real_time(voice, tmp_path):
    stored = store(voice, tmp_path)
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
