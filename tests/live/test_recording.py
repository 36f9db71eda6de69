"""/record/start and /record/stop."""
import resource
import signal

import pytest
from scipy.io import wavfile

from harness import wait_until
from recorder import pitch

pytestmark = pytest.mark.filterwarnings("ignore::scipy.io.wavfile.WavFileWarning")


def record_a_note(daemon, *name):
    """Returns the file, once it holds a quarter of a second."""
    daemon.osc.send("/note/on", 69)
    daemon.osc.send("/record/start", *name)
    path = daemon.state_dir / "recordings" / daemon.osc.receive("/record/started")[0]
    wait_until(lambda: path.stat().st_size > 96000)
    return path


def assert_holds_the_note(path, rate=48000):
    file_rate, audio = wavfile.read(path)
    assert file_rate == rate
    assert pitch(audio, rate) == pytest.approx(440, abs=2)
    return audio


def test_a_recording_is_exactly_what_jack_got(daemon, recorder):
    path = record_a_note(daemon, "Probe für 2.WAV")
    daemon.osc.send("/record/stop")
    name, seconds = daemon.osc.receive("/record/stopped")
    audio = assert_holds_the_note(path)
    assert name == path.name == "Probe für 2.wav"
    assert seconds == pytest.approx(len(audio) / 48000)
    assert audio.tobytes() in recorder.take(0.05).tobytes()


def test_the_status_tells_of_a_recording(daemon):
    record_a_note(daemon, "take")
    assert daemon.wait_for(recording="take.wav")["recorded"] > 0.24
    daemon.osc.send("/record/stop")
    daemon.wait_for(recording="", recorded=0)


def test_buttons_start_and_stop_it(daemon):
    path = record_a_note(daemon, 1.0)
    for address, value in [("start", 0.0), ("stop", 1.0), ("stop", 0.0)]:
        daemon.osc.send(f"/record/{address}", value)
    assert daemon.osc.errors() == []
    assert path.match("????-??-??_??-??-??.wav")


def test_nothing_is_overwritten(daemon):
    folder = daemon.state_dir / "recordings"
    folder.mkdir(parents=True)
    (folder / "take.wav").write_text("precious")
    (folder / "take-2.wav").symlink_to(folder / "absent")
    assert record_a_note(daemon, "take").name == "take-3.wav"
    assert (folder / "take.wav").read_text() == "precious"
    assert not (folder / "absent").exists()


def test_bad_requests_are_refused(daemon):
    for name in ["../out", ".hidden", "a\nb", "", "x" * 300]:
        daemon.osc.send("/record/start", name)
    daemon.osc.send("/record/stop")
    assert len(daemon.osc.errors()) == 6
    record_a_note(daemon, "one")
    daemon.osc.send("/record/start", "two")
    assert "already recording one.wav" in daemon.osc.errors()[0][1]
    assert [path.name for path in daemon.state_dir.parent.rglob("*.wav")] == ["one.wav"]


@pytest.mark.parametrize("how", [signal.SIGTERM, signal.SIGKILL], ids=lambda how: how.name)
def test_a_recording_is_readable_however_the_daemon_ends(daemon, how):
    path = record_a_note(daemon)
    daemon.stop(how)
    assert_holds_the_note(path)


def test_a_failed_write_is_reported_and_the_sound_goes_on(daemon, recorder):
    resource.prlimit(daemon.process.pid, resource.RLIMIT_FSIZE, (150_001, 150_001))
    path = record_a_note(daemon, "long")
    assert "long.wav: File too large" in daemon.osc.receive("/error")[1]
    assert len(assert_holds_the_note(path)) > 18000
    recorder.begin()
    assert pitch(recorder.take(0.2)) == pytest.approx(440, abs=2)


def test_a_new_rate_gets_a_new_file(daemon, jack_server):
    first = record_a_note(daemon, "set")
    jack_server.start(rate=44100)
    assert daemon.osc.receive("/record/started") == ["set-2.wav"]
    second = first.with_name("set-2.wav")
    daemon.osc.send("/note/on", 69)
    wait_until(lambda: second.stat().st_size > 200_000)
    daemon.stop()
    assert_holds_the_note(first)
    assert_holds_the_note(second, 44100)
