"""isine unpack gives what the library's talker does."""

import struct
import zlib

import numpy as np
import pytest

from support.program import ROOT, isine, run
from support.signals import codes, sine, to_wav, wav

PLAYER = """
#include <isine.h>
#include <stdio.h>
int main(void)
{
    static uint8_t phrase[9999];
    static isine_talker talker;
    int16_t sample;
    isine_talker_start(&talker, phrase, fread(phrase, 1, sizeof phrase, stdin));
    while (isine_talker_render(&talker, &sample, 1))
        fwrite(&sample, sizeof sample, 1, stdout);
}
"""


@pytest.fixture(scope="module", params=[8000, 16000])
def packed(request):
    buzz = sum(sine(130 * k, 5003, 0.4 / k, request.param) for k in range(1, 20))
    recording = to_wav(buzz, request.param)
    return request.param, isine("pack", "-", "--sample-rate", request.param, input=recording).stdout


def test_the_samples_are_the_talkers(packed, tmp_path):
    rate, phrase = packed
    sources = [*ROOT.glob("core/talker*.c"), f"-I{ROOT}/core/include"]
    run("cc", *sources, "-xc", "-", "-o", tmp_path / "play", input=PLAYER.encode())
    expected = codes(run(tmp_path / "play", input=phrase).stdout)
    assert len(expected) == 5003 and np.abs(expected).max() > 16384

    file = isine("unpack", "-", input=phrase).stdout
    assert struct.unpack_from("<HI", file, 22) == (1, rate)
    assert np.array_equal(np.round(wav(file) * 32767), expected)
    wide = isine("unpack", "-", "--format", "raw", "--encoding", "s24", input=phrase).stdout
    assert np.array_equal(codes(wide, "s24"), expected.astype(int) * 256)
    isine("unpack", "-", "-o", tmp_path / "a.flac", input=phrase)
    assert np.array_equal(codes(run("sox", tmp_path / "a.flac", "-t", "s16", "-").stdout), expected)


def test_a_telephony_file_keeps_the_phrases_rate(packed, tmp_path):
    rate, phrase = packed
    done = isine("unpack", "-", "-o", tmp_path / "a.ulaw", input=phrase)
    assert (tmp_path / "a.ulaw").stat().st_size == 5003
    assert (b"at 16000 Hz" in done.stderr) == (rate == 16000)


def sealed(body):
    return body + struct.pack("<I", zlib.crc32(body))


@pytest.mark.parametrize(
    "spoil, words",
    [
        (lambda phrase: phrase[:-1], "cut short or damaged"),
        (lambda phrase: phrase[:12] + bytes([phrase[12] ^ 4]) + phrase[13:], "damaged"),
        (lambda phrase: sealed(phrase[:2] + b"\2" + phrase[3:-4]), "version 2"),
        (lambda phrase: b"/* a header */", "not a phrase"),
    ],
)
def test_what_is_no_whole_phrase_is_refused(packed, spoil, words):
    done = isine("unpack", "-", input=spoil(packed[1]), check=False)
    assert done.returncode == 2 and words in done.stderr.decode() and not done.stdout


def test_it_needs_an_input():
    assert b"give a phrase" in isine("unpack", check=False).stderr
