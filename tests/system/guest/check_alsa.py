"""The real ALSA sequencer. Channel 2 plays part 2, a plain sine."""
import os
import select
import signal
import subprocess
import time

import numpy as np
import pytest

from harness import StallWatch, wait_until
from recorder import hertz, onsets, pitch
from service import CONFIG, RATE, plug, sh, unplug, write_midi_file


def own_client():
    return sh("aconnect -l").partition("'descant'")[2].partition("\nclient")[0]


def connected_ports():
    """How many ports of devices the service listens to, besides the system's announcements."""
    return own_client().partition("Connected From:")[2].count(",")


def assert_tune_is_heard(service, command, notes, gaps=None, tries=10):
    """A wrong take is excused only by an xrun or a stall, of which an emulated machine has many."""
    for tries_left in reversed(range(tries)):
        xruns, stalls = service.status()["xruns"], StallWatch(service.pid())
        with stalls:  # which takes seconds to start, so not within the recording
            audio = service.record(8, lambda: sh(command))
        frames = onsets(audio)
        heard = [pitch(audio[frame:frame + 2400], RATE) for frame in frames]
        xruns = service.status()["xruns"] - xruns
        print("heard", heard, "at", frames / RATE, "with", xruns, "xruns; stall:", stalls.longest)
        if (heard == pytest.approx([hertz(note) for note in notes], rel=0.01)
                and (not gaps or np.diff(frames) / RATE == pytest.approx(gaps, abs=0.015))):
            return
        assert tries_left and (xruns or stalls.longest > 0.01), "the tune was wrong"


def press(data, port=0):
    sh(f"amidi -p hw:VirMIDI,{port} -S '{data}'")


def card_number():
    return os.readlink("/proc/asound/VirMIDI").removeprefix("card")


def open_cable():
    return open(f"/dev/snd/midiC{card_number()}D0", "wb", buffering=0)


@pytest.fixture
def keyboard(service):
    sh("modprobe snd-virmidi midi_devs=2")
    wait_until(lambda: connected_ports() == 2, 30)
    sh("udevadm settle")


def test_aplaymidi_is_heard_with_its_spacing(service):
    notes, rests = [60, 67, 72, 76], [0, 23, 31, 27]
    write_midi_file("/tmp/tune.mid", [event for note, rest in zip(notes, rests) for event in
                                      [(rest, f"91 {note:02x} 64"), (12, f"81 {note:02x} 00")]])
    # None of these is within 0.017 s of whole periods, so no take passes if notes snap to them.
    assert_tune_is_heard(service, "aplaymidi -d 0 -p descant /tmp/tune.mid", notes,
                         [0.35, 0.43, 0.39])


def test_clock_and_knobs_reach_a_device_only_while_they_are_on(service, keyboard):
    def has_receivers():
        return "Connecting To" in own_client()

    def await_bytes(wanted):
        wait_until(lambda: heard.extend(os.read(cable, 999) if select.select([cable], [], [], 1)[0]
                                        else b"") or wanted in heard, 30, wanted)

    assert not has_receivers() and "Virtual Raw MIDI" in service.get("/midi/inputs")
    cable, heard = os.open(f"/dev/snd/midiC{card_number()}D0", os.O_RDONLY), bytearray()
    try:
        os.set_blocking(cable, False)
        service.send("/part/2/midi/map", "pan", 20)
        service.send("/midi_out/controllers", 1)
        await_bytes(b"\xb1\x14\x40")
        service.send("/midi_out/clock", 1)
        service.send("/transport/start")
        await_bytes(b"\xfa" + 24 * b"\xf8")
    finally:
        service.send("/midi_out/*", 0)
        service.send("/part/2/midi/unmap", "pan")
        os.close(cable)
    wait_until(lambda: not has_receivers(), 30)


def test_a_pulled_keyboard_releases_what_it_held_and_plays_when_replugged(service, keyboard):
    service.send("/part/2/note/on", 40)
    press("B1 40 7F 91 3C 64 91 40 64 81 40 00")
    press("91 43 64", port=1)
    service.wait_for(voices=4)
    unplug("snd_virmidi")
    service.wait_for(voices=1)

    plug("snd_virmidi")
    wait_until(lambda: connected_ports() == 2, 30)
    sh("udevadm settle")
    press("91 3C 64", port=1)
    service.wait_for(voices=2)
    press("81 3C 00", port=1)
    service.wait_for(voices=1)


def test_a_killed_sender_leaves_nothing_held(service):
    write_midi_file("/tmp/held.mid", [(0, "B1 40 7F"), (0, "91 3C 64")] + [(127, "B1 01 00")] * 60)
    with subprocess.Popen(["aplaymidi", "-p", "descant", "/tmp/held.mid"]) as sender:
        service.wait_for(voices=1)
        sender.kill()
    service.wait_for(voices=0)


def test_a_dx7_bank_arrives_in_pieces(service, keyboard):
    voices = (bytes(118) + b"BY CABLE  ") * 32
    with open_cable() as cable:
        dump = b"\xF0\x43\x04\x09\x20\x00" + voices + bytes([-sum(voices) % 128, 0xF7])
        for start in range(0, len(dump), 100):
            cable.write(dump[start:start + 100])
            time.sleep(0.03)  # as long as a MIDI cable takes
        wait_until(lambda: "BY CABLE" in sh("descantctl --timeout 30 get /part/5/preset/name"), 30)


def test_rubbish_is_skipped(service, keyboard):
    press("3C 64 F0" + " 01" * 2000 + " F7 FE 91 3C F1 00 91 45 F8 64")
    service.wait_for(voices=1)
    press("81 45 00")
    service.wait_for(voices=0)


def test_an_overrun_releases_what_may_have_been_lost(service, keyboard):
    press("91 3C 64")
    service.wait_for(voices=1)
    pid = service.pid()
    with open_cable() as cable:
        os.kill(pid, signal.SIGSTOP)
        for _ in range(25):
            cable.write(bytes.fromhex("B1 01 00" * 100))
        time.sleep(0.5)
        os.kill(pid, signal.SIGCONT)
        service.wait_for(audio="running", voices=0)
        cable.write(bytes.fromhex("91 3E 64"))
        service.wait_for(voices=1)
    wait_until(lambda: "faster than it could be read" in sh("journalctl -u descant"), 30)


def test_notes_end_when_active_sensing_stops(service, keyboard):
    with open_cable() as cable:
        cable.write(bytes.fromhex("91 3C 64"))
        service.wait_for(voices=1)
        for _ in range(6):
            cable.write(b"\xfe")
            time.sleep(0.15)
        service.wait_for(voices=0)


def test_the_config_chooses_ports_by_name(service, keyboard):
    shipped = CONFIG.read_text()
    for text, count in [(f"{shipped}ignore = ['virmidi {card_number()}-1']\n", 1), (shipped, 2)]:
        CONFIG.write_text(text)
        sh("systemctl reload descant")
        assert connected_ports() == count


def test_the_example_client_is_heard(service):
    service.send("/preset/load", "init")
    assert_tune_is_heard(service, "./descant-alsa-notes", [60, 64, 67, 72])
    service.send("/preset/load", "epiano")
