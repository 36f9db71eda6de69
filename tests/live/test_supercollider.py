"""Real sclang, with the class in clients/supercollider."""
import os
import subprocess

import numpy as np
import pytest

from harness import ROOT, free_port
from recorder import hertz, onsets, pitch

CLIENT = ROOT / "clients/supercollider"


@pytest.fixture
def sclang(relay, tmp_path):
    """Runs code in a routine, and returns what it posted."""
    def run(code):
        script = tmp_path / "test.scd"
        script.write_text(f"""
            Descant.default = Descant(port: {relay.port});
            fork {{ 0.3.wait; protect {{ {code} }} {{ 0.4.wait; "finished".postln; 0.exit }} }}""")
        config = tmp_path / "sclang.yaml"
        config.write_text(f"includePaths: ['{CLIENT}']\n")
        environment = {key: value for key, value in os.environ.items() if "XDG_" not in key} | {
            "HOME": str(tmp_path), "QT_QPA_PLATFORM": "offscreen",
            "QTWEBENGINE_CHROMIUM_FLAGS": "--no-sandbox"}
        posted = subprocess.run(["sclang", "-u", str(free_port()), "-l", config, script],
                                env=environment, stdin=subprocess.DEVNULL, capture_output=True,
                                text=True, timeout=90).stdout
        assert "finished" in posted and "ERROR" not in posted, posted
        return posted

    return run


def test_timed_bundles_keep_their_pitch_and_spacing(daemon, recorder, relay, sclang):
    notes = [69, 72.5, 76, 81, 64, 88]
    gaps = [0.2003, 0.2507, 0.1911, 0.3002, 0.2]

    def take():
        sclang(f"""{notes}.do {{ |note, n|
            NetAddr("127.0.0.1", {relay.port}).sendBundle(0.2, ['/note/play', note, 100, 0.1]);
            {gaps + [0.2]}[n].wait }}""")
        return recorder.take()

    audio = daemon.undisturbed(recorder, take, relay)
    starts = onsets(audio, threshold=1e-5)
    errors = np.diff(starts) - np.array(gaps) * recorder.rate
    print("spacing errors in frames:", errors)
    assert abs(errors).max() <= 3
    assert [pitch(audio[start:start + 4800]) for start in starts] == pytest.approx(
        [hertz(note) for note in notes], rel=0.002)


def test_the_event_type_plays_chords_with_their_own_parameters(daemon, recorder, relay, sclang):
    def take():
        posted = sclang(r"""
            var answer;
            (type: \descant, part: 2, midinote: [69, 64], pan: [-1, 1], 'voice/pitch': [0, 12],
             sustain: 0.6).play;
            Descant.default.set('filter/1/type', "notch", 3);
            Descant.default.set(\gian, 1);
            0.8.wait;
            Descant.default.get('filter/1/type', { |value| answer = value }, 3);
            while { answer.isNil } { 0.02.wait };
            ("got " ++ answer).postln""")
        assert "got notch" in posted and "WARNING: Descant: /part/1/gian" in posted
        return recorder.take()

    audio = daemon.undisturbed(recorder, take, relay)
    sounding = np.flatnonzero(np.abs(audio[:, 0]) > 1e-3)
    assert (sounding[-1] - sounding[0]) / recorder.rate == pytest.approx(0.65, abs=0.05)
    chord = audio[sounding[0]:sounding[-1]]
    assert [pitch(chord[:, 0]), pitch(chord[:, 1])] == pytest.approx([440, hertz(76)], rel=0.002)


def loudest(audio, frames=9600):
    """The RMS level of the left channel's loudest 200 ms, in decibels."""
    energy = np.cumsum(audio[:, 0].astype(float) ** 2)
    return 10 * np.log10((energy[frames:] - energy[:-frames]).max() / frames)


def test_a_pbind_is_about_as_loud_as_with_the_default_synth(daemon, recorder, sclang, tmp_path):
    variants = ["[]", r"[\amp, 0.1]", r"[\db, -32]", r"[\amp, 0.3]", r"[\preset, \epiano]"]
    sclang(rf"""
        var events = Pseq([{", ".join(variants)}].collect {{ |keys|
            Pbind(\dur, Pseq([0.7]), \sustain, 0.3, *keys) }});
        Event.makeDefaultSynthDef;
        Score.write([[0.0, [\d_recv, SynthDescLib.global[\default].def.asBytes]]]
            ++ events.asScore(4).score, "{tmp_path}/default.osc");
        (events <> (type: \descant)).play;
        3.7.wait""")
    subprocess.run(["scsynth", "-N", tmp_path / "default.osc", "_", tmp_path / "default.raw",
                    str(recorder.rate), "RAW", "float", "-o", "2", "-i", "0", "-D", "0"],
                   check=True, timeout=60)

    def levels(audio):
        first, step = onsets(audio)[0], int(0.7 * recorder.rate)
        return [loudest(audio[first + n * step:][:step * 2 // 3]) for n in range(len(variants))]

    theirs = levels(np.fromfile(tmp_path / "default.raw", "<f4").reshape(-1, 2))
    ours = levels(recorder.take())
    print("scsynth:", theirs, "descantd:", ours)
    assert ours == pytest.approx(theirs, abs=3)


def test_the_example_piece_plays_to_its_end(daemon, recorder, sclang):
    posted = sclang(f"""var player = "{CLIENT}/example.scd".load;
        player.clock.tempo = 3 * player.clock.tempo;
        0.1.wait;
        while {{ player.isPlaying }} {{ 0.1.wait }}""")
    assert "WARNING: Descant" not in posted
    audio = recorder.take()
    piece = audio[onsets(audio)[0]:][:int(16 * 60 / 132 / 3 * recorder.rate)]
    assert all(0.01 < np.abs(bar).max() <= 1 for bar in np.array_split(piece, 4))
    daemon.wait_for(voices=0)


def test_a_score_that_sclang_writes_can_be_rendered(daemon, sclang, tmp_path):
    sclang(f"""Score([[0.5, ['/note/play', 69, 100, 0.2]], [1, [0]], [1, [\\c_set, 0, 0]]])
        .write("{tmp_path}/score.osc")""")
    raw = subprocess.check_output([daemon.command[0], "render", tmp_path / "score.osc", "-o", "-",
                                   "--state-dir", daemon.state_dir])
    audio = np.frombuffer(raw, "<f4").reshape(-1, 2)
    assert onsets(audio, threshold=1e-5) == pytest.approx([24000], abs=4)
    assert pitch(audio) == pytest.approx(440, rel=0.002)
