"""The daemon's own JACK callback, on a real server, with trap/callback_trap.cpp preloaded.

An allocation, lock or system call in the callback ends the daemon, which fails the test.
"""
import signal
import time

import pytest

from harness import DESCANTD
from recorder import pitch

# These reach the overload guard, the MIDI input and the audio tap. They run again, under the traps.
from test_jack import (  # noqa: F401
    test_an_overload_sheds_voices_and_says_so, test_follows_the_period,
    test_midi_that_jack_had_no_room_for_hangs_no_note)
from test_recording import test_a_recording_is_exactly_what_jack_got  # noqa: F401
from test_timing import test_notes_end_when_a_jack_midi_sender_leaves  # noqa: F401
from test_traffic import test_dense_traffic_leaves_no_note_hanging  # noqa: F401
from test_transports import test_the_monitor_streams_the_output_until_stopped  # noqa: F401

TRAPS = DESCANTD.with_name("libcallback_trap.so")

pytestmark = pytest.mark.filterwarnings("ignore::scipy.io.wavfile.WavFileWarning")


@pytest.fixture
def start_daemon(start_daemon):
    assert TRAPS.exists(), "it is built with the tests"  # the loader would only warn

    def start(*flags, offence="", **options):
        return start_daemon(*flags, **options,
                            env={"LD_PRELOAD": str(TRAPS), "DESCANT_TEST_OFFENCE": offence})

    return start


def test_lost_time_freewheeling_and_a_new_engine(daemon, jack_server, recorder):
    daemon.osc.send("/note/on", 69)
    jack_server.process.send_signal(signal.SIGSTOP)
    time.sleep(0.3)
    jack_server.process.send_signal(signal.SIGCONT)
    recorder.wait(0.3)
    recorder.client.set_freewheel(True)
    recorder.wait(1)
    recorder.client.set_freewheel(False)
    daemon.rejoin()
    daemon.osc.send("/note/on", 81)
    daemon.osc.sync()
    recorder.wait(0.2)
    recorder.begin()
    assert pitch(recorder.take(0.2)) == pytest.approx(880, abs=2)


@pytest.mark.parametrize("offence, trapped", [
    ("calloc", "calloc"), ("new", "malloc"), ("posix_memalign", "posix_memalign"),
    ("std_mutex", "pthread_mutex_lock"), ("static_variable", "__cxa_guard_acquire"),
    ("sleep", None), ("log", None), ("processor_time", None)])
def test_an_offence_in_the_callback_is_caught(start_daemon, jack_server, offence, trapped):
    """tests/audio/realtime tries every trap. These show that each kind is set in the daemon."""
    daemon = start_daemon(offence=offence, audio=None)
    status = daemon.process.wait(30)
    daemon.stop(signal.SIGKILL)
    if trapped:
        assert status in (-signal.SIGILL, -signal.SIGTRAP)
        assert f"the audio thread called {trapped}\n" in daemon.log()
    else:
        assert status == -signal.SIGSYS
