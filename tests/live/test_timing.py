"""When things sound, as a JACK recording has it."""
import os
import signal
import time

import numpy as np
import pytest

import osc
from harness import wait_until
from recorder import onsets, pitch

GAPS = [0.1003, 0.1507, 0.0911, 0.2002]
TIMES = np.cumsum([0] + GAPS)
FRAMES = np.array(GAPS) * 48000


@pytest.fixture(autouse=True)
def crisp_notes(daemon):
    for address, value in [("/env/1/attack", 0), ("/env/1/release", 0.002),
                           ("/op/d/phase", 0.25), ("/master/dc_block", 0)]:
        daemon.osc.send(address, value)
    assert daemon.osc.errors() == []


def play_rhythm(daemon, recorder, lead):
    def take():
        with osc.Client(daemon.port) as client:
            start = time.time() + lead
            for offset in TIMES:
                client.send_at(start + offset, "/note/play", 69, 100, 0.03)
            return onsets(recorder.take(1.1))

    return daemon.undisturbed(recorder, take)


def test_bundles_keep_their_spacing(daemon, recorder):
    assert np.diff(play_rhythm(daemon, recorder, 0.3)) == pytest.approx(FRAMES, abs=2)


@pytest.mark.parametrize("error", [-86400, 3600])
def test_a_wrong_clock_is_corrected_with_one_warning(daemon, recorder, error):
    frames = play_rhythm(daemon, recorder, error)
    assert np.diff(frames) == pytest.approx(FRAMES, abs=2)
    warnings = [line.split(" is ")[0][8:] for line in daemon.log().splitlines() if "clock" in line]
    assert warnings and len(warnings) == len(set(warnings))


def test_a_dropout_does_not_delay_what_is_scheduled(daemon, jack_server):
    start = time.time()
    daemon.osc.send_at(start + 1.6, "/status")
    jack_server.process.send_signal(signal.SIGSTOP)
    time.sleep(1)
    jack_server.process.send_signal(signal.SIGCONT)
    assert daemon.osc.receive("/status/reply")
    assert 1.5 < time.time() - start < 2.3


def test_an_untimed_note_sounds_in_the_next_period(daemon, jack_server, recorder):
    """JACK stands still while the note is sent, so there is no doubt which period is the next."""
    for _ in range(4):
        jack_server.process.send_signal(signal.SIGSTOP)
        try:
            os.waitid(os.P_PID, jack_server.process.pid, os.WSTOPPED)
            time.sleep(0.2)  # for the clients to finish a cycle that had begun
            recorder.begin()
            daemon.osc.send("/note/play", 69, 100, 0.02)
            daemon.osc.status()
            daemon.osc.status()  # by its second answer, the daemon has handed the note over
        finally:
            jack_server.process.send_signal(signal.SIGCONT)
        [onset] = onsets(recorder.take(0.2))
        assert onset < 64


def test_jack_midi_plays_on_its_frames(daemon, recorder):
    recorder.connect_midi()
    frames = np.array([5000, 9001, 13311, 17408, 21503, 25617])
    events = [event for frame in frames
              for event in [(frame, [0x90, 69, 100]), (frame + 1000, [0x80, 69, 0])]]

    def take():
        recorder.play_midi(events)
        return onsets(recorder.take(0.7))

    delays = daemon.undisturbed(recorder, take) - frames
    assert len(set(delays)) == 1
    assert 0 <= delays[0] < 1024 + 128


def test_notes_end_when_a_jack_midi_sender_leaves(daemon, recorder):
    recorder.connect_midi()
    daemon.osc.send("/note/on", 40)
    recorder.play_midi([(0, [0xB0, 64, 127]), (0, [0x40]), (0, [0xF0, 1, 2, 3, 0xF7]),
                        (0, [0x90, 61]), (0, [0x90, 60, 100]), (0, [0x90, 64, 100])])
    daemon.wait_for(voices=3)
    recorder.client.deactivate()
    daemon.wait_for(voices=1)


def test_a_dx7_voice_from_jack_is_there_for_the_next_note(daemon, recorder):
    def operator(level):
        return [99] * 7 + [0, 39] + [0] * 7 + [level, 0, 3, 0, 7]

    voice = [*operator(0) * 5, *operator(99), *[99] * 4, *[50] * 4, *[0] * 10, 24, *b"TWELFTH   "]
    dump = [0xF0, 0x43, 0, 0, 1, 0x1B, *voice, -sum(voice) % 128, 0xF7]
    recorder.connect_midi()
    recorder.begin()
    recorder.play_midi([(0, dump), (0, [0x90, 69, 100])])
    daemon.wait_for(voices=1)
    assert pitch(recorder.take(0.2)[-4800:]) == pytest.approx(1320, rel=0.01)
    assert daemon.osc.get("/preset/name") == "TWELFTH"


def test_a_jack_midi_controller_reaches_the_model(daemon, recorder):
    recorder.connect_midi()
    daemon.osc.send("/midi/map", "op/a/level", 20)
    daemon.osc.sync()
    recorder.play_midi([(0, [0xB0, 20, 0])])
    wait_until(lambda: daemon.osc.get("/op/a/level") == 0)


def test_bundles_of_one_timetag_keep_their_order(daemon):
    start = time.time() + 3
    for step in range(6):
        for n in range(30):
            if step < 5:
                daemon.osc.send_at(start + n * 0.001003, "/note/on", 20 + 15 * step + n / 2)
            if step > 0:
                daemon.osc.send_at(start + n * 0.001003, "/note/off", 5 + 15 * step + n / 2)
        time.sleep(0.3)  # for the map from time to frames to move
    daemon.osc.send_at(start + 0.3, "/tempo", 99)
    wait_until(lambda: daemon.osc.get("/tempo") == 99)
    daemon.wait_for(voices=0)
