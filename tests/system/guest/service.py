"""The installed service, and the devices around it."""
import contextlib
import struct
import subprocess
from pathlib import Path

import numpy as np

import osc
from harness import wait_until

PORT = 7770
RATE = 22050
STATE = Path("/var/lib/descant")
CONFIG = Path("/etc/descant/descant.toml")
AS_SERVICE_USER = "setpriv --reuid descant --regid descant --init-groups"


def sh(command):
    result = subprocess.run(command, shell=True, capture_output=True, text=True, timeout=180)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout.strip()


def plug(driver, action="bind"):
    Path(f"/sys/bus/platform/drivers/{driver}/{action}").write_text(f"{driver}.0")


def unplug(driver):
    plug(driver, "unbind")


def write_midi_file(path, events):
    """Takes (hundredths of a second to wait, below 128; the bytes in hexadecimal)."""
    track = b"".join(bytes([wait]) + bytes.fromhex(data) for wait, data in events) + b"\0\xff\x2f\0"
    Path(path).write_bytes(b"MThd" + struct.pack(">IHHH", 6, 0, 1, 50)
                           + b"MTrk" + struct.pack(">I", len(track)) + track)


class Service:
    def send(self, address, *arguments):
        with osc.Client(PORT, timeout=30) as client:
            client.send(address, *arguments)
            assert client.errors() == []

    def get(self, address):
        with osc.Client(PORT, timeout=30) as client:
            return client.get(address)

    def status(self, timeout=30):
        with osc.Client(PORT, timeout=timeout) as client:
            return client.status()

    def wait_for(self, **wanted):
        def matches():
            with contextlib.suppress(ConnectionRefusedError, TimeoutError):
                return wanted.items() <= self.status(timeout=1).items()

        wait_until(matches, 90, f"the status {wanted}")

    def pid(self):
        return int(sh("systemctl show --property MainPID --value descant"))

    def record(self, seconds, action=lambda: None):
        """What JACK gets from the left output while action() runs."""
        path = Path("/tmp/heard.wav")
        path.unlink(missing_ok=True)
        command = f"{AS_SERVICE_USER} jack_rec -f {path} -d {seconds} -b 16 -B 999999 descant:out_1"
        with subprocess.Popen(command.split(), stdout=subprocess.DEVNULL) as recorder:
            wait_until(lambda: path.exists() and path.stat().st_size > 44, 60, "jack_rec")
            action()
            recorder.wait(60)
        return np.fromfile(path, "<i2", offset=44) / 32768
