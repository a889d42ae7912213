"""Builds docker/Dockerfile and runs the service from it: with Docker where an engine answers, and
otherwise with buildah, on a base made from this machine's own Debian sources."""

import json
import os
import re
import shutil
import signal
from pathlib import Path

from support.program import ROOT, Client, Server, free_port, run, wait_until
from support.signals import RATE, sine, snr, wav

NAME = f"isine-test-{os.getpid()}"
BUILD_SECONDS = 900
HAS_ENGINE = bool(shutil.which("docker")) and run("docker", "info", check=False).returncode == 0


def assert_serves(client):
    assert snr(wav(client.get("/tone?frequency=440").audio()), sine(440, RATE)) > 91
    for format, magic in {"flac": b"fLaC", "opus": b"OggS", "mp3": b"\xff\xfb"}.items():
        assert client.get(f"/tone?frequency=440&format={format}").audio().startswith(magic)


def with_docker(_):
    run(
        "docker",
        "build",
        "-f",
        "docker/Dockerfile",
        "-t",
        NAME,
        ".",
        cwd=ROOT,
        timeout=BUILD_SECONDS,
    )
    client = Client(free_port())
    run(
        "docker",
        "run",
        "-d",
        "--read-only",
        "--name",
        NAME,
        "-p",
        f"127.0.0.1:{client.port}:8080",
        NAME,
    )
    try:
        state = lambda key: run(
            "docker", "inspect", "-f", f"{{{{.State.{key}}}}}", NAME
        ).stdout.strip()
        wait_until(lambda: state("Health.Status") == b"healthy", 60)
        assert_serves(client)
        run("docker", "stop", NAME)
        assert state("ExitCode") == b"0"
    finally:
        run("docker", "rm", "-f", NAME)
        run("docker", "rmi", NAME)


def make_base(folder):
    """No image is pulled, so this works where only Debian's packages can be reached."""
    candidates = [
        *Path("/etc/apt").glob("sources.list"),
        *Path("/etc/apt").glob("sources.list.d/*"),
    ]
    listings = [
        each for each in candidates if re.search(r"^[^#]*/debian\b", each.read_text(), re.M)
    ]
    assert listings, "found no Debian sources in /etc/apt"
    suite = re.search(r"VERSION_CODENAME=(\w+)", Path("/etc/os-release").read_text())[1]
    run(
        "mmdebstrap",
        "--variant=minbase",
        suite,
        folder / "base.tar",
        *listings,
        timeout=BUILD_SECONDS,
    )
    return folder / "base.tar"


def with_buildah(folder):
    def buildah(*words):
        storage = [
            "--root",
            folder / "images",
            "--runroot",
            folder / "run",
            "--storage-driver",
            "vfs",
        ]
        isolation = {"BUILDAH_ISOLATION": "chroot"}
        return (
            run("buildah", *storage, *words, env=isolation, cwd=ROOT, timeout=BUILD_SECONDS)
            .stdout.decode()
            .strip()
        )

    base = buildah("from", "scratch")
    buildah("add", base, make_base(folder), "/")
    buildah("commit", "--rm", base, "base")
    buildah(
        "build",
        "--format",
        "docker",
        "--pull-never",
        "--build-arg",
        "BASE=localhost/base",
        "-f",
        "docker/Dockerfile",
        "-t",
        NAME,
        ".",
    )
    config = json.loads(buildah("inspect", "--type", "image", NAME))["Docker"]["config"]
    container = buildah("from", "--pull-never", NAME)
    root = Path(buildah("mount", container))

    assert not any(
        (root / path).exists()
        for path in ("usr/bin/gcc", "usr/bin/curl", "usr/include/sndfile.h", "src")
    )
    assert "ISINE_HOST=0.0.0.0" in config["Env"] and config["User"] == "65534:65534"
    assert buildah("run", container, "--", "id", "-u") == "65534"
    run_as_an_engine_would(root, config)


def run_as_an_engine_would(root, config):
    """As process 1 of its own namespace, as the image's user, with its files read-only."""
    variables = dict(each.split("=", 1) for each in config["Env"])
    variables |= {"ISINE_HOST": "127.0.0.1", "ISINE_PORT": str(free_port())}
    enter = 'mount --bind "$0" "$0" && mount -o remount,ro,bind "$0" && exec "$@"'
    chroot = [shutil.which("chroot"), f"--userspec={config['User']}", root]
    inside = [
        "unshare",
        "--mount",
        "--pid",
        "--fork",
        "--kill-child",
        "sh",
        "-c",
        enter,
        root,
        *chroot,
    ]

    assert b"Read-only" in run(*inside, "touch", "/tmp/x", env=variables, check=False).stderr
    health = [*inside, *config["Healthcheck"]["Test"][1:]]
    assert run(*health, env=variables, check=False).returncode == 1
    server = Server(command=[*inside, *config["Entrypoint"], *config["Cmd"]], env=variables)
    try:
        assert_serves(server)
        run(*health, env=variables)
        wait_until(lambda: '"GET /healthz" 200' in server.output())

        parent = server.process.pid
        pid = int(Path(f"/proc/{parent}/task/{parent}/children").read_text())
        assert re.search(r"NSpid:.*\s1\n", Path(f"/proc/{pid}/status").read_text())
        os.kill(pid, signal.SIGTERM)
        assert server.process.wait(5) == 0
    finally:
        server.kill()


def test_the_image_serves_a_tone(tmp_path):
    print(
        f"\nBuilding and running with {'Docker' if HAS_ENGINE else 'buildah: no Docker engine answers'}."
    )
    try:
        (with_docker if HAS_ENGINE else with_buildah)(tmp_path)
    finally:
        shutil.rmtree(tmp_path, ignore_errors=True)
