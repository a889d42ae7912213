"""A second reading of Asterisk tone lists, to check pitches and cadence against."""

import itertools
import re

import numpy as np

from .signals import sample_at, wav

RATE = 24000  # one real list has a tone at 10 kHz
EDGE = 48  # the samples that a 2 ms fade takes


def notes_of(tone):
    """Each frequency and its share of the amplitude."""
    hertz = [
        440 * 2 ** ((int(word[1:]) - 69) / 12) if word[0] == "M" else float(word)
        for word in re.split(r"[+*]", tone)
    ]
    if "*" in tone:
        return {hertz[0]: 1 / 1.9, hertz[0] - hertz[1]: 0.45 / 1.9, sum(hertz): 0.45 / 1.9}
    return {each: hertz.count(each) / len(hertz) for each in hertz if each}


def cadence(text, seconds):
    """The notes, start and end of each element as it is played, up to `seconds` or for one pass."""
    elements = [
        re.fullmatch(r"(!?)([^/]+)/?(\d*)", each).groups() for each in re.split("[,|]", text)
    ]
    loop = list(itertools.dropwhile(lambda element: element[0], elements)) or [("", "0", "0")]
    now = 0
    for _, tone, milliseconds in itertools.chain(
        elements, itertools.cycle(loop) if seconds else []
    ):
        end = now + (int(milliseconds or 0) or (seconds or 1) * 1000)
        yield notes_of(tone), now / 1000, min(end / 1000, seconds or np.inf)
        now = end
        if seconds and now >= seconds * 1000:
            return


def assert_plays(server, text, seconds=None):
    reply = server.post("/sequence", indication=text, duration=seconds, sample_rate=RATE)
    samples = wav(reply.audio())
    played = list(cadence(text, seconds))
    assert len(samples) == sample_at(played[-1][2], RATE), text
    for notes, start, end in played:
        part = samples[sample_at(start, RATE) : sample_at(end, RATE)]
        if not notes:
            assert not part.any(), text
            continue
        part = part[EDGE:-EDGE]
        angles = 2 * np.pi * np.outer(np.arange(len(part)), list(notes)) / RATE
        basis = np.hstack([np.sin(angles), np.cos(angles)])
        fit = np.linalg.lstsq(basis, part, rcond=None)[0]
        assert np.max(np.abs(basis @ fit - part)) < 1 / 32767, text
        assert np.allclose(
            np.hypot(*fit.reshape(2, -1)) / 0.5, list(notes.values()), atol=2e-3
        ), text
