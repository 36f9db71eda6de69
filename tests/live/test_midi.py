"""Songs, clock and knobs through real JACK MIDI ports and descantctl."""
import contextlib
import signal
import struct
import subprocess

import jack
import numpy as np
import pytest

from harness import DESCANTCTL, DESCANTD, JACK_NAME, end_process, wait_until
from recorder import hertz, onsets, pitch

GS_RESET = bytes.fromhex("f04110421240007f0041f7")


@contextlib.contextmanager
def midi_listener(daemon):
    """Yields a list that grows by (frame, bytes)."""
    heard, frames = [], [0]
    with contextlib.closing(jack.Client("gear", servername=JACK_NAME,
                                        no_start_server=True)) as client:
        port = client.midi_inports.register("in")

        @client.set_process_callback
        def process(count):
            heard.extend((frames[0] + at, bytes(data)) for at, data in port.incoming_midi_events())
            frames[0] += count

        client.activate()
        client.connect(f"{daemon.name}:midi_out", port)
        connected = frames[0]
        wait_until(lambda: frames[0] > connected + 4096)
        yield heard


def write_song(path, events):
    """Takes (hundredths of a second to wait, below 128; the bytes in hexadecimal)."""
    track = b"".join(bytes([wait]) + bytes.fromhex(data) for wait, data in events) + b"\0\xff\x2f\0"
    path.write_bytes(b"MThd" + struct.pack(">IHHH", 6, 0, 1, 50)
                     + b"MTrk" + struct.pack(">I", len(track)) + track)
    return path


def play_command(daemon, *words):
    return [DESCANTCTL, "--port", str(daemon.port), "--timeout", "20", "play", *words]


def test_clock_leaves_on_the_frame(daemon, recorder):
    def take():
        with midi_listener(daemon) as heard:
            daemon.osc.send("/midi_out/clock", 1)
            daemon.osc.send("/transport/start")
            wait_until(lambda: len(heard) > 50)
            daemon.osc.send("/midi_out/clock", 0)
            wait_until(lambda: heard[-1][1] == b"\xfc")
            return heard

    heard = daemon.undisturbed(recorder, take)
    start = [data for _, data in heard].index(b"\xfa")
    assert {data for _, data in heard[start + 1:-1]} == {b"\xf8"}
    assert heard[start][0] == heard[start + 1][0]
    assert set(np.diff([frame for frame, _ in heard[start + 1:-1]])) == {1000}


def test_a_surface_is_told_when_it_is_connected_and_when_a_value_changes(daemon):
    daemon.osc.send("/part/2/midi/map", "pan", 10)
    daemon.osc.send("/midi_out/controllers", 1)
    daemon.osc.sync()
    with midi_listener(daemon) as heard:
        wait_until(lambda: heard)
        daemon.osc.send("/part/2/pan", 1)
        wait_until(lambda: heard[-1][1] == b"\xb1\x0a\x7f")
    assert heard[0][1] == b"\xb1\x0a\x40"


def test_a_note_behind_jacks_sysex_obeys_it_and_so_does_the_next_engine(daemon, recorder):
    daemon.osc.send("/midi/programs", 0)
    daemon.osc.send("/mpe/upper", 3)
    daemon.osc.sync()
    recorder.connect_midi()
    recorder.play_midi([(0, bytes.fromhex("f043104c0800084cf7")), (0, [0x90, 57, 100])])
    daemon.wait_for(voices=1)
    assert pitch(recorder.take(0.3)[-9600:]) == pytest.approx(440, abs=1)
    daemon.osc.send("/midi/inputs")
    assert daemon.osc.receive("/midi/inputs")[-2:] == ["JACK MIDI", 2]

    daemon.rejoin()
    daemon.osc.send("/midi", 0x90, 57, 100)
    daemon.wait_for(voices=1)
    wait_until(lambda: pitch(recorder.take(0.2)[-9600:]) == pytest.approx(440, abs=1))
    assert daemon.osc.get("/mpe/upper") == 3


def test_play_sounds_as_render_whatever_was_before(daemon, recorder, tmp_path):
    song = write_song(tmp_path / "song.mid", [
        (0, "f00a" + GS_RESET[1:].hex()), (0, "c108"), (0, "b10a20"), (0, "b15b00"),
        (10, "914564"), (40, "814500")])
    rendered = np.frombuffer(subprocess.check_output(
        [DESCANTD, "render", song, "-o", "-", "--state-dir", tmp_path]), "<f4").reshape(-1, 2)

    def take():
        daemon.osc.send("/mpe/lower", 5)
        daemon.osc.send("/midi", 0xB0, 7, 20, 0xB1, 101, 0, 100, 2, 6, 70, 0xF0, 0x43, 0x10, 0x4C,
                        0, 0, 4, 30, 0xF7)
        daemon.osc.sync()
        subprocess.run(play_command(daemon, song), check=True, timeout=60)
        return recorder.take()

    played = daemon.undisturbed(recorder, take)
    played, rendered = (audio[onsets(audio)[0]:][:19200] for audio in (played, rendered))
    assert pitch(played) == pytest.approx(hertz(69), abs=1)
    assert played.std(axis=0) == pytest.approx(rendered.std(axis=0), rel=0.03)
    assert daemon.osc.get("/mpe/lower") == 5
    assert [daemon.osc.get(f"/part/{n}/preset/name") for n in (1, 2)] == ["init", "celesta"]


def test_a_song_that_is_killed_leaves_its_parts_playable(daemon, recorder, tmp_path):
    song = write_song(tmp_path / "song.mid", [(0, "c00b"), (0, "b00701"), (0, "b05d7f"),
                                              (0, "904564"), *[(127, "b00b01")] * 60])
    player = subprocess.Popen(play_command(daemon, "--ignore-programs", song))
    try:
        daemon.wait_for(voices=1)
    finally:
        end_process(player, signal.SIGKILL)
    wait_until(lambda: daemon.osc.get("/mixer/send/2") == 0)
    daemon.wait_for(voices=0)
    assert daemon.osc.get("/preset/name") == "init"
    daemon.osc.send("/midi", 0x90, 69, 127)
    wait_until(lambda: np.abs(recorder.take(0.1)[-4800:]).max() > 0.1)
