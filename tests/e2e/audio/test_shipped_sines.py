"""/accuracy on the sines that make the audio."""

import numpy as np
import pytest

EXACT = 65536 * np.sin(2 * np.pi * np.arange(65536) / 65536)


# The bounds are those that isine.h and docs/evidence/accuracy.md promise.
@pytest.mark.parametrize(
    "method, full_scale, table_bytes, decibels",
    [
        ("q30", 2**30, 65 * 4, 180),
        ("glide", 2**22, 8 * 18, 112),
        ("dds", 32767, 65 * 8, 98),
        ("lean", 2**15, 256 * 4, 90),
    ],
)
def test_each_is_measured_in_its_own_unit(server, method, full_scale, table_bytes, decibels):
    report = server.get("/accuracy", method=method, errors=1).json()
    errors = np.array(report["errors"])
    unit = 65536 / full_scale
    results = np.round((EXACT + errors) / unit)
    assert np.max(np.abs(results * unit - EXACT - errors)) < 1e-6
    assert report["method"] == method and report["table_bytes"] == table_bytes
    assert report["variance"] == pytest.approx(np.var(results * unit - EXACT), rel=1e-4)
    assert report["variance_floor"] == pytest.approx(unit**2 / 12, rel=0.03)
    assert report["correctly_rounded"] == np.sum(results == np.round(EXACT / unit))
    assert 10 * np.log10(np.var(EXACT) / report["variance"]) >= decibels
    assert server.get("/accuracy", method=method, table_size=64).problem()["field"] == "table_size"
