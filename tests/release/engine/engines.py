"""Two places to run a shell script beside a Docker engine: this machine, and an emulated guest."""

import base64
import json
import socket
import subprocess
import threading
import time
from contextlib import contextmanager
from pathlib import Path

from support.images import BUILD_SECONDS
from support.program import BUILD, run, wait_until

GUEST = BUILD / "engine/guest"
PATIENCE = 1800  # seconds; emulation on a busy machine is slow


class Engine:
    """Scripts run in the tests' folder, with `variables` set."""

    def __init__(self, folder, variables):
        self.folder = folder
        self.variables = variables

    def execute(self, command):
        done = run(*command, check=False, timeout=PATIENCE)
        return done.returncode, done.stdout, done.stderr

    def shell(self, script):
        variables = [f"{name}={value}" for name, value in self.variables.items()]
        return ["env", "-C", str(self.folder), *variables, "bash", "-euo", "pipefail", "-c", script]

    def succeeds(self, script):
        return self.execute(self.shell(script))[0] == 0

    def output(self, script):
        status, output, errors = self.execute(self.shell(script))
        assert status == 0, (script, output[-2000:], errors[-4000:])
        return output

    def text(self, script):
        return self.output(script).decode().strip()

    def wait_for(self, condition):
        self.output(f"until {condition}; do ((SECONDS < {PATIENCE // 6})); sleep 2; done")


class Guest(Engine):
    """Scripts go through QEMU's guest agent, and run as an ordinary user of Docker."""

    def __init__(self, agent, variables):
        super().__init__("/home/user", variables | {"HOME": "/home/user"})
        self.agent = agent
        self.lock = threading.Lock()

    def ask(self, command, **arguments):
        with self.lock:
            self.agent.write(json.dumps({"execute": command, "arguments": arguments}).encode())
            self.agent.flush()
            reply = json.loads(self.agent.readline())
        assert "return" in reply, reply
        return reply["return"]

    def execute(self, command):
        job = self.ask("guest-exec", path=command[0], arg=command[1:], **{"capture-output": True})
        deadline = time.monotonic() + PATIENCE
        while not (state := self.ask("guest-exec-status", pid=job["pid"]))["exited"]:
            assert time.monotonic() < deadline, command
            time.sleep(0.25)
        streams = (base64.b64decode(state.get(key, "")) for key in ("out-data", "err-data"))
        return state.get("exitcode"), *streams

    def shell(self, script):
        return [
            "setpriv",
            "--reuid=1000",
            "--regid=1000",
            "--groups=docker",
            *super().shell(script),
        ]


# The guest's second drive is an archive of the tests' folder.
UNPACK = "mkdir /home/user && tar -xf /dev/vdb -C /home/user && chown -R 1000:1000 /home/user"

STAND_IN_FOR_NGINX = """
tar -chf - /usr/sbin/nginx $(ldd /usr/sbin/nginx | grep -o '/[^ ]*') /etc/passwd /etc/group \
    /etc/nginx/{nginx.conf,mime.types,conf.d} --no-recursion /var/lib/nginx /var/log/nginx /run |
    docker import --change 'CMD ["/usr/sbin/nginx", "-g", "daemon off;"]' - nginx:stable
"""


def make_guest():
    """Once, and again when the recipe has changed."""
    recipe, followed = Path(__file__).with_name("make-guest"), GUEST / "recipe"
    if not followed.exists() or followed.read_text() != recipe.read_text():
        run(recipe, GUEST, timeout=BUILD_SECONDS)
        followed.write_text(recipe.read_text())


@contextmanager
def guest(folder, variables, scratch):
    """Boots the guest, with a copy of `folder`. No write reaches the disk that is kept."""
    make_guest()
    run("tar", "-cf", scratch / "files.tar", "-C", folder, ".")
    # With -icount the guest's clock counts its instructions, so a busy host fails no health check.
    qemu = f"""qemu-system-x86_64 -icount shift=0 -cpu Nehalem -m 2048 -nodefaults -display none
        -nic none -no-reboot -snapshot -kernel {GUEST}/kernel -initrd {GUEST}/initrd
        -drive file={GUEST}/disk,format=raw,if=virtio -drive file=files.tar,format=raw,if=virtio
        -serial file:{GUEST.parent}/console.log
        -chardev socket,id=agent,path=agent,server=on,wait=off
        -device virtio-serial -device virtserialport,chardev=agent,name=org.qemu.guest_agent.0"""
    kernel = ["-append", "root=/dev/vda rw console=ttyS0 quiet mitigations=off panic=-1"]
    # If the tests are killed, so is the emulator.
    command = ["setpriv", "--pdeathsig=KILL", *qemu.split(), *kernel]
    with subprocess.Popen(command, cwd=scratch) as process, socket.socket(socket.AF_UNIX) as agent:
        try:
            wait_until(lambda: agent.connect_ex(str(scratch / "agent")) == 0)
            agent.settimeout(PATIENCE)
            engine = Guest(agent.makefile("rwb"), variables)
            assert engine.execute(["sh", "-c", UNPACK])[0] == 0
            engine.wait_for("docker info")
            engine.output(STAND_IN_FOR_NGINX)
            yield engine
        finally:
            process.kill()
