"""The manual's Docker commands, on a real engine. The engine may be in use, so the image, what is
named after it, and the published port are replaced by the test's own."""

import hashlib
import os
import re
import shutil
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager

import pytest
from engines import PATIENCE, Engine, guest

from support.images import HAS_ENGINE, Buildah
from support.program import ROOT, free_port, isine, run

NAME = f"isine-test-{os.getpid()}"
PORT = free_port()
URL = f"http://127.0.0.1:{PORT}"
VARIABLES = {"IMAGE": NAME, "COMPOSE_PROJECT_NAME": NAME, "PORT": PORT, "no_proxy": "*"}


def documented(page, words):
    """The one command on the page that has these words."""
    lines = re.findall(r"^(?:\w+=\S+ )*docker .*", (ROOT / page).read_text(), re.M)
    (command,) = [line for line in lines if words in line]
    command = re.sub(r"(?<= )isine(?=[ _]|$)", NAME, command)
    return command.replace("-p 8080:", f"-p 127.0.0.1:{PORT}:")


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """What a user of the manual has at hand."""
    folder = tmp_path_factory.mktemp("files")
    shutil.copytree(ROOT / "docker", folder / "docker")
    isine(*"tone -f 120 --waveform saw --duration 0.5 -o hello.wav".split(), cwd=folder)
    return folder


@pytest.fixture(scope="module")
def engine(folder, tmp_path_factory):
    with ExitStack() as stack:
        if HAS_ENGINE:
            engine = Engine(folder, VARIABLES)
            Engine(ROOT, {}).output(documented("README.md", "docker build"))
            stack.callback(run, "docker", "rmi", NAME)
        else:
            scratch = tmp_path_factory.mktemp("guest")
            stack.callback(shutil.rmtree, scratch)
            buildah = Buildah(scratch)
            buildah.build("small")
            buildah("push", "small", f"docker-archive:{folder}/image.tar:{NAME}:latest")
            engine = stack.enter_context(guest(folder, VARIABLES, scratch))
            engine.output("docker load -i image.tar")
        yield engine


def state(engine, key):
    return engine.text(f"docker inspect -f '{{{{.State.{key}}}}}' {NAME}")


def wait_until_healthy(engine):
    engine.wait_for(f"docker inspect -f '{{{{.State.Health.Status}}}}' {NAME} | grep -x healthy")


@contextmanager
def serving(engine, command):
    """Runs a `docker run` that stays in the foreground. `docker stop` must end it with status 0."""
    with ThreadPoolExecutor() as pool:
        ended = pool.submit(engine.output, command.replace(" run ", f" run --name {NAME} "))
        try:
            wait_until_healthy(engine)
            yield
        finally:
            engine.succeeds(f"docker stop {NAME}")
            ended.result()


def test_the_service_gives_the_hosts_bytes(engine):
    with serving(engine, documented("README.md", "docker run --rm --read-only")):
        for format in "wav", "flac":
            expected = isine("tone", "-f", 440, "--format", format).stdout
            assert (
                engine.output(f"curl -fsS '{URL}/tone?frequency=440&format={format}'") == expected
            )
        for format, magic in {"opus": b"OggS", "mp3": b"\xff\xfb"}.items():
            audio = engine.output(f"curl -fsS '{URL}/tone?frequency=440&format={format}'")
            assert audio.startswith(magic)
        assert engine.text(f"stat -c %u /proc/{state(engine, 'Pid')}") == "65534"


def statuses(engine, count, options, target):
    """Of `count` requests at once. curl counts through a fragment, which it does not send."""
    curl = f"curl -s -Z --parallel-immediate --parallel-max {count} -o /dev/null"
    script = f"{curl} -w '%{{http_code}} ' {options} '{URL}{target}#[1-{count}]' || true"
    return engine.text(script).split()


def test_the_service_keeps_within_real_limits(engine):
    """Were they all taken, either the uploads or the downloads would need well over 64 MiB."""
    engine.output(
        """{ echo '{"tracks": [{"points": ['; seq -f '[%ge-5, 440, 0.5],' 0 99998
             echo '[1, 440, 0]]}]}'; } > tracks.json; truncate -s 50M large"""
    )
    with serving(engine, documented("docs/docker.md", "--cpus 0.5 --memory 64m")):
        assert f"{48 << 20} bytes" in engine.text(f"curl -sS -X POST -T large {URL}/tone")

        uploads = statuses(engine, 12, "-m 600 --data-binary @tracks.json", "/partials")
        assert len(uploads) == 12 and set(uploads) <= {"200", "503"}
        assert statuses(engine, 1, "-m 600 --data-binary @tracks.json", "/partials") == ["200"]
        hour = "/tone?frequency=997&duration=3600&format=flac"
        assert set(statuses(engine, 80, "-m 30 --limit-rate 10k", hour)) == {"200", "503"}

        engine.wait_for(f"curl -fsS '{URL}/tone?frequency=440' -o /dev/null")
        wait_until_healthy(engine)
        assert state(engine, "OOMKilled") == "false"


def test_the_command_packs_through_a_pipe(engine, folder):
    engine.output(documented("docs/docker.md", "< hello.wav > hello.h"))
    recording = (folder / "hello.wav").read_bytes()
    expected = isine("pack", "-", "--name", "hello", "--format", "c", input=recording).stdout
    assert engine.output("cat hello.h") == expected


def test_the_command_writes_the_users_own_files_in_a_mounted_folder(engine, folder):
    engine.output(documented("docs/docker.md", "-o hello.phrase"))
    engine.output(documented("docs/docker.md", "-o heard.wav"))
    phrase = isine("pack", folder / "hello.wav").stdout
    assert engine.output("cat hello.phrase") == phrase
    assert engine.output("cat heard.wav") == isine("unpack", "-", input=phrase).stdout
    assert engine.succeeds("[[ -O hello.phrase && -O heard.wav ]]")


SHORT_TONE = f"{URL}/tone?frequency=440&duration=0.01"


def replicas(engine):
    """Waits until there are three healthy ones behind a proxy that answers."""
    listing = f"docker ps -q -f name=^{NAME}[-_]isine -f health=healthy"
    engine.wait_for(f"[ $({listing} | wc -l) = 3 ] && curl -fsS -m 10 {URL}/healthz")
    return set(engine.text(listing).split())


@contextmanager
def no_request_lost(engine):
    """Meanwhile two clients each ask for ten short tones a second, and must get every byte."""
    batch = 30 * isine("tone", "-f", 440, "--duration", 0.01).stdout
    script = f"""while [ ! -e stop ] && ((SECONDS < {PATIENCE})); do
        curl -fsS -m 120 --rate 10/s %s '{SHORT_TONE}#[1-30]' | sha256sum; touch started; done"""
    engine.output("rm -f started stop")
    with ThreadPoolExecutor() as pool:
        clients = [pool.submit(engine.text, script % post) for post in ("", "-d frequency=440")]
        try:
            engine.wait_for("[ -e started ]")
            yield
        finally:
            engine.output("touch stop")
    for client in clients:
        sums = re.findall(r"\w+", client.result())
        assert set(sums) == {hashlib.sha256(batch).hexdigest()}
        print(f"{30 * len(sums)} requests, none lost")


@pytest.mark.parametrize("compose", ["docker compose", "docker-compose"])
def test_compose_puts_three_replicas_behind_nginx(engine, compose):
    if HAS_ENGINE and not engine.succeeds(f"{compose} version"):
        pytest.skip(f"this machine has no {compose}")
    up, down = (
        f"PORT=127.0.0.1:{PORT} "
        + documented("docs/docker.md", verb).replace("docker compose", compose)
        for verb in ("yaml up", "yaml down")
    )
    try:
        engine.output(up)
        victim = min(replicas(engine))
        with no_request_lost(engine):
            engine.output(f"docker stop {victim}")
    finally:
        engine.output(down)


@pytest.fixture
def swarm(engine):
    if engine.text("docker info -f '{{.Swarm.LocalNodeState}}'") != "inactive":
        pytest.skip("this engine is in a swarm, which is not ours to disturb")
    with ExitStack() as stack:
        if not engine.succeeds("docker network inspect docker_gwbridge"):
            stack.callback(engine.succeeds, "docker network rm docker_gwbridge")
        engine.output("docker swarm init --advertise-addr 127.0.0.1 --listen-addr 127.0.0.1")
        stack.callback(engine.output, "docker swarm leave --force")
        # Leaving does not wait for the stack's containers, and they hold on to the image.
        stack.callback(engine.wait_for, f'[ -z "$(docker ps -aq -f name=^{NAME}_)" ]')
        stack.callback(engine.succeeds, f"docker stack rm {NAME}")
        yield


def test_a_swarm_loses_no_request_to_a_kill_or_an_update(engine, swarm):
    engine.output(documented("docs/docker.md", "stack deploy"))
    first = replicas(engine)
    with no_request_lost(engine):
        engine.output(f"docker kill {min(first)}")
        second = replicas(engine)
        assert len(second - first) == 1
        engine.output(documented("docs/docker.md", "service update"))
        assert not replicas(engine) & second
