"""The harness itself, where a fault would fail some other test now and then."""
import signal
import time

import pytest

from harness import automatic_ports, free_port
from recorder import pitch


def test_no_client_and_no_other_daemon_can_be_given_a_daemons_port():
    ports = {free_port() for _ in range(200)}
    assert len(ports) == 200 and not ports & set(automatic_ports())


def test_midi_out_of_order_does_not_stop_the_recorder(daemon, recorder):
    recorder.connect_midi()
    recorder.play_midi([(20_400, [0x90, 60, 90]), (20_000, [0x90, 64, 90])])
    daemon.wait_for(voices=2)


def test_a_take_in_which_jack_stood_still_is_repeated_as_it_began(daemon, jack_server, recorder):
    steady = []

    def take():
        recorder.play_midi([(0, [0x90, 69, 100])])
        daemon.wait_for(voices=1)
        recorder.wait(0.1)
        if not steady:
            jack_server.process.send_signal(signal.SIGSTOP)
            time.sleep(0.1)
            jack_server.process.send_signal(signal.SIGCONT)
        audio = recorder.take(0.2)
        steady.append(recorder.was_steady())
        return audio

    daemon.osc.send("/op/d/ratio", 2)
    recorder.connect_midi()
    assert pitch(daemon.undisturbed(recorder, take)) == pytest.approx(880, abs=2)
    assert len(steady) > 1 and not steady[0]
