"""Real Tidal, started by the boot file in clients/tidal."""
import os
import subprocess

import numpy as np
import pytest

from harness import ROOT, free_port
from recorder import hertz, onsets, pitch

CLIENT = ROOT / "clients/tidal"


def run_tidal(port, code):
    # Ports of its own, so that it neither joins nor disturbs a Tidal that is already running.
    boot = (CLIENT / "BootTidal.hs").read_text()
    assert boot.count("defaultConfig {") == 1
    boot = boot.replace("defaultConfig {",
                        f"defaultConfig {{ cCtrlPort = {free_port()}, cTempoPort = {free_port()},")
    result = subprocess.run(
        ["ghci", "-v0", "-ignore-dot-ghci"], capture_output=True, text=True, timeout=120,
        input=f"{boot}\nlet rest seconds = Control.Concurrent.threadDelay (round (seconds * 1e6))\n"
              f"rest 0.5\n{code}\nrest 0.5\n",
        env=os.environ | {"DESCANT_HOST": "127.0.0.1", "DESCANT_PORT": str(port)})
    assert "error" not in result.stderr.lower(), result.stderr
    return result.stdout + result.stderr


def test_drums_and_bass_are_evenly_spaced(daemon, recorder, relay):
    def take():
        printed = run_tidal(relay.port, """
            d1 $ s "[bd sn]*2" # pan 0 # sustain 0.1 # release 0.02
            d2 $ note "9*4" # s "bass" # octave 3 # pan 1 # sustain 0.2 # release 0.02
            rest 5
            hush""".replace("            ", ""))
        assert "Connected to SuperDirt" in printed
        return recorder.take()

    audio = daemon.undisturbed(recorder, take, relay)
    beat = recorder.rate / 0.5625 / 4  # at Tidal's default cycles a second
    for side in (0, 1):
        starts = onsets(audio[:, side], gap=2000)
        print("spacing errors in frames:", np.diff(starts) - beat)
        assert len(starts) >= 8
        assert np.diff(starts) == pytest.approx(beat, abs=8)
    assert pitch(audio[starts[1]:starts[1] + 9600, 1]) == pytest.approx(hertz(45), rel=0.01)


def test_the_example_patterns_play_and_end(daemon, recorder):
    *paragraphs, ending = (CLIENT / "examples.tidal").read_text().split("\n\n")
    patterns = "".join(f":{{\n{text}\n:}}\n" for text in paragraphs)
    run_tidal(daemon.port, f"{patterns}rest 2\n{ending}")
    assert 0.05 < np.abs(recorder.take()).max() <= 1
    assert "/dirt/play" not in daemon.log()
    daemon.wait_for(voices=0)
