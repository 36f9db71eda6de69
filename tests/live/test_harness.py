"""The harness itself, where a fault would fail some other test now and then."""
import os
import signal
import time

import pytest

import harness
import osc
from harness import StallWatch, automatic_ports, free_port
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


def test_a_late_event_on_a_calm_machine_fails_at_once(daemon, recorder, monkeypatch):
    takes = []

    def take():
        takes.append(None)
        daemon.osc.send_at(time.time() - 0.1, "/note/play", 69, 100, 0.1)
        daemon.wait_for(late=len(takes))

    monkeypatch.setattr(harness, "disturbances", lambda *_: [])
    with pytest.raises(AssertionError, match="events were late"):
        daemon.undisturbed(recorder, take)
    assert len(takes) == 1


def test_a_late_sender_is_a_disturbance(daemon, recorder, relay):
    def is_blamed_with(lead):
        relay.begin()
        with StallWatch(daemon.process.pid) as stalls, osc.Client(relay.port) as sender:
            sender.send_at(time.time() + lead, "/tempo", 99)
            sender.status()
        return "the sender was late" in harness.disturbances(recorder, stalls, relay)

    assert is_blamed_with(0.01) and not is_blamed_with(30)


def test_a_stall_is_a_disturbance(daemon, recorder):
    with StallWatch(daemon.process.pid) as stalls:
        watcher = stalls._watchers[0]
        watcher.send_signal(signal.SIGSTOP)
        os.waitid(os.P_PID, watcher.pid, os.WSTOPPED)
        time.sleep(0.1)
        watcher.send_signal(signal.SIGCONT)
    assert "the machine stalled" in harness.disturbances(recorder, stalls, None)
