"""Requests a second, with the server and wrk on a core each."""

import os
import re
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack
from functools import partial
from pathlib import Path

from support.nginx import nginx
from support.program import ISINE, Server, free_port, run

from .table import Row, in_turns, middle_round

CORES = [str(core) for core in sorted(os.sched_getaffinity(0))[:2]]

# A new frequency for every request. The file server gets the same, and ignores the query.
SCRIPT = """
local count = 0
function init(arguments) tail = "&duration=" .. arguments[1] .. " HTTP/1.1\\r\\nHost: bench\\r\\n\\r\\n" end
function request()
  count = count + 1
  return "GET /tone?frequency=" .. (100 + count % 9973) .. "." .. count .. tail
end
"""

FILE_SERVER = """server {{ listen 127.0.0.1:{port}; root {root}; sendfile {sendfile};
tcp_nopush on; output_buffers 1 256k; open_file_cache max=8; keepalive_requests 1000000000; }}"""


def pinned_server(cores: str, program: Path = ISINE) -> Server:
    return Server(command=("taskset", "-c", cores, program, "serve", "--port", "0"))


def requests_per_second(port: int, seconds: float, folder: Path) -> float:
    (folder / "load.lua").write_text(SCRIPT)
    words = [
        "-t1",
        "-c32",
        "-d1",
        "-s",
        folder / "load.lua",
        f"http://127.0.0.1:{port}",
        "--",
        seconds,
    ]
    report = run("taskset", "-c", CORES[1], "wrk", *words).stdout.decode()
    assert "Non-2xx" not in report and "Socket errors" not in report, report
    return float(re.findall(r"Requests/sec:\s+(\S+)", report)[0])


def beside_nginx(label: str, seconds: float, reach: float | None = None) -> Row:
    """nginx runs with sendfile and without, and the faster counts."""
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        server = stack.enter_context(pinned_server(CORES[0]))
        (folder / "tone").write_bytes(server.get("/tone", frequency=440, duration=seconds).audio())
        ports = [server.port]
        for sendfile in ("on", "off"):
            ports.append(free_port())
            (folder / sendfile).mkdir()
            block = FILE_SERVER.format(port=ports[-1], root=folder, sendfile=sendfile)
            stack.enter_context(
                nginx(block, ports[-1], folder / sendfile, ("taskset", "-c", CORES[0]))
            )
        rounds = [[requests_per_second(port, seconds, folder) for port in ports] for _ in range(11)]
    ours, best = middle_round([(ours, max(theirs)) for ours, *theirs in rounds])
    return Row(
        f"A {label} tone over HTTP", f"{ours:,.0f} /s", f"nginx: {best:,.0f} /s", ours / best, reach
    )


def on_two_cores() -> Row:
    """With work that is heavy for the server and light for wrk, which has no core of its own."""
    target = "/tone?duration=1" + "".join(f"&frequency={100 + 7 * i}" for i in range(64))

    def rate(server: Server) -> float:
        report = run("wrk", "-t1", "-c8", "-d2", server.url + target).stdout.decode()
        assert "Non-2xx" not in report, report
        return float(re.findall(r"Requests/sec:\s+(\S+)", report)[0])

    with pinned_server(CORES[0]) as one, pinned_server(",".join(CORES)) as two:
        slow, fast = in_turns([partial(rate, one), partial(rate, two)], 3)
    return Row(
        "64-note chords over HTTP, two cores",
        f"{fast:,.0f} /s",
        f"one core: {slow:,.0f} /s",
        fast / slow,
    )


def rows() -> Iterator[Row]:
    yield beside_nginx("1 s", 1, 0.7)
    yield beside_nginx("20 ms", 0.02)
    yield on_two_cores()
