"""/partials against double precision."""

import numpy as np
import pytest

from support.signals import RATE, play_tracks, raw, snr


def post(server, tracks, **fields):
    listed = [{"points": track} for track in tracks]
    reply = server.post("/partials", tracks=listed, format="raw", encoding="s32", **fields)
    return raw(reply.audio(), "s32"), reply.headers["Isine-Gain"]


@pytest.mark.parametrize(
    "tracks",
    [
        [[[0, 100, 0.3], [1, 5000, 0.1]], [[0.25, 900, 0, 45], [0.5, 700, 0.4], [0.7, 720, 0]]],
        [[[0, 440, 0.5, 10], [0.01, 450, 0.5, 200], [0.02, 445, 0.2, -70], [0.5, 445, 0.2]]],
        [[[0, 0, 0], [0.1, 440, 0.5], [0.2, 0, 0], [0.3, 0, 0], [0.4, 900, 0.5, 0], [0.5, 0, 0]]],
        [[[0, 20001, 0.5], [0.1, 30000, 0.4], [0.2, 25000, 0.3], [0.3, 1000, 0.5]]],
        [[[0, 26001, 0.5, 0], [0.02, 20000, 0.5, 120], [0.04, 27001, 0.3, 10]]],
        [[[0, 440, 0.5], [0.1, 440, 0.5], [0.1, 880, 0.2], [0.2, 880, 0.2]], [[0.3, 100, 1]]],
        [[[0, 20, 0.5], [16, 19000, 0.1]]],
        [[[0, 440, 1e-4], [1, 500, 1e-4]], [[0, 0, 0.5, 90], [1, 0, 0.5]]],
    ],
    ids=[
        "glides",
        "phases",
        "borrowing",
        "past half the rate",
        "with phases too",
        "jumps",
        "long",
        "faint",
    ],
)
def test_a_few_partials_reach_100_db(server, tracks):
    samples, gain = post(server, tracks)
    assert gain == "1" and snr(samples, play_tracks(tracks, RATE)) >= 100


def random_tracks(count, amplitude):
    random = np.random.default_rng(1)
    return [
        [
            [float(seconds), random.uniform(50, 7000), random.uniform(0, amplitude)]
            for seconds in np.sort(random.uniform(0, 0.5, 4))
        ]
        for _ in range(count)
    ]


@pytest.mark.parametrize("count, amplitude", [(5, 1), (3000, 0.1), (80, 20000)])
def test_automatic_gain_is_just_enough(server, count, amplitude):
    tracks = random_tracks(count, amplitude)
    exact = play_tracks(tracks, 16000)
    samples, gain = post(server, tracks, sample_rate=16000)
    assert float(gain) == pytest.approx(1 / np.max(np.abs(exact)), rel=1e-4)
    assert snr(samples, exact * float(gain)) >= 100
    assert np.array_equal(post(server, tracks, sample_rate=16000, gain=gain)[0], samples)


@pytest.mark.parametrize("loud", [1, 2, 3])
def test_automatic_gain_looks_at_every_channel(server, loud):
    tracks = [
        {"channel": channel, "points": [[t, 1000, 2 if channel == loud else 0.3] for t in (0, 0.1)]}
        for channel in (1, 2, 3)
    ]
    gain = server.post("/partials", tracks=tracks, channels=3).headers["Isine-Gain"]
    assert float(gain) == pytest.approx(0.5, rel=1e-4)


def test_a_sum_that_only_might_clip_keeps_its_level(server):
    tracks = [[[0, 440, 0.9], [1, 440, 0.9]], [[0, 440, 0.8, 180], [1, 440, 0.8]]]
    assert post(server, tracks)[1] == "1"


@pytest.mark.parametrize("gain, factor", [("-20dB", 0.1), (1000, 1000)])
def test_a_given_gain_saturates_the_sum_once(server, gain, factor):
    tracks = [[[0, 440, 0.9], [1, 440, 0.9]], [[0, 441, 0.8, 180], [1, 441, 0.8]]]
    samples, reported = post(server, tracks, gain=gain)
    assert float(reported) == factor
    assert (
        np.max(np.abs(samples - np.clip(factor * play_tracks(tracks, RATE), -1, 1))) < 2e-5 * factor
    )


def test_ten_thousand_in_phase_do_not_wrap(server):
    samples, _ = post(server, [[[0, 12000, 1], [0.001, 12000, 1]]] * 10000, gain=1)
    assert np.all(samples[1::4] > 0.999) and np.all(samples[3::4] < -0.999)


def test_speed_and_pitch_drop_later_phases(server):
    samples, _ = post(server, [[[0, 400, 0.5, 90], [1, 600, 0.2, 13]]], speed=2, pitch=1.5)
    assert snr(samples, play_tracks([[[0, 600, 0.5, 90], [0.5, 900, 0.2]]], RATE)) >= 100


def test_a_track_may_name_its_channel(server):
    everywhere, right = [[0, 300, 0.4], [1, 400, 0.4]], [[0, 900, 0.4], [1, 800, 0.4]]
    tracks = [{"points": everywhere}, {"points": right, "channel": 2}]
    samples = raw(server.post("/partials", tracks=tracks, channels=2, format="raw").audio())
    assert snr(samples[0::2], play_tracks([everywhere], RATE)) > 85
    assert snr(samples[1::2], play_tracks([everywhere, right], RATE)) > 85


POINTS = "[0,440,1.5e-05,-12.25], [ 0.0123456789012345678 ,\r\n1E3,0.25e0]"


@pytest.mark.parametrize("key", ['"points":', '"points" :', '"Points":'])
def test_plain_rows_of_points_mean_what_any_others_do(server, key):
    """The first spelling takes the reader's short cut, and a string in a row prevents it."""

    def play(key, points):
        return server.post(
            "/partials", '{"tracks":[{%s[%s]},{%s[%s]}]}' % (key, points, key, POINTS)
        )

    assert play(key, POINTS).audio() == play(key, POINTS.replace("440", '"A4"')).audio()
    for bad in ("[0,440]", "[0,440,1,2,3]", "[0,-440,1]", "[0,440,1e999]", "[[0,440,1]]"):
        assert play(key, bad).problem() == play('"points" :', bad).problem()
    assert "line 2, column 13" in play(key, POINTS + "]").problem()["detail"]


def test_a_narrow_peak_is_not_missed_by_the_gain(server):
    click = [[2, 1000, 0], [2.00025, 1000, 3, 90], [2.0005, 1000, 0]]
    tracks = [[[0, 440, 0.1], [30, 440, 0.1]], click]
    peak = np.max(np.abs(play_tracks(tracks, RATE)))
    assert float(post(server, tracks)[1]) == pytest.approx(1 / peak, rel=1e-4)
