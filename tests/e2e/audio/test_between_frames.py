"""A voice on its way from one frame to the next, against the formulas of docs/voice-frames.md."""

import numpy as np
import pytest

from support.signals import raw, snr

RATE, F0, COUNT = 16000, 200, 6400
HERTZ = np.arange(F0, RATE / 2, F0)
TURNS = np.exp(2j * np.pi * np.outer(np.arange(COUNT), HERTZ) / RATE)
OH = [[500, 80], [900, 120]]
AH = [[730, 90], [1090, 200], [2400, 170]]
FULL = [[300, 60], [2200, 100], [3000, 170], [3500, 250], [4500, 300]]


@pytest.fixture(params=["forwards", "backwards"])
def glide(request, server):
    """Plays two frames in either order. Returns the way between, and how near it is the second."""

    def play(first, second, **fields):
        along = np.arange(COUNT)[:, None] / COUNT
        if request.param == "backwards":
            first, second, along = second, first, 1 - along
        frames = [{"duration": COUNT / RATE, "f0": F0} | each for each in (first, second)]
        fields |= dict(sample_rate=RATE, format="raw", encoding="s32", gain=1)
        return raw(server.post("/voice", frames=frames, **fields).audio(), "s32")[:COUNT], along

    return play


def blend(first, second, along):
    return np.multiply(first, 1 - along) + np.multiply(second, along)


def sines(levels):
    return np.sum(levels * TURNS.imag, axis=1)


def shaped(formants, amplitude=0.5):
    if 2 <= len(formants) <= 4:
        formants = formants + [[3700, 400], [4700, 500]][max(0, len(formants) - 3) :]
    levels = 1 / HERTZ
    for peak, width in formants:
        poles = np.hypot(HERTZ - peak, width / 2) * np.hypot(HERTZ + peak, width / 2)
        levels = levels * (HERTZ**2 + 5000**2 + width**2 / 4) / poles
    return amplitude * levels / levels.sum(axis=-1, keepdims=True)


@pytest.mark.parametrize("count", range(1, 7))
def test_two_to_four_formants_are_completed(glide, count):
    frame = {"formants": [*FULL, [6000, 400]][:count]}
    levels = glide(frame, frame)[0] @ TURNS.imag * 2 / COUNT
    assert levels == pytest.approx(shaped(frame["formants"]), rel=0.0116, abs=1e-6)  # 0.1 dB


def test_frequencies_bandwidths_and_the_amplitude_move_in_straight_lines(glide):
    samples, along = glide({"formants": OH}, {"formants": AH[:2], "amplitude": 0.9})
    formants = [[blend(a, b, along) for a, b in zip(*pair)] for pair in zip(OH, AH)]
    assert snr(samples, sines(shaped(formants, blend(0.5, 0.9, along)))) > 45


@pytest.mark.parametrize("shared, alone", [(OH, [2400, 170]), (FULL, [6000, 300])])
def test_a_formant_with_no_partner_widens_until_it_vanishes(glide, shared, alone):
    samples, along = glide({"formants": shared}, {"formants": [*shared, alone]})
    widened = [alone[0], alone[1] / np.maximum(along, 1e-9)]
    assert snr(samples, sines(shaped([*shared, widened]))) > 35


@pytest.mark.parametrize("harmonics", [[], [0.1, 0, 0.3]], ids=["a pause", "harmonics"])
def test_formants_keep_their_shape_and_crossfade_with(glide, harmonics):
    other = {"harmonics": harmonics} if harmonics else {"amplitude": 0, "f0": None}
    samples, along = glide({"formants": AH}, other)
    listed = np.pad(harmonics, (0, len(HERTZ) - len(harmonics)))
    assert snr(samples, sines(blend(shaped(AH), listed, along))) > 55


def cepstral(coefficients):
    delay = np.exp(-2j * np.pi * HERTZ / RATE)
    warped = (delay - 0.42) / (1 - 0.42 * delay)
    response = np.exp(coefficients @ warped ** np.arange(coefficients.shape[-1])[:, None])
    return np.sum(2 * np.sqrt(F0 / RATE) * response / 32768 * TURNS, axis=1).real


def test_a_coefficient_that_one_cepstrum_lacks_is_0_there(glide):
    samples, along = glide({"cepstrum": [7, 0.5]}, {"cepstrum": [6, 1.2, -0.6, 0.4]})
    assert snr(samples, cepstral(blend([7, 0.5, 0, 0], [6, 1.2, -0.6, 0.4], along))) > 40


@pytest.mark.parametrize("other", [{"formants": AH}, {"harmonics": [0.1, 0.2]}])
def test_a_cepstrum_and_any_other_spectrum_hold_until_halfway(glide, other):
    cepstrum = {"cepstrum": [7, 0.5]}
    samples, along = glide(cepstrum, other)
    for frame, is_near in (cepstrum, along[:, 0] < 0.48), (other, along[:, 0] > 0.52):
        assert snr(samples[is_near], glide(frame, frame)[0][is_near]) > 80


@pytest.mark.parametrize(
    "harmonic, first, second, ends",
    [
        (5, {"voicing": 0.2}, {}, (0.2, 1)),
        (5, {"voicing": 0.8}, {"f0": 0}, (0.8, 0)),
        (5, {"voicing": [1, 0.2, 0.6]}, {"voicing": 0.1}, (0.8, 0.1)),
        (15, {"voicing": [1, 0.2, 0.6]}, {"voicing": [0, 1, 0.6]}, (0.3, 0.9)),
        (1, {"voicing": [0.7, 0.2, 0.6]}, {"f0": 0}, (0.7, 0)),
        (30, {"voicing": [1, 0.2, 0.6]}, {}, (0.6, 1)),
    ],
)
def test_voicing_runs_in_straight_lines_at_equal_power(glide, harmonic, first, second, ends):
    """The noise is the same in every run, so a whisper gives the very noise to expect."""
    frame = {"harmonics": [0] * (harmonic - 1) + [0.3]}
    tone, noise = (glide(frame | each, frame | each)[0] for each in ({}, {"voicing": 0}))
    samples, along = glide(frame | first, frame | second, voicing_hertz=[500, 2500, 4500])
    angle = blend(*ends, along[:, 0]) * np.pi / 2
    assert snr(samples, np.sin(angle) * tone + np.cos(angle) * noise) > 45
