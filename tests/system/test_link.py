"""descant-link and a second Link peer, on a network of their own."""
import collections
import subprocess

import numpy as np
import pytest

from harness import DESCANTD, end_process, wait_until
from recorder import Recorder, onsets

Session = collections.namedtuple("Session", "peers tempo is_playing beat time")


@pytest.fixture
def peer(private_network):
    """peer(command, value) gives the Session as that peer sees it."""
    with subprocess.Popen([DESCANTD.with_name("descant-link-peer")], stdin=subprocess.PIPE,
                          stdout=subprocess.PIPE, text=True, bufsize=1) as process:
        def tell(command="ask", value=0):
            print(command, value, file=process.stdin)
            return Session(*map(float, process.stdout.readline().split()))

        yield tell


@pytest.fixture
def join(peer, daemon):
    processes = []

    def start(*flags):
        processes.append(subprocess.Popen(
            [DESCANTD.with_name("descant-link"), "--port", str(daemon.port), *flags]))
        wait_until(lambda: peer().peers == 1, 30)

    yield start
    for process in processes:
        end_process(process)


def test_tempo_start_and_stop_go_both_ways(peer, daemon, join):
    join()
    peer("tempo", 97)
    wait_until(lambda: daemon.osc.get("/tempo") == pytest.approx(97, abs=0.01))
    daemon.osc.send("/tempo", 143)
    wait_until(lambda: peer().tempo == pytest.approx(143, abs=0.01))

    daemon.osc.send("/transport/beat", 1000)
    peer("play", 1)
    wait_until(lambda: 0 < daemon.osc.get("/transport/beat") < 100)
    wait_until(lambda: peer().is_playing)
    daemon.osc.send("/transport/stop")
    wait_until(lambda: not peer().is_playing)
    daemon.osc.send("/transport/start")
    wait_until(lambda: peer().is_playing and daemon.osc.get("/transport/beat") > 1)
    peer("play", 0)
    wait_until(lambda: daemon.osc.get("/transport/running") == 0)


@pytest.mark.parametrize("milliseconds", [0, 30])
def test_beats_are_heard_within_2_ms(peer, daemon, join, milliseconds):
    join("--latency", str(milliseconds))
    peer("tempo", 200)
    for message in [("/arp/mode", "up"), ("/arp/rate", 1), ("/arp/gate", 0.1),
                    ("/env/1/attack", 0), ("/env/1/release", 0)]:
        daemon.osc.send(*message)

    with Recorder(daemon.name) as recorder:
        def take():
            recorder.wait(2.5)  # for descant-link to have the latency, and the beat to settle
            daemon.osc.send("/note/on", 96)
            audio = recorder.take(1.6)
            daemon.osc.send("/note/off", 96)
            return recorder.time_of(onsets(audio)[1:]), peer()

        times, session = daemon.undisturbed(recorder, take)
    heard = times + daemon.osc.status()["latency"] + milliseconds / 1000
    beats = session.beat + (heard - session.time) * session.tempo / 60
    errors = (beats - np.round(beats)) * 60 / session.tempo
    print("milliseconds off:", 1000 * errors)
    assert len(errors) >= 3 and np.abs(errors).max() < 0.002
