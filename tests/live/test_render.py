"""`descantd render` and `descantd wave`, as a user runs them. They need no JACK."""
import os
import pty
import struct
import subprocess
from pathlib import Path

import numpy as np
import pytest
from scipy.io import wavfile

from harness import DESCANTD

SONGS = sorted(Path("/usr/share/games/openttd/baseset/openmsx").glob("*.mid"))
RATE = 48000


@pytest.fixture
def descantd(tmp_path):
    def run(command, *arguments, **options):
        options.setdefault("stderr", subprocess.PIPE)
        return subprocess.run([DESCANTD, command, *arguments, "--state-dir", "state"], cwd=tmp_path,
                              stdout=subprocess.PIPE, timeout=300, **options)

    return run


@pytest.fixture
def left_of(descantd):
    def render(*arguments):
        done = descantd("render", *arguments, "-o", "-")
        assert (done.returncode, done.stderr) == (0, b"")
        return np.frombuffer(done.stdout, "<f4")[::2]

    return render


def pitch(samples):
    size = 1 << 19
    return np.argmax(abs(np.fft.rfft(samples * np.hanning(len(samples)), size))) * RATE / size


def write_preset(folder, name, body):
    (folder / "state/presets").mkdir(parents=True, exist_ok=True)
    (folder / f"state/presets/{name}.toml").write_text(f"format = 1\n{body}\n")


def midi_file(events):
    """One track of `events` at time 0, which ends half a second later."""
    track = b"".join(b"\0" + bytes(event) for event in events) + b"\x60\xff\x2f\0"
    return b"MThd" + struct.pack(">IHHH4sI", 6, 0, 1, 96, b"MTrk", len(track)) + track


def test_a_dash_is_standard_input(descantd):
    done = descantd("render", "-", "-o", "-", input=b"0 /note/play 69 100 0.5\n")
    assert pitch(np.frombuffer(done.stdout, "<f4")[::2]) == pytest.approx(440, abs=0.2)


def test_inputs_merge_by_time_and_ties_go_in_the_order_given(left_of, tmp_path):
    (tmp_path / "a").write_text("0.01 /note/play 69 100 0.5\n0 /op/d/ratio 2\n")
    (tmp_path / "b").write_text("0 /op/d/ratio 3\n")
    assert pitch(left_of("a", "b")) == pytest.approx(1320, abs=0.2)
    assert pitch(left_of("b", "a")) == pytest.approx(880, abs=0.2)


def test_a_wav_has_the_samples_of_the_raw_stream(descantd, left_of, tmp_path):
    (tmp_path / "s").write_text("0 /noise/level 1\n0 /note/on 60\n")
    assert descantd("render", "s", "-o", "s.wav", "--duration", "0.25").returncode == 0
    rate, samples = wavfile.read(tmp_path / "s.wav")
    assert (rate, samples.shape) == (RATE, (RATE // 4, 2))
    assert np.array_equal(samples[:, 0], left_of("s", "--duration", "0.25", "--period", "77"))


@pytest.mark.parametrize("events, flags, ratio", [
    ([(0x90, 69, 100)], [], 2),
    ([(0xC0, 5), (0x90, 69, 100)], [], 3),
    ([(0x99, 69, 100)], [], 4),
    ([(0xC0, 5), (0x90, 69, 100)], ["--ignore-programs"], 1),
    ([(0x93, 69, 100)], ["--preset", "x4"], 4),
    ([(0xC0, 5), (0x90, 69, 100)], ["--preset", "x4", "--ignore-programs"], 4),
])
def test_a_midi_file_plays_the_bank_unless_told_otherwise(left_of, tmp_path, events, flags, ratio):
    for number in (2, 3, 4):
        write_preset(tmp_path, f"x{number}", f"op.d.ratio = {number}")
    (tmp_path / "state/bank.toml").write_text(
        'format = 1\nprograms.0 = "x2"\nprograms.5 = "x3"\ndrums.0 = "x4"\n')
    (tmp_path / "song.mid").write_bytes(midi_file(events))
    assert pitch(left_of("song.mid", *flags)) == pytest.approx(440 * ratio, abs=0.2)


@pytest.mark.parametrize("line, flags, message", [
    ("1 /gian 1", [], "score:2: /gian: unknown address; did you mean /gain?"),
    ("1 /gain loud", [], "score:2: /gain: "),
    ("9 /gain loud", ["--duration", "0.1"], "score:2: /gain: "),
    ("soon /gain 1", [], "score:2: "),
    ("1 /preset/load broken", [], "score:2: /preset/load: state/presets/broken.toml:2: "),
    ("1 /preset/save ../out", [], "score:2: /preset/save: the name '../out' has a slash"),
    ("1e6 /gain 1", [], "score:2: the score runs for 24 hours or more"),
    ("", ["--preset", "absent"], "unknown preset 'absent'"),
    ("", ["absent.mid"], "absent.mid: No such file"),
])
def test_a_bad_input_is_one_line_and_spares_the_output(descantd, tmp_path, line, flags, message):
    write_preset(tmp_path, "broken", "gain =")
    (tmp_path / "score").write_text(f"0 /note/on 60\n{line}\n")
    (tmp_path / "out.wav").write_text("precious")
    before = set(tmp_path.iterdir())
    done = descantd("render", "score", *flags, "-o", "out.wav", text=True)
    assert done.returncode == 2
    assert message in done.stderr and done.stderr.count("\n") == 1
    assert (tmp_path / "out.wav").read_text() == "precious"
    assert set(tmp_path.iterdir()) == before


def test_an_input_is_never_the_output(descantd, tmp_path):
    (tmp_path / "score.wav").write_text("0 /note/on 60\n")
    assert descantd("render", "score.wav", "-o", "./score.wav").returncode == 2
    assert (tmp_path / "score.wav").read_text() == "0 /note/on 60\n"


def test_warnings_come_once_and_stay_out_of_the_sound(descantd, tmp_path):
    write_preset(tmp_path, "odd", "gian = 1")
    (tmp_path / "s").write_text("0 /preset/load odd\n0 /part/2/preset/load odd\n")
    done = descantd("render", "s", "-o", "-", "--duration", "0.01")
    assert done.stderr.count(b"odd.toml:2: unknown key 'gian'") == 1
    assert done.stdout == bytes(480 * 8)


def test_a_terminal_shows_progress(descantd, tmp_path):
    (tmp_path / "s").write_text("0 /note/play 60 100 2\n")
    terminal, program_side = pty.openpty()
    with os.fdopen(terminal, "rb", 0) as screen, os.fdopen(program_side, "wb") as stderr:
        assert descantd("render", "s", "-o", "s.flac", stderr=stderr).returncode == 0
        assert b"rendering" in screen.read(4096)


@pytest.mark.parametrize("file", ["mine.wav", "mine.wavetable"])
def test_an_exported_wave_plays_like_the_original(descantd, left_of, tmp_path, file):
    (tmp_path / "state/waves").mkdir(parents=True)
    assert descantd("wave", "square_8", "-o", f"state/waves/{file}").returncode == 0
    sounds = []
    for wave in ("square_8", "mine"):
        (tmp_path / "s").write_text(f"0 /op/d/wave {wave}\n0 /note/on 57\n")
        sounds.append(left_of("s", "--duration", "0.1"))
    assert abs(sounds[0]).max() > 0.1
    assert abs(sounds[0] - sounds[1]).max() < 1e-4
    assert b"did you mean 'mine'" in descantd("wave", "mina", "-o", "x.wav").stderr


@pytest.mark.skipif(not SONGS, reason="the package openttd-openmsx is not installed")
@pytest.mark.parametrize("song", SONGS, ids=lambda path: path.stem)
def test_a_real_song_renders(left_of, song):
    """Its first seconds are played, and all the rest is checked."""
    sound = left_of(song, "--duration", "12", "--rate", "22050")
    assert len(sound) == 12 * 22050
    assert 0.003 < abs(sound).max() <= 1
