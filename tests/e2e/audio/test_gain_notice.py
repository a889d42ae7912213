"""A gain that is asked for, and clips."""

import pytest

# Ten quiet seconds, and a moment in which two partials in phase add up to 1.2.
LOUD = [
    {"points": [[0, 500, 0.1], [7, 500, 0.1], [7.1, 500, 0.6], [7.2, 500, 0.1], [10, 500, 0.1]]}
] * 2
OPPOSED = [{"points": [[0, 500, 0.9, degrees], [1, 500, 0.9]]} for degrees in (0, 180)]
# Opposed at first, these come into phase only in the last second.
BEATING = [
    {"points": [[0, f, 0.6, degrees], [10, f, 0.6]]} for f, degrees in [(500, 0), (500.05, 180)]
]
# Too much work for all of it to be checked.
CROWD = [{"points": [[0, 1000 + f, 1e-5], [10, 1000 + f, 1e-5]]} for f in range(400)]


@pytest.mark.parametrize(
    "tracks, gain, clips",
    [
        (LOUD, 1, True),
        (LOUD, 0.8, False),
        (LOUD, "auto", False),
        (OPPOSED, 2, False),
        (BEATING, 1, True),
        (CROWD + LOUD, 1, True),
    ],
)
def test_only_a_gain_that_clips_gets_a_notice(server, tracks, gain, clips):
    reply = server.post("/partials", tracks=tracks, gain=gain)
    assert reply.status == 200
    assert ("clips" in reply.headers.get("Isine-Notice", "")) == clips


@pytest.mark.parametrize("gain, clips", [(32768, True), (3000, False)])
def test_cepstra_are_checked_to_their_end_at_the_gain_given(server, gain, clips):
    """A flat spectrum is a train of pulses, which peak at e^c0 sqrt(rate / f0) / 32768."""
    frames = [{"duration": 0.5, "f0": 160, "cepstrum": [c0]} for c0 in (-5, -5, -5, -5, -1)]
    reply = server.post("/voice", frames=frames, gain=gain, sample_rate=16000)
    assert reply.status == 200
    assert ("clips" in reply.headers.get("Isine-Notice", "")) == clips
