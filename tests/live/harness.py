"""A real jackd and a real descantd, as processes that a test owns."""
import os
import re
import signal
import socket
import subprocess
import sys
import time
from pathlib import Path

import osc

ROOT = Path(__file__).resolve().parent.parent.parent
DESCANTD = Path(os.environ.get("DESCANT_BIN", ROOT / "build/bin/descantd")).resolve()
if DESCANTD.is_dir():
    DESCANTD /= "descantd"
DESCANTCTL = DESCANTD.with_name("descantctl")
JACK_NAME = os.environ.get("DESCANT_TEST_JACK", "descant-test")

# Seconds. The daemon hands timed events to its engine 30 ms early, so it has to bear this much.
LONGEST_HARMLESS_STALL = 0.02


def wait_until(condition, timeout=15.0, what=None):
    """Returns the first true value of condition()."""
    deadline = time.monotonic() + timeout
    while not (value := condition()):
        assert time.monotonic() < deadline, f"timed out waiting for {what or condition}"
        time.sleep(0.02)
    return value


def automatic_ports():
    """Those that the kernel gives to sockets that ask for none, such as every client's."""
    low, high = Path("/proc/sys/net/ipv4/ip_local_port_range").read_text().split()
    return range(int(low), int(high) + 1)


def _candidate_ports():
    automatic = automatic_ports()
    ports = [port for port in range(10000, 65536) if port not in automatic]
    # Test runs side by side start far apart.
    start = os.getpid() * 997 % len(ports)
    return iter(ports[start:] + ports[:start])


_PORTS = _candidate_ports()


def free_port():
    """A loopback port that is free for UDP and TCP, and stays so until its taker binds it.

    It is never given twice, and is not one that a client could be given in the meantime.
    """
    for port in _PORTS:
        with socket.socket() as tcp, socket.socket(type=socket.SOCK_DGRAM) as udp:
            try:
                tcp.bind(("127.0.0.1", port))
                udp.bind(("127.0.0.1", port))
            except OSError:
                continue
            return port
    raise OSError("no free port")


def end_process(process, how=signal.SIGTERM):
    process.send_signal(signal.SIGCONT)
    process.send_signal(how)
    try:
        return process.wait(20)
    except subprocess.TimeoutExpired:
        process.kill()
        return process.wait()


class StallWatch:
    """On leaving, `longest` is the longest that the machine held up any program, in seconds."""

    def __init__(self, pid):
        script = Path(__file__).with_name("stalls.py")
        self._watchers = [subprocess.Popen([sys.executable, "-S", script, str(processor), str(pid)],
                                           stdin=subprocess.PIPE, stdout=subprocess.PIPE)
                          for processor in os.sched_getaffinity(0)]
        self.longest = None

    def __enter__(self):
        for watcher in self._watchers:
            watcher.stdout.readline()
        return self

    def __exit__(self, *_):
        self.longest = max(float(watcher.communicate()[0]) for watcher in self._watchers)


def disturbances(recorder, stalls, relay):
    """What went wrong in a take through no fault of the daemon's, which is not asked."""
    least_lead = recorder.client.blocksize / recorder.rate + LONGEST_HARMLESS_STALL
    found = {"JACK had an xrun": recorder.xruns > 0,
             "JACK's cycles were uneven": not recorder.was_steady(),
             "the machine stalled": stalls.longest > LONGEST_HARMLESS_STALL,
             "the sender was late": relay and relay.least_lead < least_lead}
    return [cause for cause, happened in found.items() if happened]


class JackServer:
    """On the dummy driver. When synchronous, a slow client delays a cycle but misses none."""

    RATE, PERIOD = 48000, 1024

    def __init__(self, log_path, is_synchronous=True):
        self.name = JACK_NAME
        self._mode = ["-S", "-t", "100"] if is_synchronous else []
        self.log_path = log_path
        self.process = None
        self.rate = self.period = self.outputs = None

    def start(self, rate=RATE, period=PERIOD, outputs=2):
        self.stop()
        self.rate, self.period, self.outputs = rate, period, outputs
        with open(self.log_path, "w") as log:
            self.process = subprocess.Popen(
                ["jackd", "-n", self.name, *self._mode, "-d", "dummy", "-r", str(rate),
                 "-p", str(period), "-P", str(outputs)], stdout=log, stderr=log,
                env=os.environ | {"JACK_NO_AUDIO_RESERVATION": "1"})
        wait_until(self._listens, what="jackd")

    def _listens(self):
        """No client is opened to ask. A daemon that joined as that one left would go on waking it,
        and not the next client to get its number (jackaudio/jack2, report 721).
        """
        assert self.process.poll() is None, self.log_path.read_text()
        sockets = Path(f"/proc/{self.process.pid}/net/unix").read_text()
        return re.search(rf" 00010000 .*/jack_{re.escape(self.name)}_{os.getuid()}_0\n", sockets)

    def stop(self, how=signal.SIGTERM):
        if self.process:
            end_process(self.process, how)
            self.process = None

    def ensure_default(self):
        """Starts afresh if an earlier test has changed the server, or a client has crashed it."""
        is_default = (self.rate, self.period, self.outputs) == (self.RATE, self.PERIOD, 2)
        if not (is_default and self.process and self.process.poll() is None):
            self.start()

    def tool(self, *command):
        """Runs one of JACK's own tools, and returns what it printed."""
        chosen = {"JACK_DEFAULT_SERVER": self.name, "JACK_NO_START_SERVER": "1"}
        return subprocess.run(command, env=os.environ | chosen, capture_output=True, text=True,
                              timeout=30).stdout

    def connections(self, port):
        return self.tool("jack_lsp", "-c", port).split()[1:]


class Daemon:
    """descantd on a free port, with its own home. `osc` is a client of it."""

    def __init__(self, folder, *flags, config="", name="descant", port=None, **popen):
        folder.mkdir(exist_ok=True)
        self.name = name
        self.port = port or free_port()
        self.state_dir = folder / "state"
        self.config_path = folder / "descant.toml"
        self.config_path.write_text(config)
        self.log_path = folder / "descantd.log"
        self.command = [DESCANTD, "--config", self.config_path, "--port", str(self.port), "--name",
                        name, "--jack-server", JACK_NAME, "--state-dir", self.state_dir, *flags]
        # Announcements would otherwise leave the machine through its Avahi.
        popen["env"] = (os.environ | {"DBUS_SYSTEM_BUS_ADDRESS": f"unix:path={folder}/no-bus"}
                        | popen.get("env", {}))
        self._popen = popen
        self._config = config
        self._rejoins = 0
        self.process = None
        self.osc = osc.Client(self.port)

    def start(self, audio="running"):
        """Waits for that state of the audio, or with None for nothing."""
        with open(self.log_path, "w") as log:
            self.process = subprocess.Popen(self.command, stdout=log, stderr=log, **self._popen)
        if audio:
            self.wait_for(audio=audio)
        return self

    def stop(self, how=signal.SIGTERM):
        """Anything but SIGKILL must end it cleanly, which is also how a sanitizer is heard."""
        process, self.process = self.process, None
        if process:
            assert end_process(process, how) == 0 or how == signal.SIGKILL, self.log()

    def log(self):
        return self.log_path.read_text()

    def wait_for(self, timeout=30.0, **wanted):
        """Waits until /status has these values, and returns all of it."""
        def matches():
            assert self.process.poll() is None, self.log()
            try:
                with osc.Client(self.port) as client:
                    status = client.status(timeout=1)
            except (ConnectionRefusedError, TimeoutError):
                return None
            return status if wanted.items() <= status.items() else None

        return wait_until(matches, timeout, f"the status {wanted}")

    def rejoin(self):
        """Gives it a new engine and a new clock, with the same sounds and connections."""
        self._rejoins += 1
        self.config_path.write_text(f"voices = {256 + self._rejoins}\n{self._config}")
        subprocess.run([DESCANTD, "--reload", str(self.process.pid)], check=True, timeout=60)
        self.wait_for(audio="running")

    def undisturbed(self, recorder, take, relay=None, tries=10):
        """Returns take() from the first run without disturbances(), or else from the last.

        No event of that run may be late. `relay` is the Relay that another's program sends through.
        """
        for tries_left in reversed(range(tries)):
            late = self.osc.status()["late"]
            with StallWatch(self.process.pid) as stalls:
                recorder.begin()
                if relay:
                    relay.begin()
                result = take()
            causes = disturbances(recorder, stalls, relay)
            if causes == ["the machine stalled"] and self.osc.status()["late"] == late:
                causes = []  # it did no harm
            print("disturbances:", causes)
            if not (causes and tries_left):
                break
            self.rejoin()  # or its clock would still be settling
            recorder.wait(0.3)
        assert self.osc.status()["late"] == late, f"events were late; disturbances: {causes}"
        return result
