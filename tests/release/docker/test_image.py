"""Builds both images of docker/Dockerfile, looks at their files and runs the service from them."""

import json
import os
import re
import shutil
import signal
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path

import pytest

from support.images import BUILD_SECONDS, HAS_ENGINE, Buildah
from support.program import ROOT, Client, Server, free_port, run, wait_until
from support.signals import RATE, sine, snr, wav

NAME = f"isine-test-{os.getpid()}"
TARGETS = {"small": [], "debian": ["--target", "debian"]}
each_target = pytest.mark.parametrize("target", TARGETS)


@dataclass
class Image:
    name: str
    root: Path
    config: dict


def build_with_docker(folder, stack):
    for target, flags in TARGETS.items():
        name = f"{NAME}-{target}"
        build = ["docker", "build", *flags, "-f", "docker/Dockerfile", "-t", name, "."]
        run(*build, cwd=ROOT, timeout=BUILD_SECONDS)
        stack.callback(run, "docker", "rmi", name)
        container = run("docker", "create", name).stdout.decode().strip()
        stack.callback(run, "docker", "rm", container)
        (folder / target).mkdir()
        files = run("docker", "export", container).stdout
        run("tar", "-x", "--exclude=dev/*", "-C", folder / target, input=files)
        config = json.loads(run("docker", "image", "inspect", name).stdout)[0]["Config"]
        yield Image(name, folder / target, config)


def build_with_buildah(folder, _):
    buildah = Buildah(folder)
    reuse = []
    for name, flags in TARGETS.items():
        buildah.build(name, *flags, *reuse)
        root = Path(buildah("mount", buildah("from", "--pull-never", name)))
        config = json.loads(buildah("inspect", "--type", "image", name))["Docker"]["config"]
        yield Image(name, root, config)
        # With no cache of layers, the next image takes the program from this one.
        reuse = ["--build-context", f"build={root}"]


@pytest.fixture(scope="module")
def images(tmp_path_factory):
    print(f"\nUsing {'Docker' if HAS_ENGINE else 'buildah: no Docker engine answers'}.")
    folder = tmp_path_factory.mktemp("images")
    with ExitStack() as stack:
        stack.callback(shutil.rmtree, folder, ignore_errors=True)
        build = build_with_docker if HAS_ENGINE else build_with_buildah
        yield dict(zip(TARGETS, build(folder, stack)))


@contextmanager
def started_by_docker(image):
    def state(key):
        return run("docker", "inspect", "-f", f"{{{{.State.{key}}}}}", NAME).stdout.strip()

    client = Client(free_port())
    port = f"127.0.0.1:{client.port}:8080"
    run("docker", "run", "-d", "--read-only", "--name", NAME, "-p", port, image.name)
    try:
        wait_until(lambda: state("Health.Status") == b"healthy", 60)
        yield client
        run("docker", "stop", NAME)
        assert state("ExitCode") == b"0"
    finally:
        run("docker", "rm", "-f", NAME)


@contextmanager
def started_as_an_engine_would(image):
    """As process 1 of its own namespace, as the image's user, with its files read-only."""
    config = image.config
    variables = dict(each.split("=", 1) for each in config["Env"])
    variables |= {"ISINE_HOST": "localhost", "ISINE_PORT": str(free_port())}
    (image.root / "etc/hosts").write_text("127.0.0.1 localhost\n")
    unshare = ["unshare", "--mount", "--pid", "--fork", "--kill-child"]
    enter = 'mount --bind "$0" "$0" && mount -o remount,ro,bind "$0" && exec "$@"'
    chroot = [shutil.which("chroot"), f"--userspec={config['User']}", image.root]
    inside = [*unshare, "sh", "-c", enter, image.root, *chroot]

    write = [*inside, "isine", "tone", "-f", "440", "-o", "/tmp/a.wav"]
    assert b"Read-only" in run(*write, env=variables, check=False).stderr
    health = [*inside, *config["Healthcheck"]["Test"][1:]]
    assert run(*health, env=variables, check=False).returncode == 1
    server = Server(command=[*inside, *config["Entrypoint"], *config["Cmd"]], env=variables)
    try:
        yield server
        run(*health, env=variables)
        wait_until(lambda: '"GET /healthz" 200' in server.output())

        parent = server.process.pid
        pid = int(Path(f"/proc/{parent}/task/{parent}/children").read_text())
        assert re.search(r"NSpid:.*\s1\n", Path(f"/proc/{pid}/status").read_text())
        os.kill(pid, signal.SIGTERM)
        assert server.process.wait(5) == 0
    finally:
        server.kill()


@each_target
def test_it_serves_every_format_is_healthy_and_stops(images, target):
    started = started_by_docker if HAS_ENGINE else started_as_an_engine_would
    with started(images[target]) as client:
        assert snr(wav(client.get("/tone?frequency=440").audio()), sine(440, RATE)) > 91
        for format, magic in {"flac": b"fLaC", "opus": b"OggS", "mp3": b"\xff\xfb"}.items():
            assert client.get(f"/tone?frequency=440&format={format}").audio().startswith(magic)


def test_both_have_the_same_settings(images):
    small, debian = images["small"].config, images["debian"].config
    for key in "User", "Entrypoint", "Cmd", "Healthcheck", "ExposedPorts", "Labels":
        assert small[key] == debian[key]
    assert set(small["Env"]) >= set(debian["Env"]) >= {"ISINE_HOST=0.0.0.0"}
    assert small["User"] == "65534:65534"


def test_the_label_has_the_version_of_the_header(images):
    version = images["small"].config["Labels"]["org.opencontainers.image.version"]
    assert f'#define ISINE_VERSION "{version}"' in (ROOT / "core/include/isine.h").read_text()


@each_target
def test_it_holds_the_program_and_no_tools_to_build_it(images, target):
    def has(path):
        return (images[target].root / path).exists()

    assert has("usr/local/bin/isine") and has("usr/local/share/doc/isine/LICENSE")
    assert not any(map(has, ["usr/bin/gcc", "usr/bin/curl", "usr/include/sndfile.h", "src"]))
    assert has("usr/bin/bash") == has("usr/bin/apt-get") == (target == "debian")
    assert (images[target].root / "tmp").stat().st_mode & 0o777 == 0o777


def test_the_small_one_is_at_most_20_megabytes(images):
    size = sum(path.lstat().st_size for path in images["small"].root.rglob("*"))
    print(f"\nThe small image holds {size / 1e6:.1f} MB.")
    assert size <= 20e6


def test_each_library_comes_with_its_licence_and_its_package_record(images):
    """The other image's dpkg says which package each belongs to."""
    root = images["small"].root
    search = ["dpkg-query", f"--admindir={images['debian'].root}/var/lib/dpkg", "--search"]
    owners = run(*search, *(f"*/{path.name}" for path in root.rglob("*.so.*"))).stdout.decode()
    packages = set(re.findall(r"^([^: ]+):", owners, re.M))
    records = root / "var/lib/dpkg/status.d"
    assert {path.name for path in records.iterdir()} == packages >= {"libc6", "libsndfile1"}
    for package in packages:
        assert re.match(
            rf"(?s)Package: {re.escape(package)}\n.*\nVersion: \d", (records / package).read_text()
        )
        assert "copyright" in (root / "usr/share/doc" / package / "copyright").read_text().lower()
    assert (root / "usr/share/common-licenses/LGPL-2.1").exists()
    assert "ID=debian" in (root / "etc/os-release").read_text()
