"""Real Pure Data plays the example patch."""
import subprocess

import pytest

from harness import ROOT, end_process, wait_until
from recorder import hertz, onsets, pitch


def test_pure_data_plays_the_example(daemon, recorder, tmp_path):
    patch = tmp_path / "arpeggio.pd"
    patch.write_text((ROOT / "clients/examples/arpeggio.pd").read_text()
                     .replace("127.0.0.1 7770", f"127.0.0.1 {daemon.port}"))
    player = subprocess.Popen(["puredata", "-nogui", "-noaudio", "-nomidi", "-noprefs", "-nrt",
                               "-send", "brightness 0.75", patch])
    try:
        start = wait_until(lambda: list(onsets(recorder.take(0.1))))[0]
        audio = recorder.take(2.5)[start:]
    finally:
        end_process(player)
    # The messages have no timetags, so each note is looked for and not expected on a frame.
    heard = [pitch(audio[at:at + 4800]) for at in range(0, len(audio) - 4800, 2400)]
    for note in (48, 55, 62, 69):
        assert pytest.approx(hertz(note), rel=0.01) in heard
    assert daemon.osc.get("/norm/macro/1") == 0.75
    assert daemon.osc.get("/env/1/sustain") < 1  # the pluck, not the sine that a part starts with
