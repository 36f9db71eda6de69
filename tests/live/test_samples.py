"""Samples on a running daemon, and files of every format through `render`."""
import re
import subprocess
import time
from pathlib import Path

import numpy as np
import pytest
from scipy.io import wavfile

import osc
from harness import DESCANTD, wait_until
from recorder import Recorder, pitch


def write_sine(path, hertz, seconds=2.0, rate=48000):
    path.parent.mkdir(parents=True, exist_ok=True)
    wave = np.sin(2 * np.pi * hertz * np.arange(int(seconds * rate)) / rate)
    wavfile.write(path, rate, (16000 * wave).astype(np.int16))


def heard(daemon, recorder, play):
    """The pitch of what play() starts, to 10 Hz, or 0."""
    play()
    recorder.wait(0.3)
    recorder.begin()
    audio = recorder.take(0.25)
    daemon.osc.send("/panic")
    daemon.osc.sync()
    return round(pitch(audio), -1) if abs(audio).max() > 0.01 else 0


def render(folder, score, *flags):
    done = subprocess.run([DESCANTD, "render", "-", "-o", folder / "out.wav", "--state-dir",
                           folder / "state", *flags], input=score, text=True, capture_output=True)
    return done.returncode, done.stderr


def test_files_that_are_dropped_in_or_replaced_play_without_a_restart(start_daemon, tmp_path):
    folder = tmp_path / "mine"
    folder.mkdir()
    daemon = start_daemon("--samples", folder, config="find_samples = false")
    with Recorder() as recorder:
        def note(*keys):
            return heard(daemon, recorder, lambda: daemon.osc.send("/note/on", 60, 127, *keys))

        write_sine(folder / "tones/a.wav", 300)
        assert note("sample/name", "tones") == 300
        daemon.osc.send("/generator", "sample")
        daemon.osc.send("/sample/name", "tones")
        daemon.osc.send("/sample/index", 1)
        write_sine(folder / "tones/b.wav", 500)
        wait_until(lambda: note() == 500)
        write_sine(folder / "tones/b.wav", 700)
        wait_until(lambda: note() == 700)


def test_midi_plays_a_sample_preset_and_it_comes_back_after_a_restart(start_daemon):
    daemon = start_daemon(config="save_state = true")
    write_sine(daemon.state_dir / "samples/tone.wav", 400, rate=44100)
    (daemon.state_dir / "presets").mkdir()
    (daemon.state_dir / "presets/mine.toml").write_text(
        "format = 2\ngenerator = 'sample'\nsample.name = 'tone'\n")
    daemon.osc.send("/preset/load", "mine")
    daemon.osc.sync()
    for _ in range(2):
        with Recorder() as recorder:
            recorder.connect_midi()
            note = [(0, (0x90, 72, 127))]
            assert heard(daemon, recorder, lambda: recorder.play_midi(note)) == 800
        daemon.stop()
        daemon.start()


def test_subscribers_hear_of_a_damaged_file_once_and_of_new_sets(start_daemon):
    daemon = start_daemon(config="find_samples = false")
    with osc.Client(daemon.port) as watcher:
        watcher.send("/subscribe")
        assert watcher.receive("/sample/list") == []
        (daemon.state_dir / "samples/set").mkdir(parents=True)
        (daemon.state_dir / "samples/set/a.wav").write_text("RIFF")
        write_sine(daemon.state_dir / "samples/set/b.wav", 300)
        for _ in range(3):
            daemon.osc.send("/note/play", 60, 99, 0.1, "sample/name", "set")
        assert "set/a.wav: left out" in watcher.receive("/warning")[1]
        wait_until(lambda: watcher.receive("/sample/list") == ["set", 1])
    assert daemon.log().count("set/a.wav") == 1


def test_a_library_far_over_the_budget_plays_within_it(start_daemon):
    daemon = start_daemon("--sample-memory", "8")

    def resident_megabytes():
        status = Path(f"/proc/{daemon.process.pid}/status").read_text()
        return int(re.search(r"RssAnon:\s*(\d+)", status)[1]) / 1024

    for n in range(100):
        write_sine(daemon.state_dir / f"samples/many/{n:03}.wav", 300 + 10 * n, seconds=3)
    for n in range(100):
        if n == 20:
            before = resident_megabytes()
        daemon.osc.send("/note/play", 60, 99, 0.01, "sample/name", "many", "sample/index", n)
        time.sleep(0.06)
        assert daemon.osc.status()["sample_memory"] <= 8
    assert resident_megabytes() - before < 16
    with Recorder() as recorder:
        wait_until(lambda: 300 == heard(
            daemon, recorder, lambda: daemon.osc.send("/note/on", 60, 127, "sample/name", "many")))


def test_the_daemon_finds_the_usual_sets_and_says_which_yield(start_daemon, tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path))
    quark = tmp_path / "SuperCollider/downloaded-quarks/Dirt-Samples"
    write_sine(quark / "bd/a.wav", 300)
    daemon = start_daemon()
    daemon.osc.send("/sample/list")
    assert {"bd", "loop_amen"} <= set(daemon.osc.receive("/sample/list"))
    wait_until(lambda: f"start with --samples {quark}" in daemon.log())
    status, complaint = render(tmp_path, "0 /sample/name loop_amen")
    assert status == 2 and "unknown sample set" in complaint


@pytest.mark.parametrize("name, options", [
    ("a.wav", "-r 8000 -b 8"), ("a.wav", "-r 192000 -b 24 -c 6"), ("a.AIFF", "-b 24 -c 2"),
    ("a.aifc", "-b 16"), ("a.flac", "-r 96000 -b 24 -c 2"), ("a.ogg", "-r 44100 -c 2")])
def test_every_format_plays_at_its_pitch_and_level(tmp_path, name, options):
    (tmp_path / "sets").mkdir()
    subprocess.run(["sox", "-n", *options.split(), tmp_path / "sets" / name,
                    "synth", "1", "sine", "440", "vol", "0.5"], check=True)
    assert render(tmp_path, "0 /note/play 60 127 1 sample/name a",
                  "--samples", tmp_path / "sets") == (0, "")
    rate, audio = wavfile.read(tmp_path / "out.wav")
    audio = audio[rate // 4:rate // 2]
    assert pitch(audio, rate) == pytest.approx(440, abs=1)
    assert audio.std(axis=0) == pytest.approx([0.5 * 0.25 * 0.5] * 2, rel=0.03)


def test_a_folder_that_is_not_there_is_refused(tmp_path):
    status, complaint = render(tmp_path, "", "--samples", tmp_path / "typo")
    assert status == 2 and "typo: cannot read this folder" in complaint
