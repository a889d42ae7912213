"""The talker against a second decoder, which follows docs/phrase-format.md."""

import zlib

import numpy as np
import pytest

from support import phrase_format
from support.program import ROOT, isine

# Version 1 is a promise, so neither these files nor the CRC-32 of their samples may ever change.
# They are espeak-ng 1.51 saying their names, with the voices en, en+f4 and en+whisper.
FIXTURES = {"seven-degrees": 0xDF1EC364, "switch-it-off": 0x00745B37, "hush": 0xA70ECF79}


def unpack(phrase):
    return isine("unpack", "-", "--format", "raw", "-o", "-", input=phrase).stdout


@pytest.mark.parametrize("name", FIXTURES)
def test_a_stored_phrase_keeps_its_samples(name):
    phrase = (ROOT / f"tests/fixtures/{name}.phrase").read_bytes()
    samples = unpack(phrase)
    assert samples == phrase_format.decode(phrase).astype("<i2").tobytes()
    assert zlib.crc32(samples) == FIXTURES[name]


def test_the_page_defines_what_any_bytes_play():
    rng = np.random.default_rng(1)
    peaks = []
    for _ in range(20):
        phrase = phrase_format.random_phrase(rng)
        expected = phrase_format.decode(phrase)
        assert unpack(phrase) == expected.astype("<i2").tobytes(), phrase.hex()
        peaks.append(expected.max())
    assert 0 < np.median(peaks) < max(peaks) == 32767
