"""The daemon on a real PipeWire of the test's own, whose only card is a null sink."""
import contextlib
import os
import subprocess
import tempfile

import numpy as np
import pytest
from scipy.io import wavfile

from harness import Daemon, end_process, wait_until
from recorder import hertz

# No D-Bus, devices or session manager, so it touches nothing of the desktop's.
CONFIG = """
context.properties = {
  core.daemon = true
  core.name = pipewire-0
  support.dbus = false
  default.clock.rate = 48000
  default.clock.min-quantum = 1024
}
context.spa-libs = {
  audio.convert.* = audioconvert/libspa-audioconvert
  support.* = support/libspa-support
}
context.modules = [
  { name = libpipewire-module-protocol-native }
  { name = libpipewire-module-metadata }
  { name = libpipewire-module-spa-node-factory }
  { name = libpipewire-module-client-node }
  { name = libpipewire-module-access }
  { name = libpipewire-module-adapter }
  { name = libpipewire-module-link-factory }
]
context.objects = [
  { factory = spa-node-factory
    args = { factory.name = support.node.driver node.name = idle node.group = pipewire.dummy
             priority.driver = 1 } }
  { factory = adapter
    args = { factory.name = support.null-audio-sink node.name = card media.class = Audio/Sink
             audio.position = [ FL FR ] priority.driver = 1000
             node.param.PortConfig = {
               direction = Input mode = dsp monitor = true
               format = { mediaType = audio mediaSubtype = raw format = F32P rate = 48000
                          channels = 2 position = [ FL FR ] } } } }
]
"""


def sine_pitch(audio, rate):
    """From the median cycle, which the dropouts of a busy machine leave alone."""
    rises = np.flatnonzero((audio[:-1] < 0) & (audio[1:] >= 0))
    assert len(rises) > 20, "nothing was heard"
    crossings = rises + audio[rises] / (audio[rises] - audio[rises + 1])
    return rate / np.median(np.diff(crossings))


class PipeWire:
    def __init__(self, folder):
        self.folder = folder
        self.env = {"PIPEWIRE_RUNTIME_DIR": folder, "XDG_RUNTIME_DIR": folder,
                    "XDG_CONFIG_HOME": folder, "PIPEWIRE_REMOTE": "pipewire-0",
                    "DBUS_SESSION_BUS_ADDRESS": f"unix:path={folder}/no-bus",
                    "DBUS_SYSTEM_BUS_ADDRESS": f"unix:path={folder}/no-bus"}

    def run(self, *command):
        return subprocess.run(command, env=os.environ | self.env, capture_output=True, text=True,
                              timeout=60).stdout

    def heard(self, daemon, note):
        """The pitch that reaches the card while the note is held."""
        daemon.osc.send("/panic")
        daemon.osc.send("/note/on", note, 100)
        daemon.wait_for(voices=1)
        path = f"{self.folder}/heard.wav"
        self.run("pw-jack", "jack_rec", "-f", path, "-d", "1", "-B", "999999", "card:monitor_FL")
        rate, audio = wavfile.read(path)
        return sine_pitch(audio[len(audio) // 2:].astype(float), rate)


@pytest.fixture
def pipewire():
    with tempfile.TemporaryDirectory() as folder:  # short enough for a socket's path
        server = PipeWire(folder)
        with open(f"{folder}/server.conf", "w") as config:
            config.write(CONFIG)
        process = subprocess.Popen(["pipewire", "-c", config.name], env=os.environ | server.env)
        try:
            wait_until(lambda: "card:playback_FR" in server.run("pw-link", "-i"), what="PipeWire")
            yield server
        finally:
            end_process(process)


@contextlib.contextmanager
def daemon_on(pipewire, folder, **variables):
    daemon = Daemon(folder, env=pipewire.env | variables)
    # PipeWire's libjack takes a server's name for that of its socket.
    daemon.command = ["pw-jack", *daemon.command, "--jack-server", "pipewire-0"]
    try:
        with daemon.osc:
            daemon.start()
            # Newer versions do not call a null sink physical, so the daemon leaves it alone.
            for output, channel in (1, "FL"), (2, "FR"):
                pipewire.run("pw-link", f"descant:out_{output}", f"card:playback_{channel}")
            yield daemon
    finally:
        print(daemon.log())
        daemon.stop()


@pytest.mark.parametrize("variables", [
    {},
    {"PIPEWIRE_LATENCY": "1024/48000"},
    {"PIPEWIRE_LATENCY": "1024/44100"},
    {"PIPEWIRE_LATENCY": "2048/96000"},
    {"PIPEWIRE_PROPS": "{ node.latency = 20/1000 }"}], ids=str)
def test_it_plays_in_tune_at_the_rate_of_the_graph(pipewire, tmp_path, variables):
    with daemon_on(pipewire, tmp_path, **variables) as daemon:
        daemon.wait_for(rate=48000, connected=2)
        assert pipewire.heard(daemon, 69) == pytest.approx(440, abs=1)
        assert "waiting for JACK" not in daemon.log()


def test_it_follows_the_graph_to_another_rate(pipewire, tmp_path):
    with daemon_on(pipewire, tmp_path, PIPEWIRE_LATENCY="1024/48000") as daemon:
        for rate, note in (44100, 60), (96000, 72):
            pipewire.run("pw-metadata", "-n", "settings", "0", "clock.force-rate", str(rate))
            daemon.wait_for(rate=rate, connected=2)
            assert pipewire.heard(daemon, note) == pytest.approx(hertz(note), abs=1)
