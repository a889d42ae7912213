"""Good, bad and abandoned requests, mixed. SOAK_REQUESTS sets how many."""

import os
import random
import time
from concurrent.futures import ProcessPoolExecutor

from support import track_files
from support.program import Client, Server, isine, wait_until

TOTAL = int(os.environ.get("SOAK_REQUESTS", 1_000_000))
CLIENTS = 4
STAGES = 10
DEADLINE_SECONDS = 600


def request(target, body=b"", *headers):
    lines = [f"{'POST' if body else 'GET'} {target} HTTP/1.1", "Host: t", *headers]
    return "\r\n".join([*lines, f"Content-Length: {len(body)}", "", ""]).encode() + body


def cases():
    """Weight, request, status, and the body: audio from the command line, or words of a problem."""

    def audio(route, body):
        return isine(route, "-", input=body).stdout

    for hertz in range(100, 140):
        query = f"frequency={hertz}&duration=0.01"
        yield 10, request(f"/tone?{query}"), 200, audio("tone", query.encode())
    voice = b'{"frames":[{"duration":0.01,"f0":400,"formants":[[700,90]],"voicing":0.5}]}'
    for weight, route, body in [
        (40, "sequence", b"dtmf=12&on=5ms&off=1ms&encoding=ulaw"),
        (40, "partials", track_files.SDIF_1TRC),
        (40, "partials", track_files.SWI.encode().ljust(5000)),
        (20, "voice", voice),
        (1, "tone", b"frequency=440&duration=3"),
    ]:
        yield weight, request(f"/{route}", body), 200, audio(route, body)
    whole = audio("tone", b"frequency=440&duration=60")
    yield 40, request("/tone?frequency=440&duration=60", b"", "Range: bytes=-99"), 206, whole[-99:]
    yield 80, request("/tone?freq=1"), 400, b"did you mean"
    yield 80, request("/tone", b'{"frequency":'), 400, b"invalid JSON"
    yield 80, request("/partials", track_files.SDIF_1TRC[:-1]), 400, b"cut short"
    yield 40, request("/tone?frequency=1", b"", "Range: bytes=999999-"), 416, b"outside"
    yield 40, request("/nothing"), 404, b"nothing"


ABANDONED = [
    b"GET /to",
    request("/tone", b"frequency=440")[:-3],
    request("/tone?frequency=440&duration=3600"),
    request("/tone?frequency=440&duration=60&format=flac"),
    request("/partials", b" " * 9)[:-9].replace(b": 9", b": 999999999999"),
]


def read_reply(stream):
    """http.client would take most of the time."""
    status = int(stream.readline().split()[1])
    length = 0
    while (line := stream.readline()) != b"\r\n":
        if line.startswith(b"Content-Length"):
            length = int(line.split()[1])
    return status, stream.read(length)


def run_client(port, known, count, seed):
    choose = random.Random(seed)
    client = Client(port)
    with client.connect() as connection, connection.makefile("rb") as stream:
        for _, sent, status, expected in choose.choices(
            known, [case[0] for case in known], k=count
        ):
            if choose.random() < 0.02:
                client.connect(choose.choice(ABANDONED)).close()
                continue
            connection.sendall(sent)
            found, body = read_reply(stream)
            assert found == status and (
                body == expected if status < 400 else expected in body
            ), sent


def test_no_wrong_reply_and_no_growth():
    known = list(cases())
    deadline = time.monotonic() + DEADLINE_SECONDS
    kilobytes = []
    with Server() as server, ProcessPoolExecutor(CLIENTS) as pool:
        descriptors = server.descriptors()
        for stage in range(STAGES):
            assert time.monotonic() < deadline
            share = TOTAL // STAGES // CLIENTS
            clients = [
                pool.submit(run_client, server.port, known, share, stage * CLIENTS + i)
                for i in range(CLIENTS)
            ]
            for client in clients:
                client.result()
            wait_until(lambda: server.descriptors() == descriptors)
            # Abandoned connections may still have been waiting to be accepted.
            wait_until(lambda: server.metric("isine_request_memory_bytes") == 0)
            kilobytes.append(server.status_kilobytes("VmRSS"))
    print(f"\n{TOTAL} requests; resident kB after each tenth: {kilobytes}")
    # One leaked block for each request would add twice this over the second half.
    assert min(kilobytes[-2:]) - max(kilobytes[: STAGES // 2]) < TOTAL / 2 * 16 / 1000
