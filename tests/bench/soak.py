"""Floods a daemon of its own on loopback, and fails on a crash, a hung note or growing memory."""
import argparse
import collections
import contextlib
import itertools
import re
import socket
import statistics
import sys
import tempfile
import time
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "live"))

import osc  # noqa: E402
from harness import Daemon, JackServer, wait_until  # noqa: E402
from recorder import Recorder, pitch  # noqa: E402
from soak_traffic import Traffic  # noqa: E402
from streams import FRAMINGS, Stream, request  # noqa: E402

TICKS = 100  # a second
BY_UDP, BY_TCP = 160, 40  # messages a tick
PREPARED_SECONDS = 30  # the traffic repeats after this
MOST_MB = 100
MOST_GROWTH_MB = 3  # from the second quarter of the run to the last
SETTLED_SECONDS = 240  # a shorter run is still meeting presets in its second quarter


def resident_megabytes(daemon):
    """All but the segments that JACK shares with its clients."""
    smaps = Path(f"/proc/{daemon.process.pid}/smaps").read_text()
    mappings = re.findall(r"^[0-9a-f]+-[0-9a-f]+ (.*)\n(?:.*\n)*?Rss: +(\d+)", smaps, re.M)
    return sum(int(size) for name, size in mappings if "/dev/shm/jack" not in name) * 1024 / 1e6


def datagrams_lost(daemon):
    """Those that the kernel threw away because the daemon did not read in time."""
    rows = [line.split() for line in Path("/proc/net/udp").read_text().splitlines()]
    return sum(int(row[-1]) for row in rows if row[1].endswith(f":{daemon.port:04X}"))


def discard_replies(client):
    client.socket.setblocking(False)
    with contextlib.suppress(BlockingIOError):
        while client.socket.recv(65536):
            pass
    client.socket.settimeout(60)


class Flood:
    """A UDP sender, a player on one lasting connection, and visitors that come and go."""

    def __init__(self, daemon, stack, seconds, seed):
        self.daemon = daemon
        daemon.osc.send("/wave/series", "soak", "saw", 8)
        daemon.osc.send("/preset/list")
        self.traffic = Traffic(daemon.osc.receive("/preset/list"), seed)
        prepared = range(min(seconds, PREPARED_SECONDS))
        self.bursts = itertools.cycle(
            [self.traffic.datagrams(BY_UDP) for _ in prepared for _ in range(TICKS)])
        self.phrases = itertools.cycle(
            [tick for _ in prepared for tick in self.traffic.phrase(TICKS, BY_TCP)])
        self.sender = stack.enter_context(osc.Client(daemon.port))
        self.player = stack.enter_context(Stream(daemon.port))
        self.visitors = collections.deque()
        stack.callback(self.dismiss_visitors)

    def tick(self, number):
        for packet in next(self.bursts):
            self.sender.socket.send(packet)
        self.player.socket.sendall(next(self.phrases))
        if number % 10 == 0:
            self.sender.send_packet(osc.bundle(time.time() + 0.2, self.traffic.note()))
            for client in self.sender, self.player, *self.visitors:
                discard_replies(client)
        if number % 25 == 0:
            self.replace_visitor()
        if number % 500 == 0:
            self.use_files()

    def use_files(self):
        port = self.daemon.port
        assert request(port, "/part/2").status == 200
        assert request(port, "/files/samples/soak.wav", method="PUT",
                       body=self.traffic.sample()).status == 204
        assert request(port, "/backup").status == 200
        for address in "/part/2/preset/save", "/setup/load", "/setup/save":
            self.sender.send(address, "soak")

    def replace_visitor(self):
        visitor = Stream(self.daemon.port, self.traffic.dice.choice(list(FRAMINGS)))
        self.visitors.append(visitor)
        stream = b"".join(map(visitor.frame, self.traffic.visit()))
        visitor.socket.sendall(stream + visitor.frame(self.traffic.fader())[:-3])
        self.dismiss_visitors(keep=2)

    def dismiss_visitors(self, keep=0):
        while len(self.visitors) > keep:
            visitor = self.visitors.popleft()
            if self.traffic.dice.random() < 0.5:  # by a reset, as when a program crashes
                visitor.socket.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, b"\1" + bytes(7))
            visitor.socket.close()


def check_that_it_ends_and_still_plays(daemon):
    daemon.wait_for(voices=0, timeout=90)
    with Recorder(daemon.name) as recorder:
        def is_silent():
            recorder.begin()
            return abs(recorder.take(0.2)).max() < 1e-3

        wait_until(is_silent, 90, "silence")
        for message in [("/panic",), ("/preset/load", "init"), ("/midi", 0xFF), ("/mixer/mute", 0),
                        ("/mixer/pan", 0), ("/mixer/send/1", 0), ("/note/play", 69, 100, 2)]:
            daemon.osc.send(*message)
        daemon.osc.sync()
        recorder.begin()
        assert abs(pitch(recorder.take(0.4)) - 440) < 1


def soak(daemon, seconds, seed=1):
    memory, voices = [], []
    with contextlib.ExitStack() as stack:
        flood = Flood(daemon, stack, seconds, seed)
        start = time.monotonic()
        for number in range(seconds * TICKS):
            flood.tick(number)
            if number % TICKS == TICKS - 1:
                status = daemon.wait_for(audio="running")
                memory.append(resident_megabytes(daemon))
                voices.append(status["voices"])
                if len(memory) % 30 == 0:
                    print(f"{len(memory):4} s {memory[-1]:6.1f} MB {voices[-1]:4} voices, "
                          f"load {status['load']:.2f}", flush=True)
            time.sleep(max(0, start + (number + 1) / TICKS - time.monotonic()))
        elapsed = time.monotonic() - start
        flood.dismiss_visitors()
        flood.player.sync()  # it stays connected, since closing would release its notes
        check_that_it_ends_and_still_plays(daemon)

    sent = seconds * TICKS * (BY_UDP + BY_TCP)
    counts = ", ".join(f"{status[key]} {key}" for key in ("xruns", "late", "dropped", "shed"))
    print(f"{sent:,} messages at {sent / elapsed:,.0f} a second; the kernel lost "
          f"{datagrams_lost(daemon):,}\n{counts}; up to {max(voices)} voices, none hung\n"
          f"at most {max(memory):.1f} MB; {len(daemon.log().splitlines())} lines of log")
    assert max(voices) > 0
    assert max(memory) < MOST_MB
    if seconds >= SETTLED_SECONDS:
        quarter = seconds // 4
        early, late = map(statistics.median, (memory[quarter:2 * quarter], memory[-quarter:]))
        print(f"{early:.1f} MB in the second quarter, {late:.1f} MB in the last")
        assert late - early < MOST_GROWTH_MB


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=int, default=600, help="how long (default: 600)")
    parser.add_argument("--seed", type=int, default=1, help="chooses the traffic")
    options = parser.parse_args()
    if options.seconds < 1:
        parser.error("--seconds must be at least 1")
    with contextlib.ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        server = JackServer(folder / "jackd.log")
        stack.callback(server.stop)
        server.start()
        daemon = Daemon(folder / "daemon", config="save_state = true\nthreads = 2")
        stack.enter_context(daemon.osc)
        stack.callback(daemon.stop)
        soak(daemon.start(), options.seconds, options.seed)
    print("passed")


if __name__ == "__main__":
    main()
