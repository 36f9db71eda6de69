import subprocess

import pytest

from harness import ROOT
from recorder import hertz, onsets, pitch


def test_the_python_example_plays_its_arpeggio(daemon, recorder, relay):
    def take():
        subprocess.run([ROOT / "clients/examples/arpeggio.py", "127.0.0.1", str(relay.port)],
                       check=True, timeout=60)
        return recorder.take(0.5)

    audio = daemon.undisturbed(recorder, take, relay)
    start = onsets(audio)[0]
    for step, note in enumerate([60, 64, 67, 71, 72, 71, 67, 64]):
        harmonic = pitch(audio[start + 12000 * step:][:6000]) / hertz(note)
        assert harmonic == pytest.approx(max(round(harmonic), 1), rel=0.01)
    assert daemon.osc.get("/macro/1") == 7 / 8
