"""The talking thermometer on a Cortex-M0. With -s this prints its figures."""

import os
from functools import reduce

import numpy as np
import pytest

from support import chips
from support.program import BUILD, ROOT, isine, run
from support.signals import codes

EXAMPLE = ROOT / "core/examples/thermometer"
READINGS = {
    -21: "minus twenty one degrees",
    0: "zero degrees",
    1: "one degree",
    19: "nineteen degrees",
    20: "twenty degrees",
    99: "ninety nine degrees",
    -100: "error",
}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("thermometer")
    run(EXAMPLE / "make-words", cwd=folder, env={"PATH": f"{BUILD}:{os.environ['PATH']}"})
    return folder


@pytest.fixture(scope="module")
def words(folder):
    """The samples of each, from isine unpack."""
    phrases = {file.stem: isine("pack", file).stdout for file in folder.glob("*.wav")}
    return {
        word: codes(isine("unpack", "-", "--format", "raw", input=phrase).stdout)
        for word, phrase in phrases.items()
    }


def test_a_cortex_m0_says_the_words_that_unpack_gives(folder, words):
    flags = f"-I{folder}", "-DREADINGS=" + ",".join(map(str, READINGS))
    program = [chips.EMBEDDED / "readings.c", EXAMPLE / "thermometer.c", *flags]
    jobs = chips.run_on(chips.M0, program, folder)
    samples = np.concatenate([words[each] for each in " ".join(READINGS.values()).split()])
    checksum = reduce(
        lambda total, code: (total * 31 + code) % 2**32, samples.view("<u2").tolist()
    )
    assert jobs["readings"].checksum == checksum

    flash, data, bss = map(int, run("arm-none-eabi-size", folder / "image").stdout.split()[6:9])
    ram = data + bss + jobs["stack"].cost
    print(f"\n{len(words)} words, {sum(map(len, words.values())) / 8000:.1f} s: {flash} bytes of")
    print(f"flash, {ram} of RAM, {jobs['readings'].cost:.0f} instructions a sample")
    assert flash <= 16 * 1024 and ram <= 2560


def test_any_word_can_follow_any_other_with_no_click(words):
    """The step at a joint is 40 dB below full scale, where those within each word are over 20."""
    firsts, lasts = np.array([each[[0, -1]] for each in words.values()], int).T
    assert np.abs(firsts[:, None] - lasts).max() < 32768 / 100
    assert min(np.abs(np.diff(each.astype(int))).max() for each in words.values()) > 32768 / 10


@pytest.mark.parametrize("compiler", ["g++ -std=c++98", "g++ -std=gnu++20", "clang++", "avr-g++"])
def test_a_header_compiles_as_cpp(compiler, folder, tmp_path):
    names = "class new and this 1 _X std main exit size_t café".split() + ["my word"]
    files = [tmp_path / f"{name}.wav" for name in names]
    for file in files:
        file.symlink_to(folder / "one.wav")
    isine("pack", *files, "-o", tmp_path / "words.h")
    run(*compiler.split(), *chips.FLAGS, "-xc++", "-c", "words.h", cwd=tmp_path)
