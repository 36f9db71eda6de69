"""Life with a JACK server that comes, goes and changes."""
import collections
import contextlib
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import jack
import pytest

from harness import wait_until
from recorder import Recorder, pitch


def heard_pitch(daemon):
    with Recorder(daemon.name) as recorder:
        daemon.osc.send("/note/on", 69)
        daemon.osc.sync()
        audio = recorder.take(0.3)
    daemon.osc.send("/note/off", 69)
    return pitch(audio, recorder.rate)


def await_connections(server, port, others):
    """JACK shows a connection only from the cycle after it was made."""
    wait_until(lambda: server.connections(port) == others, what=f"{port} to go to {others}")


def test_outputs_go_to_playback_unless_told_not_to(start_daemon, jack_server):
    start_daemon()
    start_daemon("--no-connect", name="aloof")
    await_connections(jack_server, "descant:out_1", ["system:playback_1"])
    await_connections(jack_server, "descant:out_2", ["system:playback_2"])
    assert "aloof:midi_in" in jack_server.tool("jack_lsp")
    assert jack_server.connections("aloof:out_1") == []


def test_the_status_counts_connected_outputs(start_daemon, jack_server):
    daemon = start_daemon("--no-connect")
    assert daemon.osc.status()["connected"] == 0
    jack_server.tool("jack_connect", "descant:out_2", "system:playback_1")
    jack_server.tool("jack_connect", "descant:out_2", "system:playback_2")
    daemon.wait_for(connected=1)
    jack_server.tool("jack_connect", "descant:out_1", "system:playback_1")
    daemon.wait_for(connected=2)
    jack_server.tool("jack_disconnect", "descant:out_1", "system:playback_1")
    daemon.wait_for(connected=1)


def test_waits_for_a_server_and_piles_up_no_notes(start_daemon, jack_server):
    jack_server.stop()
    daemon = start_daemon(audio="waiting")
    daemon.osc.send("/op/d/ratio", 2)
    daemon.osc.send("/note/on", 50)
    daemon.osc.send_at(time.time() + 0.5, "/note/on", 51)
    assert daemon.osc.get("/op/d/ratio") == 2
    wait_until(lambda: "waiting for JACK" in daemon.log())

    jack_server.start()
    daemon.wait_for(audio="running")
    assert heard_pitch(daemon) == pytest.approx(880, abs=1)
    daemon.wait_for(voices=0)
    assert daemon.log().count("waiting for JACK: no server is running") == 1


@pytest.mark.parametrize("how", [signal.SIGTERM, signal.SIGKILL], ids=lambda how: how.name)
def test_rejoins_at_a_new_rate_with_its_sound_and_connections(daemon, jack_server, how):
    daemon.osc.send("/op/d/ratio", 4)
    daemon.osc.send("/midi", 0xB0, 101, 0, 100, 2, 6, 64 - 12)  # tuned an octave down
    daemon.osc.send("/note/on", 50)
    jack_server.tool("jack_connect", "descant:out_1", "system:playback_2")
    jack_server.tool("jack_disconnect", "descant:out_1", "system:playback_1")
    with Recorder(source=None) as clock:  # a new client also makes the daemon look again
        clock.wait(2.5)  # a lost connection is taken as meant after 1.5 s
    jack_server.stop(how)
    daemon.wait_for(audio="waiting", voices=0)

    jack_server.start(rate=44100, period=512)
    daemon.wait_for(audio="running", rate=44100, period=512, voices=0)
    await_connections(jack_server, "descant:out_1", ["system:playback_2"])
    assert heard_pitch(daemon) == pytest.approx(880, abs=1)


def test_reconnects_to_a_program_that_returns_after_the_server(daemon, jack_server):
    # In a process of its own, as libjack can take down a client whose server is killed.
    code = "import recorder; r = recorder.Recorder(); r.wait(1); print(flush=True); input()"
    with subprocess.Popen([sys.executable, "-c", code], cwd=Path(__file__).parent,
                          stdin=subprocess.PIPE, stdout=subprocess.PIPE) as program:
        assert program.stdout.readline()
        jack_server.stop(signal.SIGKILL)
        program.kill()
    daemon.wait_for(audio="waiting")
    jack_server.start()
    daemon.wait_for(audio="running")
    with Recorder(source=None):
        wait_until(lambda: "recorder:in_1" in jack_server.connections("descant:out_1"))


def test_follows_the_period(daemon, jack_server):
    jack_server.period = 256
    jack_server.tool("jack_bufsize", "256")
    daemon.wait_for(period=256)
    assert heard_pitch(daemon) == pytest.approx(440, abs=1)


def test_a_frozen_server_is_not_called_running(daemon, jack_server):
    jack_server.process.send_signal(signal.SIGSTOP)
    try:
        daemon.wait_for(audio="waiting")
        daemon.osc.sync()
    finally:
        jack_server.process.send_signal(signal.SIGCONT)
    daemon.wait_for(audio="running")
    assert heard_pitch(daemon) == pytest.approx(440, abs=1)


def test_an_overload_sheds_voices_and_says_so(start_daemon, jack_server):
    jack_server.start(rate=192000)
    daemon = start_daemon("--voices", "2048", "--simd", "scalar")
    daemon.osc.send("/voice/oversample", 4)
    daemon.osc.send("/op/{a,b,c}/index", 1)
    for chord in range(32):
        for note in range(64):
            daemon.osc.send("/note/on", 30 + note + chord / 32)
        daemon.osc.sync()
        if daemon.osc.status()["shed"]:
            break
    wait_until(lambda: daemon.osc.status()["shed"] > 0)
    wait_until(lambda: daemon.osc.status()["load"] < 1 or daemon.osc.status()["voices"] == 8)
    assert daemon.osc.status()["voices"] > 0
    wait_until(lambda: "overload" in daemon.log())
    assert (daemon.osc.status()["threads"] > 1) == (len(os.sched_getaffinity(0)) > 1)
    daemon.osc.send("/panic")
    daemon.wait_for(threads=1)


def test_render_threads_have_jacks_priority_and_sleep_until_they_have_work(start_daemon, recorder):
    def render_tasks():
        return [task for task in Path(f"/proc/{daemon.process.pid}/task").iterdir()
                if (task / "comm").read_text() == "descant-render\n"]

    def turns_on_a_core():
        return [(task / "schedstat").read_text().split()[2] for task in render_tasks()]

    def has_slept():
        before = turns_on_a_core()
        recorder.wait(0.3)
        return turns_on_a_core() == before

    daemon = start_daemon("--threads", "3", name="band")
    wait_until(lambda: len(render_tasks()) == 2)
    priorities = [os.sched_getparam(int(task.name)).sched_priority
                  for task in Path(f"/proc/{daemon.process.pid}/task").iterdir()]
    assert priorities.count(max(priorities)) >= 3
    wait_until(has_slept)
    for note in range(16):
        daemon.osc.send(f"/part/{note + 1}/note/on", 50 + note)
    daemon.wait_for(voices=16, threads=3)
    assert not has_slept()
    daemon.osc.send("/panic")
    wait_until(has_slept)


def test_midi_that_jack_had_no_room_for_hangs_no_note(daemon, jack_server):
    cycles = collections.deque()
    with contextlib.closing(jack.Client("player", servername=jack_server.name,
                                        no_start_server=True)) as player:
        port = player.midi_outports.register("out")

        @player.set_process_callback
        def process(_):
            port.clear_buffer()
            for event in cycles.popleft() if cycles else []:
                with contextlib.suppress(jack.JackError):
                    port.write_midi_event(0, event)

        player.activate()
        player.connect(port, "descant:midi_in")
        await_connections(jack_server, "descant:midi_in", ["player:out"])
        cycles.append([(0x90, 60, 100)])
        daemon.wait_for(voices=1)
        cycles.append([(0xA1, 60, 0)] * 3000 + [(0x80, 60, 0)])
        daemon.wait_for(voices=0)


def test_connects_to_a_card_whose_client_is_slow_to_start(start_daemon, jack_server):
    jack_server.start(period=512, outputs=0)
    with contextlib.closing(jack.Client("card", servername=jack_server.name,
                                        no_start_server=True)) as card:
        card.inports.register("playback", is_physical=True)
        start_daemon()
        card.activate()
        await_connections(jack_server, "descant:out_1", ["card:playback"])
