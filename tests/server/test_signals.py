"""The signals of docs/signals.md, against their formulas."""

import numpy as np
import pytest

from support.signals import RATE, faded, raw, sine, snr

TIMES = np.arange(RATE) / RATE


def play(server, route="/tone", encoding="s32", **fields):
    """One column for each channel, if there are several."""
    samples = raw(server.post(route, format="raw", encoding=encoding, **fields).audio(), encoding)
    return samples.reshape(-1, fields["channels"]) if "channels" in fields else samples


def steps(server, *items, **fields):
    return play(server, "/sequence", steps=items, **fields)


def sweep_turns(start, end, seconds, sweep, rate=RATE):
    times = np.arange(round(seconds * rate), dtype=np.longdouble) / rate
    if sweep == "linear":
        return start * times + (end - start) * times**2 / (2 * seconds)
    growth = np.log(np.longdouble(end) / start) / seconds
    return start * np.expm1(growth * times) / growth


def half_scale(turns):
    return 0.5 * np.sin(2 * np.pi * (turns % 1).astype(float))


@pytest.mark.parametrize(
    "start, end, sweep",
    [(20, 22050, "log"), (22050, 20, "log"), (0, 22050, "linear"), (1000, 0, "linear")],
)
def test_a_sweep_may_touch_zero_and_half_the_rate(server, start, end, sweep):
    fields = dict(frequency=start, end_frequency=end, sweep=sweep)
    exact = half_scale(sweep_turns(start, end, 1, sweep, 44100))
    assert snr(play(server, encoding="s16", sample_rate=44100, **fields), exact) > 90
    assert snr(steps(server, fields, sample_rate=44100, fade=0), exact) > 110


def test_a_default_is_never_misplaced(server):
    plain = server.get("/sequence", indication="425/50").audio()
    assert server.get("/sequence", indication="425/50", on=0.1, off="100ms").audio() == plain


REFUSALS = [
    ("frequency=20&end_frequency=24000.01", "end_frequency", "half the sample rate"),
    ("frequency=24001&end_frequency=20", "frequency", "half the sample rate"),
    ("frequency=0&end_frequency=900&sweep=log", "end_frequency", "at least"),
    ("frequency=0&end_frequency=0", "end_frequency", "silent"),
]


@pytest.mark.parametrize("query, field, words", REFUSALS)
def test_refusals_name_the_field_and_the_cause(server, query, field, words):
    problem = server.get("/tone?" + query).problem()
    assert problem["field"] == field and words in problem["detail"]
