#!/usr/bin/python3
"""What an idle daemon costs, and how soon an untimed note sounds, on JACK's dummy driver.

Waking a process once a period has a price of its own, so jack_simple_client, which only copies a
sine out of a table, is measured too. A note's delay runs from before its UDP packet is sent until
another JACK client has its first sample; a sound card would add its own buffer.
"""
import argparse
import random
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import jack
import numpy as np

sys.path.append(str(Path(__file__).resolve().parents[1] / "live"))
from harness import Daemon, JackServer, end_process  # noqa: E402

RATE = 48000
IDLE_SECONDS = 15
NOTES = 500


def cpu_percent(pid: int) -> float:
    """In the median second."""
    def nanoseconds() -> int:
        threads = Path(f"/proc/{pid}/task").glob("*/schedstat")
        return sum(int(thread.read_text().split()[0]) for thread in threads)

    time.sleep(3)  # the daemon stays alert for 2 s after a message
    seconds = []
    for _ in range(IDLE_SECONDS):
        before = nanoseconds()
        time.sleep(1)
        seconds.append((nanoseconds() - before) / 1e7)
    return statistics.median(seconds)


def simplest_client_percent(server: JackServer) -> float:
    client = subprocess.Popen(["jack_simple_client", "simple", server.name],
                              stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    try:
        return cpu_percent(client.pid)
    finally:
        end_process(client)


def note_delays(daemon: Daemon, server: JackServer) -> list[float]:
    """In milliseconds."""
    for address, value in [("/env/1/attack", 0), ("/env/1/release", 0.001), ("/op/d/phase", 0.25),
                           ("/master/dc_block", 0)]:
        daemon.osc.send(address, value)
    client = jack.Client("listener", servername=server.name, no_start_server=True)
    port = client.inports.register("in")
    heard: list[float] = []

    def listen(_frames: int) -> None:
        now = time.monotonic()
        loud = np.flatnonzero(np.abs(port.get_array()) > 1e-3)
        if len(loud):
            heard.append(now + loud[0] / RATE)

    client.set_process_callback(listen)
    delays = []
    with client:
        client.connect(f"{daemon.name}:out_1", port)
        for _ in range(NOTES):
            time.sleep(0.02 + random.random() * server.period / RATE)
            heard.clear()
            sent = time.monotonic()
            daemon.osc.send("/note/play", 69, 100, 0.005)
            time.sleep(0.02 + 3 * server.period / RATE)
            delays.append((heard[0] - sent) * 1000 if heard else float("inf"))
    return sorted(delays)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, epilog="DESCANT_BIN names the descantd.")
    parser.add_argument("--period", type=int, default=128)
    period = parser.parse_args().period
    with tempfile.TemporaryDirectory() as folder:
        server = JackServer(Path(folder) / "jackd.log", is_synchronous=False)  # as users run it
        daemon = Daemon(Path(folder) / "daemon")
        try:
            server.start(RATE, period)
            baseline = simplest_client_percent(server)
            daemon.start()
            print(f"idle at period {period}: {cpu_percent(daemon.process.pid):.2f}% of a core "
                  f"(jack_simple_client: {baseline:.2f}%)", flush=True)
            delays = note_delays(daemon, server)
            print(f"UDP to first sample: median {statistics.median(delays):.1f} ms, 99% within "
                  f"{delays[NOTES * 99 // 100 - 1]:.1f} ms (a period is {period * 1000 / RATE:.1f} "
                  f"ms; {daemon.osc.status()['xruns']} xruns)")
        finally:
            daemon.stop()
            server.stop()


if __name__ == "__main__":
    main()
