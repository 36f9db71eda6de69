"""A MIDI 2.0 device, as the sequencer shows it: a UMP endpoint port and a port for each group.

Debian's kernel is built without UMP, so a program stands in for the device, and itself repeats
each group's events on the endpoint port as such a kernel would.
"""
import ctypes
import struct
import time

import pytest

from harness import wait_until
from service import CONFIG, sh

READABLE, UMP_ENDPOINT = 1 << 0 | 1 << 5, 1 << 9
HARDWARE = 1 << 16
NOTE_ON, DIRECT, SUBSCRIBERS, ANY_PORT = 6, 253, 254, 253
ALSA = ctypes.CDLL("libasound.so.2")


class Device:
    def __init__(self):
        self.handle = ctypes.c_void_p()
        assert ALSA.snd_seq_open(ctypes.byref(self.handle), b"default", 1, 0) == 0
        ALSA.snd_seq_set_client_name(self.handle, b"Keys")
        self.number = ALSA.snd_seq_client_id(self.handle)
        self.ports = {}

    def add(self, *names):
        for name in names:
            abilities = READABLE | (UMP_ENDPOINT if name == "MIDI 2.0" else 0)
            self.ports[name] = ALSA.snd_seq_create_simple_port(
                self.handle, name.encode(), abilities, HARDWARE)

    def press(self, group, key):
        for port in {self.ports.get(group), self.ports["MIDI 2.0"]} - {None}:
            event = struct.pack("4B8x4B3B9x", NOTE_ON, 0, 0, DIRECT, 0, port, SUBSCRIBERS, ANY_PORT,
                                1, key, 100)
            assert ALSA.snd_seq_event_output_direct(self.handle, event) >= 0

    def await_connected(self, *names):
        def connected():
            entry = sh("aconnect -l").partition("'descant'")[2].partition("\nclient")[0]
            senders = entry.partition("Connected From:")[2].replace(",", " ").split()
            senders = {sender.partition("[")[0] for sender in senders}
            return {name for name, port in self.ports.items() if f"{self.number}:{port}" in senders}

        wait_until(lambda: connected() == set(names), 30, names)


@pytest.fixture
def device(service):
    keys = Device()
    yield keys
    ALSA.snd_seq_close(keys.handle)
    service.wait_for(voices=0)


def assert_voices(service, count):
    service.wait_for(voices=count)
    time.sleep(1)
    assert service.status()["voices"] == count


@pytest.mark.parametrize("ports", [("Group 1", "Group 2", "MIDI 2.0"),
                                   ("MIDI 2.0", "Group 1", "Group 2")])
def test_each_note_sounds_once_whichever_port_comes_first(service, device, ports):
    for name in ports:
        device.add(name)
        time.sleep(0.5)
    device.await_connected("Group 1", "Group 2")
    device.press("Group 1", 60)
    device.press("Group 2", 64)
    assert_voices(service, 2)


def test_a_device_without_groups_is_heard_through_its_endpoint(service, device):
    device.add("MIDI 2.0")
    device.await_connected("MIDI 2.0")
    device.press(None, 60)
    assert_voices(service, 1)


def test_an_endpoint_that_the_user_connects_replaces_the_groups(service, device):
    device.add("MIDI 2.0", "Group 1")
    device.await_connected("Group 1")
    sh(f"aconnect {device.number} descant")
    device.await_connected("MIDI 2.0")
    device.press("Group 1", 60)
    assert_voices(service, 1)
    sh(f"aconnect -d {device.number} descant")
    device.await_connected("Group 1")
    assert_voices(service, 0)


def test_the_config_chooses_between_groups_and_endpoint(service, device):
    device.add("MIDI 2.0", "Group 1", "Group 2")
    shipped = CONFIG.read_text()
    try:
        for lines, ports in [("ignore = ['group 2']", ["Group 1"]), ("ignore = ['group']", []),
                             ("hardware = false\nconnect = ['midi 2.0']", ["MIDI 2.0"]),
                             ("hardware = false\nconnect = ['keys']", ["Group 1", "Group 2"])]:
            CONFIG.write_text(f"{shipped}{lines}\n")
            sh("systemctl reload descant")
            device.await_connected(*ports)
    finally:
        CONFIG.write_text(shipped)
        sh("systemctl reload descant")
