"""The service probes the kernel's own sound cards from inside its sandbox."""
import contextlib
from pathlib import Path

import pytest

from harness import wait_until
from service import RATE, sh, unplug

SETTINGS = Path("/etc/descant/jack.conf")


def journal():
    return sh("journalctl -u descant -u descant-jack")


@contextlib.contextmanager
def settings(text):
    before = SETTINGS.read_text()
    SETTINGS.write_text(text)
    sh("systemctl restart descant-jack")
    try:
        yield
    finally:
        SETTINGS.write_text(before)
        sh("systemctl restart descant-jack")


def test_the_status_and_the_log_name_the_card(service):
    service.wait_for(card="Dummy")
    assert service.status()["latency"] == pytest.approx(3 * 2048 / RATE)
    assert "starting JACK on the sound card Dummy" in journal()
    wait_until(lambda: "the card Dummy, with a latency of 278.6 ms" in journal(), 30)


def test_without_settings_the_card_is_asked(service):
    with settings(""):
        wait_until(lambda: "48000 Hz, 2 channels of S16_LE, 3 periods of 128" in journal(), 60)
        service.wait_for(card="Dummy", rate=48000, period=128)
    service.wait_for(card="Dummy", rate=RATE)


def test_the_panels_choice_of_card_and_period_comes_first(service):
    sh("modprobe snd-aloop")
    try:
        wait_until(lambda: "Loopback" in sh("descantctl --timeout 30 get /device/list"), 30)
        service.send("/device/choose", "Loopback", 4096)
        service.wait_for(card="Loopback", period=4096)
        assert sh("descantctl --timeout 30 get /device/choice") == "/device/choice Loopback 4096 1"
        unplug("snd_aloop")
        service.wait_for(card="Dummy", period=4096)
    finally:
        service.send("/device/choose", "", 0)
        service.wait_for(card="Dummy", period=2048)
        wait_until(lambda: sh("modprobe -r snd-aloop || echo busy") == "", 30)


def test_a_period_that_the_card_refuses_is_named(service):
    with settings("PERIOD=1\n"):
        wait_until(lambda: "it refuses PERIOD=1, but takes PERIOD=128" in journal(), 60)
    service.wait_for(card="Dummy", rate=RATE)
