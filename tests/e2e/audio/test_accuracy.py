import json

import numpy as np
import pytest

from support.program import isine

EXACT = 65536 * np.sin(2 * np.pi * np.arange(65536) / 65536)


def test_the_core_is_on_the_floor(server):
    report = server.get("/accuracy").json()
    floor = np.var(np.round(EXACT) - EXACT)
    assert report == {
        "method": "core",
        "samples": 65536,
        "variance": pytest.approx(floor),
        "mean_error": 0,
        "max_error": pytest.approx(np.max(np.abs(np.round(EXACT) - EXACT))),
        "correctly_rounded": 65536,
        "table_bytes": 520,
        "variance_floor": pytest.approx(floor),
        "published": {"variance": 0.411991, "mean_error": -0.077118},
    }
    assert round(floor, 6) == 0.083582
    assert json.loads(isine("accuracy").stdout) == report


def test_the_parabola_does_as_well_as_was_published(server):
    report = server.get("/accuracy", method="parabola").json()
    assert report["variance"] <= 0.411991 and abs(report["mean_error"]) <= 0.077118


@pytest.mark.parametrize(
    "size, bits, table_bytes", [(256, 16, 1024), (16, 7, 32), (4096, 14, 8192)]
)
@pytest.mark.parametrize("method", ["lookup", "linear", "tangent", "parabola"])
def test_each_method_is_its_formula(server, method, size, bits, table_bytes):
    report = server.get(
        "/accuracy", method=method, table_size=size, table_bits=bits, errors=1
    ).json()
    table = np.floor(EXACT[:: 65536 // size] / 2 ** (16 - bits) + 0.5) * 2 ** (16 - bits)
    point, rest = np.divmod(np.arange(65536), 65536 // size)
    sin, cos, after = (table[(point + shift) % size] for shift in (0, size // 4, 1))
    d = 2 * np.pi * rest / 65536
    formula = {
        "lookup": sin,
        "linear": sin + (after - sin) * rest * size / 65536,
        "tangent": sin + d * cos,
        "parabola": sin + d * cos - d * d / 2 * sin,
    }[method]
    errors = np.array(report["errors"])
    assert np.max(np.abs(EXACT + errors - formula)) < 1.5  # three roundings
    assert report["variance"] == pytest.approx(np.var(errors), rel=1e-5)
    assert report["mean_error"] == pytest.approx(np.mean(errors), abs=1e-6)
    assert report["correctly_rounded"] == np.sum(np.round(EXACT + errors) == np.round(EXACT))
    assert report["table_bytes"] == table_bytes


@pytest.mark.parametrize(
    "query, field",
    [
        ("method=cubic", "method"),
        ("table_size=128", "table_size"),
        ("method=linear&table_size=100", "table_size"),
        ("method=linear&table_bits=6", "table_bits"),
    ],
)
def test_bad_options(server, query, field):
    assert server.get(f"/accuracy?{query}").problem()["field"] == field
