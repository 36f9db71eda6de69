"""descantctl against a real daemon."""
import contextlib
import json
import os
import pty
import select
import signal
import socket
import subprocess
import termios
import tomllib

import numpy as np
import pytest

from harness import DESCANTCTL, DESCANTD, ROOT, end_process, free_port, wait_until
from recorder import hertz, onsets, pitch
from streams import query


def command(port, *words):
    return [DESCANTCTL, "--port", str(port), "--timeout", "20", *map(str, words)]


def run(port, *words, **options):
    return subprocess.run(command(port, *words), capture_output=True, text=True, timeout=60,
                          **options)


def output(daemon, *words, **options):
    result = run(daemon.port, *words, **options)
    assert (result.returncode, result.stderr) == (0, "")
    return result.stdout


@contextlib.contextmanager
def running(daemon, *words, **options):
    process = subprocess.Popen(command(daemon.port, *words), **options)
    try:
        yield process
    finally:
        end_process(process)


def read_until(descriptor, wanted):
    seen = b""
    while wanted.encode() not in seen:
        assert select.select([descriptor], [], [], 20)[0], seen
        more = os.read(descriptor, 4096)
        assert more, seen
        seen += more
    return seen.decode()


def test_send_get_and_status(daemon):
    assert output(daemon, "send", "/part/2/pan", "-.3") == ""
    assert output(daemon, "get", "part/2/pan") == "/part/2/pan -0.3\n"
    assert json.loads(output(daemon, "get", "/part/2/pan", "--json")) == {
        "address": "/part/2/pan", "arguments": [-0.3]}
    assert len(output(daemon, "get", "/part/*/env/*/seg/*/time").splitlines()) == 16 * 6 * 8
    assert output(daemon, "get", "/part/3/preset/name") == "/part/3/preset/name init\n"
    for address in ("/tuning/name", "/midi/map", "/dock/list"):
        output(daemon, "get", address)
    assert "audio running\n" in output(daemon, "status")
    assert json.loads(output(daemon, "--json", "status"))["rate"] == 48000

    output(daemon, "send", "/note/on", "a4")
    refused = run(daemon.port, "get", "/panic")
    assert refused.returncode == 2 and "/panic is a command; use send" in refused.stderr
    daemon.wait_for(voices=1)

    typo = run(daemon.port, "send", "/gian", 1)
    assert typo.returncode == 1 and "/gain" in typo.stderr


@pytest.mark.parametrize("words, code, cause", [
    (["status"], 3, "is descantd running?"),
    (["watch"], 3, "is descantd running?"),
    (["play", "/no/such.mid"], 2, "/no/such.mid: No such file"),
    (["send", "gain"], 2, "starts with /"),
    (["get", "/gian"], 2, "did you mean /gain?"),
    (["watch", "part/2/gian"], 2, "did you mean /part/2/gain?"),
    (["--port", "70000", "status"], 2, "--port"),
    (["--colour"], 2, "unknown option --colour"),
    ([], 2, "a command is missing"),
])
def test_failure_is_one_line_and_an_exit_code(words, code, cause):
    result = run(free_port(), *words)
    assert result.returncode == code and cause in result.stderr and result.stderr.count("\n") == 1


def test_silence_times_out():
    with socket.socket(type=socket.SOCK_DGRAM) as silent:
        silent.bind(("127.0.0.1", 0))
        result = run(silent.getsockname()[1], "--timeout", 0.05, "status")
    assert result.returncode == 3 and "timed out" in result.stderr


def test_watch_prints_the_state_then_changes_until_the_daemon_goes(daemon):
    with running(daemon, "watch", "/pan", stdout=subprocess.PIPE) as watcher:
        assert read_until(watcher.stdout.fileno(), "\n") == "/part/1/pan 0\n"
        daemon.osc.send("/gain", 0.5)
        daemon.osc.send("/pan", 0.5)
        assert read_until(watcher.stdout.fileno(), "\n") == "/part/1/pan 0.5\n"
        daemon.stop()
        assert watcher.wait(20) == 3


def test_play_keeps_time_and_releases_what_is_left_held(daemon, recorder):
    score = "0.3 /note/play 76 100 0.1\n0 /note/play 69 100 0.1\n0.6 /sustain 1\n0.6 /note/on 81\n"

    def take():
        output(daemon, "play", "-", input=score)
        daemon.wait_for(voices=0)
        return recorder.take()

    audio = daemon.undisturbed(recorder, take)
    starts = onsets(audio)
    assert np.diff(starts) == pytest.approx([14400, 14400], abs=8)
    assert [pitch(audio[start:start + 4000]) for start in starts] == pytest.approx(
        [hertz(69), hertz(76), hertz(81)], rel=0.003)


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGHUP])
def test_interrupted_play_ends_its_own_notes_only(daemon, tmp_path, how):
    score = tmp_path / "long.score"
    score.write_text("0 /sustain 1\n0 /part/2/note/play 50 100 600\n0 /midi 178 64 127\n"
                     "0 /midi 146 40 100\n"
                     + "".join(f"{step / 20} /note/on {30 + step % 60}\n" for step in range(2000)))
    daemon.osc.send("/part/9/note/on", 60)
    with running(daemon, "play", score) as player:
        wait_until(lambda: daemon.osc.status()["voices"] > 5)
        player.send_signal(how)
        assert player.wait(20) == 128 + how
    daemon.wait_for(voices=1)
    daemon.osc.send("/part/9/note/off", 60)
    daemon.wait_for(voices=0)


def test_a_midi_file_gets_drums_on_channel_10(start_daemon, tmp_path):
    state = tmp_path / "descant/state"
    (state / "presets").mkdir(parents=True)
    (state / "presets/thud.toml").write_text("format = 1\npan = 0.5\n")
    (state / "bank.toml").write_text('format = 1\n[drums]\n0 = "thud"\n')
    song = tmp_path / "song.mid"
    song.write_bytes(b"MThd\0\0\0\6\0\0\0\1\0\x60MTrk\0\0\0\4\0\x99\x24\x64")
    daemon = start_daemon()
    output(daemon, "play", song)
    assert daemon.osc.get("/part/10/pan") == 0.5
    daemon.wait_for(voices=0)


def test_play_reports_what_the_daemon_refuses(daemon):
    result = run(daemon.port, "play", "-", input="0 /gian 1\n0 /pan 1\n")
    assert result.returncode == 1 and "/gian" in result.stderr
    assert daemon.osc.get("/pan") == 1


@pytest.mark.parametrize("text, listens", [
    ("", "0.0.0.0"), ("voices = 9", "0.0.0.0"), ("network.port = 7000\n[jack]\n", "0.0.0.0"),
    ("\ufeff# mine\r\n[Network]\r\nListen = [\r\n 'localhost',\r\n]\r\n", "0.0.0.0"),
    ("[network]\nlisten = '10.0.0.5'\npassword_hash = '$old'\n", "10.0.0.5"),
    ((ROOT / "config/descant.toml").read_text(), "0.0.0.0")], ids=range(6))
def test_password_edits_the_config_and_keeps_the_rest(tmp_path, text, listens):
    config = tmp_path / "descant.toml"
    config.write_text(text)
    config.chmod(0o640)
    assert run(1, "password", config, input="short\n").returncode == 2
    assert config.read_bytes() == text.encode()

    for _ in range(2):
        assert run(1, "password", config, input="open sesame\n").returncode == 0
    after = config.read_text()
    keys = {key.lower(): value for key, value in tomllib.loads(after).items()}
    assert keys["network"]["password_hash"].startswith("$y$") and "sesame" not in after
    assert listens in keys["network"]["listen"] and after.count("#") == text.count("#")
    assert config.stat().st_mode & 0o777 == 0o640
    check = subprocess.run([DESCANTD, "--config", config, "--check-config"], capture_output=True)
    assert (check.returncode, check.stderr) == (0, b"")


def test_a_warning_stays_out_of_the_output(daemon):
    (daemon.state_dir / "presets").mkdir(parents=True)
    (daemon.state_dir / "presets/odd.toml").write_text("format = 1\ngian = 1\n")
    result = run(daemon.port, "send", "/preset/load", "odd")
    assert (result.returncode, result.stdout) == (0, "")
    assert "warning: /preset/load: " in result.stderr and "gian" in result.stderr


def test_repl_reads_a_pipe_past_a_bad_line(daemon):
    result = run(daemon.port, "repl", input="\ufeff/pan 0.5\r\n# note\n/gian 1\nget /pan\n")
    assert (result.returncode, result.stdout) == (1, "/pan 0.5\n")


def await_line_editor(descriptor):
    """The prompt can come before the terminal has been set up for editing."""
    wait_until(lambda: not termios.tcgetattr(descriptor)[3] & termios.ECHO)


@contextlib.contextmanager
def terminal(daemon, state):
    """Yields a function that types at the prompt of a repl and waits for some output."""
    master, slave = pty.openpty()
    environment = os.environ | {"XDG_STATE_HOME": str(state), "TERM": "dumb", "LC_ALL": "C.UTF-8"}

    def type_keys(keys, wanted):
        read_until(master, "descant> ")
        await_line_editor(slave)
        os.write(master, keys.encode())
        seen = ""
        while not seen.endswith(wanted):  # a byte at a time, to leave the next prompt unread
            assert select.select([master], [], [], 20)[0], seen
            seen += os.read(master, 1).decode("latin-1")

    with running(daemon, "repl", stdin=slave, stdout=slave, stderr=slave, env=environment):
        yield type_keys
    os.close(master)
    os.close(slave)


def test_repl_completes_and_remembers(daemon, tmp_path):
    for words in (["/pan", 0.75], ["/preset/save", "zz é"], ["/pan", 0]):
        output(daemon, "send", *words)
    with terminal(daemon, tmp_path) as type_keys:
        type_keys("/pre\tlo\tzz\t\n", "\n")
        type_keys("/fil\t2\tty\tnot\t\n", "\n")
        type_keys("get /pan\n", "/pan 0.75")
    assert output(daemon, "get", "/filter/2/type") == "/filter/2/type notch\n"
    with terminal(daemon, tmp_path) as type_keys:
        type_keys("\x10\n", "/pan 0.75")  # Ctrl-P


def test_a_signal_to_the_repl_spares_its_caller_and_restores_the_terminal(tmp_path):
    master, slave = pty.openpty()
    script = """sh -c 'echo "pid $$"; exec "$@"' - "$@"; echo "survived $?" """
    caller = ["setsid", "--ctty", "sh", "-c", script, "-", *command(free_port(), "repl")]
    with subprocess.Popen(caller, stdin=slave, stdout=slave, stderr=slave,
                          env=os.environ | {"XDG_STATE_HOME": str(tmp_path)}):
        pid = int(read_until(master, "descant> ").split()[1])
        await_line_editor(slave)
        os.kill(pid, signal.SIGTERM)
        read_until(master, "survived 143")
    assert termios.tcgetattr(master)[3] & termios.ECHO
    os.close(master)
    os.close(slave)


@pytest.mark.parametrize("line, expected", [
    ("wa", ["watch"]),
    ("--js", ["--json"]),
    ("send /part/2/op/a/uni", ["/part/2/op/a/unison/"]),
    ("--json send /filter/1/type low", ["lowpass", "lowshelf"]),
    ("send /note/play 60 100 1 fr", ["freq"]),
])
def test_bash_completion(line, expected):
    script = ('. "$1"; shift; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _descantctl "$1"; '
              'echo "${COMPREPLY[@]}"')
    words = [ROOT / "clients/descantctl/descantctl.bash", DESCANTCTL, "--port",
             str(free_port()), *line.split()]
    completed = subprocess.check_output(["bash", "-c", script, "-", *words], text=True)
    assert completed.split() == expected


def test_the_daemons_commands_are_those_that_are_completed(daemon):
    def completed(prefix):
        for word in output(daemon, "complete", prefix).split():
            if not word.endswith("/"):
                yield word
            elif word.removeprefix("/dx7") not in ("/part/", "/norm/", "/env/", "/op/", "/lfo/"):
                yield from completed(word)

    def served(node):
        if "DESCRIPTION" in node and node["ACCESS"]:
            yield node["FULL_PATH"].removeprefix("/part/1")
        for name, child in node.get("CONTENTS", {}).items():
            is_other_part = node["FULL_PATH"] == "/part" and name != "1"
            if not is_other_part and name not in ("key", "env", "op", "lfo"):
                yield from served(child)

    addresses = set(completed("/"))
    assert "/dock/attach" in addresses
    assert addresses == set(served(query(daemon.port, "/")))
