"""A real nginx on loopback, with all of its files in one folder."""

import subprocess
from contextlib import contextmanager

from .program import is_listening, unpacked, wait_until

NGINX = unpacked("nginx", "usr/sbin/nginx")


@contextmanager
def nginx(http_block, port, folder, prefix=()):
    """One process, so that it runs as whoever runs the test and can read that user's files."""
    temporary = "".join(
        f"{use}_temp_path {use};" for use in "client_body proxy fastcgi uwsgi scgi".split()
    )
    (folder / "nginx.conf").write_text(
        "daemon off; master_process off; pid pid; error_log errors; events {}\n"
        f"http {{ access_log off; {temporary}\n{http_block}\n}}"
    )
    with subprocess.Popen(
        [*prefix, NGINX, "-p", folder, "-c", "nginx.conf", "-e", "errors"]
    ) as process:
        try:
            wait_until(lambda: process.poll() is not None or is_listening(port))
            assert process.poll() is None, (folder / "errors").read_text()
            yield
        finally:
            process.terminate()
