"""Building docker/Dockerfile: with Docker where an engine answers, and otherwise with buildah."""

import re
import shutil
from pathlib import Path

from .program import ROOT, run

BUILD_SECONDS = 1800
HAS_ENGINE = bool(shutil.which("docker")) and run("docker", "info", check=False).returncode == 0


def make_base(archive):
    """A stand-in for debian:bookworm-slim, from this machine's own Debian sources."""
    candidates = [
        *Path("/etc/apt").glob("sources.list"),
        *Path("/etc/apt").glob("sources.list.d/*"),
    ]
    listings = [
        each for each in candidates if re.search(r"^[^#]*/debian\b", each.read_text(), re.M)
    ]
    assert listings, "found no Debian sources in /etc/apt"
    suite = re.search(r"VERSION_CODENAME=(\w+)", Path("/etc/os-release").read_text())[1]
    run("mmdebstrap", "--variant=minbase", suite, archive, *listings, timeout=BUILD_SECONDS)


class Buildah:
    """Keeps its images in `folder`. It pulls none, so it needs only Debian's packages."""

    def __init__(self, folder):
        self.storage = ["--root", folder / "images", "--runroot", folder / "run"]
        make_base(folder / "base.tar")
        base = self("from", "scratch")
        self("add", base, folder / "base.tar", "/")
        self("commit", "--rm", base, "base")

    def __call__(self, *words):
        command = ["buildah", *self.storage, "--storage-driver", "vfs", *words]
        done = run(*command, env={"BUILDAH_ISOLATION": "chroot"}, cwd=ROOT, timeout=BUILD_SECONDS)
        return done.stdout.decode().strip()

    def build(self, name, *flags):
        offline = ["--pull-never", "--build-arg", "BASE=localhost/base"]
        self(
            "build", "--format=docker", *offline, *flags, "-f", "docker/Dockerfile", "-t", name, "."
        )
