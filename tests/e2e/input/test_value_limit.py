"""--max-values counts the same whether or not the fast path for points reads the numbers."""

import json

import pytest

from support.program import Server

ROWS = 20
BODY = json.dumps({"tracks": [{"points": [[k / 1000, 440, 0.5] for k in range(ROWS)]}]})

# The request, tracks, the track and points; then each row and its three numbers.
VALUES = 4 + ROWS * 4


@pytest.mark.parametrize("limit, status", [(VALUES, 200), (VALUES - 1, 413)])
def test_every_number_of_a_point_counts(limit, status):
    with Server("--max-values", limit) as server:
        # Only the exact key takes the fast path.
        for body in BODY, BODY.replace('"points"', '"Points"'):
            assert server.post("/partials", body).status == status
