"""Outputs, meters and set-ups, on a real jackd and from the command line."""
import subprocess
import time

import jack
import numpy as np
import pytest
from scipy.io import wavfile

import osc
from harness import DESCANTD, JACK_NAME, wait_until
from recorder import Recorder, pitch

FULL = 0.25 * 0.5 ** 0.5  # a centred sine at velocity 127


def peaks_of(name, count):
    """Of each output, over some cycles."""
    cycles = []
    with jack.Client("listener", servername=JACK_NAME, no_start_server=True) as client:
        ports = [client.inports.register(f"in_{n}") for n in range(count)]
        client.deactivate()
        client.set_process_callback(
            lambda _: cycles.append([abs(port.get_array()).max() for port in ports]))
        client.activate()
        for n, port in enumerate(ports):
            client.connect(f"{name}:out_{n + 1}", port)
        cycles.clear()
        wait_until(lambda: len(cycles) > 8)
    return np.max(cycles, axis=0)


def test_each_pair_has_ports_and_as_many_are_connected_as_the_card_has(start_daemon, jack_server):
    jack_server.start(outputs=5)
    daemon = start_daemon("--outputs", "3")
    assert daemon.wait_for(connected=5)["outputs"] == 3
    for n in range(1, 6):
        assert jack_server.connections(f"descant:out_{n}") == [f"system:playback_{n}"]
    assert "has 5 channels, so nothing is connected to out_6" in daemon.log()

    for address, value in [("/part/2/mixer/output", 3), ("/part/2/mixer/pan", 1),
                           ("/part/2/mixer/send/4", 0.5), ("/bus/4/output", 2)]:
        daemon.osc.send(address, value)
    daemon.osc.send("/part/2/note/on", 69, 127)
    daemon.osc.sync()
    time.sleep(0.3)
    assert peaks_of("descant", 6) == pytest.approx([0, 0, 0, FULL / 2, 0, FULL], abs=2e-3)


def test_a_reload_with_more_outputs_connects_the_new_ones(start_daemon, jack_server):
    jack_server.start(outputs=4)
    daemon = start_daemon()
    daemon.wait_for(connected=2)
    daemon.config_path.write_text("outputs = 2")
    subprocess.run([DESCANTD, "--reload", str(daemon.process.pid)], check=True, timeout=60)
    daemon.wait_for(connected=4, outputs=2)


def drain(client, seconds):
    """The meters that come within that time."""
    client.send("/subscribe/meters")
    heard, end = [], time.monotonic() + seconds
    while time.monotonic() < end:
        heard.append(client.receive("/part/3/meter"))
    return heard


def test_meters_show_peaks_after_the_fader_at_a_bounded_rate(daemon):
    daemon.osc.send("/part/3/mixer/level", 2)
    daemon.osc.send("/part/3/mixer/pan", 0.5)
    daemon.osc.send("/part/3/mixer/send/4", 0.5)
    daemon.osc.send("/part/3/note/on", 69, 127)
    daemon.osc.sync()
    with osc.Client(daemon.port) as watcher:
        start = time.monotonic()
        heard = drain(watcher, 1)
        assert len(heard) <= 20 * (time.monotonic() - start) + 1
        assert np.max(heard, axis=0) == pytest.approx([FULL, 2 * FULL], abs=2e-3)
        bus = [watcher.receive("/bus/4/meter") for _ in range(3)]
        assert np.max(bus, axis=0) == pytest.approx([FULL / 2, FULL], abs=2e-3)

        daemon.osc.send("/part/3/mixer/mute", 1)
        daemon.osc.sync()
        time.sleep(0.3)
        last = None
        with pytest.raises(TimeoutError):
            for _ in range(200):
                last = watcher.receive("/part/3/meter", timeout=0.5)
        assert list(last) == [0, 0]

        watcher.send("/unsubscribe/meters")
        watcher.sync()
        daemon.osc.send("/part/3/mixer/mute", 0)
        with pytest.raises(TimeoutError):
            watcher.receive("/part/3/meter", timeout=0.5)


def test_a_foot_switch_walks_the_set_list_and_the_state_keeps_it(start_daemon):
    config = 'save_state = true\n[setups]\nchannel = 16\nlist = ["split", "mine"]\n'
    daemon = start_daemon("--setup", "layered_pad", config=config)
    assert "unknown set-up 'mine'" in daemon.log()
    assert daemon.osc.get("/setup/name") == "layered_pad"
    daemon.osc.send("/part/*/midi/channel", 0)
    for message in [("/preset/load", "init"), ("/midi/channel", 1), ("/midi/transpose", 12),
                    ("/mixer/send/1", 0), ("/setup/save", "mine")]:
        daemon.osc.send(*message)
    daemon.osc.sync()

    with Recorder(daemon.name) as recorder:
        recorder.connect_midi()
        recorder.play_midi([(0, [0xCF, 0])])
        wait_until(lambda: daemon.osc.get("/setup/name") == "split")
        assert daemon.osc.get("/part/2/preset/name") == "upright_bass"
        recorder.play_midi([(0, [0xCF, 1])])
        wait_until(lambda: daemon.osc.get("/setup/name") == "mine")
        daemon.osc.send("/midi", 144, 57, 100)
        daemon.osc.sync()
        recorder.begin()
        assert pitch(recorder.take(0.3), recorder.rate) == pytest.approx(440, abs=1)

    daemon.stop()
    daemon.command.remove("--setup")
    daemon.command.remove("layered_pad")
    daemon.start()
    assert daemon.osc.get("/setup/name") == "mine"
    assert daemon.osc.get("/midi/transpose") == 12


def test_a_subscriber_is_told_of_its_own_load(daemon):
    daemon.osc.send("/subscribe")
    daemon.osc.receive("/part/16/preset/name")
    daemon.osc.send("/setup/load", "split")
    wait_until(lambda: list(daemon.osc.receive("/part/2/midi/transpose")) == [-12])


@pytest.mark.parametrize("config, flags, cause", [
    ("[setups]\nchannel = 3", [], "descant.toml:2: a set list needs both"),
    ("outputs = 17", [], "from 1 to 16"),
    ("", ["--setup", "spilt"], "--setup: unknown set-up 'spilt'; did you mean 'split'?")])
def test_bad_settings_are_named(tmp_path, config, flags, cause):
    (tmp_path / "descant.toml").write_text(config)
    done = subprocess.run([DESCANTD, "--check-config", "--config", "descant.toml", *flags],
                          cwd=tmp_path, capture_output=True, text=True, timeout=60)
    assert done.returncode == 2 and cause in done.stderr


@pytest.mark.filterwarnings("ignore:Chunk")
@pytest.mark.parametrize("sample_format, scale", [("f32", 1), ("s16", 1 << 15), ("s24", 1 << 31)])
def test_render_writes_every_pair(tmp_path, sample_format, scale):
    (tmp_path / "setups").mkdir()
    (tmp_path / "setups/far.toml").write_text("format = 2\npart.1.mixer = {output = 5, pan = -1}")

    def render(name):
        return subprocess.run([DESCANTD, "render", "-", "-o", name, "--outputs", "5", "--setup",
                               "far", "--state-dir", ".", "--format", sample_format], cwd=tmp_path,
                              input="0 /note/play 69 127 0.2", capture_output=True, text=True,
                              timeout=60)

    assert render("all.wav").returncode == 0
    peaks = abs(wavfile.read(tmp_path / "all.wav")[1] / scale).max(axis=0)
    assert peaks == pytest.approx([0] * 8 + [FULL, 0], abs=2e-3)
    if sample_format != "f32":
        assert "FLAC holds 4 pairs" in render("all.flac").stderr
