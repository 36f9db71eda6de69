"""Real Tidal, started by the boot file in clients/tidal."""
import numpy as np
import pytest
from scipy.signal import find_peaks

from live_coding import TIDAL_CLIENT, run_tidal
from recorder import Recorder, hertz, onsets
from sound import LEFT, RIGHT, Sound


def lowest_partial(audio, rate=48000, size=1 << 17):
    """In hertz, of those within 12 dB of the strongest."""
    spectrum = np.abs(np.fft.rfft(audio * np.hanning(len(audio)), size))
    return find_peaks(spectrum, height=spectrum.max() / 4)[0][0] * rate / size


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
    bass = audio[starts[1]:starts[1] + 9600, 1]
    assert lowest_partial(bass) == pytest.approx(hertz(45), rel=0.01)


def test_the_handshake_gives_each_control_bus_its_own_number(start_daemon, samples):
    """Two held sounds cross sides against each other, which one shared bus could not make them."""
    daemon = start_daemon("--samples", samples)
    with Recorder(daemon.name) as recorder:
        printed = run_tidal(daemon.port, """
            d1 $ s "drone" # legato 1 # panbus 1 (segment 4 "0 1 0 1")
            d2 $ s "drone" # legato 1 # speed 1.5 # panbus 2 (segment 4 "1 0 1 0")
            rest 6
            hush""".replace("            ", ""))
        sound = Sound(recorder.take())
    assert "Connected to SuperDirt" in printed

    def sides(moment):
        return tuple(tuple(round(moment.side(side).partial(each)) for side in (LEFT, RIGHT))
                     for each in (440, 660))

    heard = {sides(sound[time:time + 0.1])
             for time in np.arange(0, len(sound.audio) / recorder.rate - 0.1, 0.1)}
    assert {((1, 0), (0, 1)), ((0, 1), (1, 0))} <= heard


def test_the_example_patterns_play_and_end(daemon, recorder):
    *paragraphs, ending = (TIDAL_CLIENT / "examples.tidal").read_text().split("\n\n")
    patterns = "".join(f":{{\n{text}\n:}}\n" for text in paragraphs)
    run_tidal(daemon.port, f"{patterns}rest 2\n{ending}")
    assert 0.05 < np.abs(recorder.take()).max() <= 1
    assert "/dirt/play" not in daemon.log()
    daemon.wait_for(voices=0)
