"""Installs the package in the guest, on a dummy sound card."""
from pathlib import Path

import pytest

from service import Service, sh


@pytest.fixture(scope="session")
def _installed():
    sh("modprobe snd-dummy")
    sh("dpkg --unpack descant.deb")
    # An emulated processor needs a long period.
    settings = Path("/etc/descant/jack.conf.dpkg-new")
    settings.write_text(settings.read_text() + "RATE=22050\nPERIOD=2048\n")
    sh("dpkg --configure descant")
    return Service()


@pytest.fixture
def service(_installed):
    """descant.service, playing, with no voice sounding."""
    _installed.wait_for(audio="running")
    _installed.send("/panic")
    _installed.wait_for(voices=0)
    yield _installed
    print(sh("journalctl --no-hostname -n 30 -u descant -u descant-jack"))
