"""Starting, stopping, reloading, and what is kept across them."""
import os
import re
import signal
import socket
import subprocess
import time
from pathlib import Path

import pytest

import osc
from harness import DESCANTD, ROOT, free_port, wait_until


def descantd(folder, *arguments):
    home = {"XDG_CONFIG_HOME": str(folder), "XDG_DATA_HOME": str(folder)}
    return subprocess.run([DESCANTD, *arguments], env=os.environ | home, cwd=folder,
                          capture_output=True, text=True, timeout=60)


def assert_refused(result, cause):
    assert result.returncode == 2
    assert cause in result.stderr
    assert result.stderr.count("\n") == 1


def reload(daemon, config, expected="reloaded the config"):
    before = daemon.log().count(expected)
    daemon.config_path.write_text(config)
    daemon.process.send_signal(signal.SIGHUP)
    wait_until(lambda: daemon.log().count(expected) > before, what=expected)


def test_status(daemon):
    status = daemon.osc.status()
    assert list(status) == ("version audio rate period voices load xruns late dropped simd shed "
                            "connected recording recorded card latency state outputs "
                            "sample_memory threads").split()
    assert (status["rate"], status["period"], status["voices"]) == (48000, 1024, 0)
    daemon.osc.send("/note/on", 60)
    daemon.osc.sync()
    assert daemon.osc.status()["voices"] == 1
    daemon.stop(signal.SIGINT)


def test_a_malformed_packet_gets_an_error_and_changes_nothing(daemon):
    daemon.osc.send_packet(osc.bundle(None, osc.message("/gain", 1.0), b"/pan\0\0\0\0,f\0\0"))
    assert len(daemon.osc.errors()) == 1
    assert daemon.osc.get("/gain") == 0.25


@pytest.mark.parametrize("arguments, cause", [
    ("--port 70000", "--port: '70000'"),
    ("--port 77.5", "--port: '77.5'"),
    ("--voices 4097", "4096"),
    ("--simd mmx", "mmx"),
    ("--listen nowhere!", "--listen"),
    ("--name a:b", "--name"),
    ("--log-level loud", "loud"),
    ("--preset nothing --check-config", "nothing"),
    ("--config absent.toml", "absent.toml"),
    ("--prot 1", "--prot"),
    ("--reload 0", "--reload"),
    ("--state-dir /dev/null --check-config", "not a folder"),
    ("render score.txt -o out.wav --state-dir /dev/null", "not a folder"),
    ("render score.txt", "--output"),
    ("render absent.txt -o out.wav", "absent.txt"),
    ("render score.txt -o out.wav --duration nan", "--duration"),
    ("--voices 4 render score.txt -o out.wav", "--voices"),
])
def test_a_bad_flag_gets_one_line(tmp_path, arguments, cause):
    assert_refused(descantd(tmp_path, *arguments.split()), cause)


@pytest.mark.parametrize("text, cause", [
    ("\nvoices = = 3", "c.toml:2: "),
    ("voices = 0", "c.toml:1: voices: "),
    ("save_state = 'yes'", "c.toml:1: save_state: "),
    ("[network]\nallow = ['10.0.0.0/99']", "c.toml:2: network.allow: "),
    ("[network]\nport = 1\nPort = 2", "twice"),
    ("[part.2]\n\npreset = 'nothing'", "c.toml:3: "),
    pytest.param("#" * (1 << 20) + "\n", "1 MiB", id="too long"),
    pytest.param("voices = 8\n" + "a." * 200_000 + "a = 1", "c.toml:2: keys are nested too deeply",
                 id="too deep"),
    ("voices = 8.5", "c.toml:1: voices: "),
    ("voices = '8'", "c.toml:1: voices: "),
    ("name = 2026-01-01", "c.toml:1: name: "),
    ("[midi]\nignore = [['a']]", "c.toml:2: midi.ignore: "),
    ("state_dir = 'c.toml'", "it is not a folder"),
    ("state_dir = 'c.toml/state'", "c.toml is not a folder"),
])
def test_a_bad_config_gets_one_line(tmp_path, text, cause):
    (tmp_path / "c.toml").write_text(text)
    assert_refused(descantd(tmp_path, "--config", "c.toml", "--check-config"), cause)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_the_users_config_is_found_and_flags_beat_it(tmp_path, encoding):
    (tmp_path / "descant").mkdir()
    (tmp_path / "descant/descant.toml").write_text(
        "State_Dir = 'mine'\r\nallow = []\r\n[Network]\r\nport = 9001\r\n", encoding)
    result = descantd(tmp_path, "--check-config")
    assert "port: 9001\n" in result.stdout
    assert f"state: {tmp_path}/descant/mine\n" in result.stdout
    assert "descant.toml:2: unknown key allow; did you mean network.allow?" in result.stderr
    assert "port: 9002\n" in descantd(tmp_path, "--check-config", "--port", "9002").stdout


def test_every_line_of_the_shipped_config_is_good(tmp_path):
    lines = (ROOT / "config/descant.toml").read_text().splitlines()
    (tmp_path / "c.toml").write_text(
        "\n".join(line.removeprefix("# ") if " = " in line else line for line in lines))
    result = descantd(tmp_path, "--config", "c.toml", "--check-config")
    assert (result.returncode, result.stderr) == (0, "")


def test_a_port_in_use_gets_one_line(daemon, tmp_path):
    assert_refused(descantd(tmp_path, "--port", str(daemon.port)), str(daemon.port))


def test_the_state_is_back_after_a_stop_and_after_a_kill(start_daemon):
    daemon = start_daemon(config="save_state = true\npart.2.preset = 'epiano'")
    assert daemon.osc.get("/part/2/preset/name") == "epiano"
    daemon.osc.send("/part/2/op/a/ratio", 7)
    daemon.osc.sync()
    daemon.stop()
    assert daemon.start().osc.get("/part/2/op/a/ratio") == 7

    daemon.osc.send("/tempo", 93.25)
    wait_until(lambda: "93.25" in (daemon.state_dir / "state.toml").read_text())
    daemon.stop(signal.SIGKILL)
    assert daemon.start().osc.get("/tempo") == 93.25

    daemon.stop()
    daemon.command += ["--preset", "init"]
    assert daemon.start().osc.get("/part/2/op/a/ratio") == 1
    assert daemon.osc.get("/tempo") == 93.25


def test_no_state_is_kept_unless_asked(daemon):
    daemon.osc.send("/tempo", 90)
    daemon.osc.sync()
    daemon.stop()
    assert daemon.start().osc.get("/tempo") == 120


def test_a_light_or_bad_reload_does_not_interrupt_the_sound(daemon):
    daemon.osc.send("/note/on", 60)
    reload(daemon, "part.3.preset = 'epiano'")
    reload(daemon, "voices = 'many'", "keeping the old config")
    assert daemon.osc.get("/part/3/preset/name") == "epiano"
    daemon.wait_for(voices=1)


def test_a_deep_reload_keeps_edits_even_if_it_fails(daemon):
    daemon.osc.send("/op/a/ratio", 7)
    daemon.osc.sync()
    port = free_port()
    dirt = f"[network]\ndirt = true\ndirt_port = {port}"
    with socket.socket(type=socket.SOCK_DGRAM) as occupant:
        occupant.bind(("127.0.0.1", port))
        reload(daemon, dirt, "keeping the old config")
        daemon.wait_for(audio="running")
    reload(daemon, dirt)
    daemon.wait_for(audio="running")
    with osc.Client(port) as client:
        assert client.get("/op/a/ratio") == 7


def test_a_reload_that_starts_to_save_keeps_the_state_that_it_finds(daemon):
    saved = daemon.state_dir / "state.toml"
    daemon.state_dir.mkdir(exist_ok=True)
    saved.write_text("# last week's set")
    reload(daemon, "save_state = true")
    wait_until(lambda: "format" in saved.read_text())
    reload(daemon, "save_state = true\nvoices = 32")
    assert {path.name: path.read_text() for path in daemon.state_dir.glob("*.replaced-*")} == {
        "state.toml.replaced-1": "# last week's set"}


def test_asking_for_a_reload_waits_for_it_and_tells_how_it_went(daemon, tmp_path):
    def ask(config):
        daemon.config_path.write_text(config)
        return descantd(tmp_path, "--reload", str(daemon.process.pid))

    assert ask("part.3.preset = 'epiano'").returncode == 0
    assert daemon.osc.get("/part/3/preset/name") == "epiano"
    assert_refused(ask("voices = 'many'"), "its log says why")
    port = free_port()
    dirt = f"[network]\ndirt = true\ndirt_port = {port}"
    with socket.socket(type=socket.SOCK_DGRAM) as occupant:
        occupant.bind(("127.0.0.1", port))
        assert_refused(ask(dirt), "its log says why")
    assert ask(dirt).returncode == 0
    with osc.Client(port) as client:
        assert client.get("/part/3/preset/name") == "epiano"


def test_an_idle_daemon_sleeps(daemon):
    def sleeps():
        """Of the control thread, which has only its housekeeping to do, once a second."""
        status = Path(f"/proc/{daemon.process.pid}/status").read_text()
        return int(re.search(r"^voluntary_ctxt_switches:\s*(\d+)", status, re.MULTILINE)[1])

    def is_quiet():
        before = sleeps()
        time.sleep(0.6)
        return sleeps() == before

    wait_until(is_quiet, 30)


@pytest.fixture
def manager(tmp_path):
    """Stands in for systemd. Ten unread messages would block the daemon, so read from the start."""
    with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as listener:
        listener.bind(str(tmp_path / "notify"))
        listener.settimeout(30)
        yield listener


def test_systemd_is_told_of_readiness_and_health(start_daemon, manager):
    start_daemon(audio=None, env={"NOTIFY_SOCKET": manager.getsockname()})
    assert manager.recv(999) == b"READY=1"
    wait_until(lambda: manager.recv(999).startswith(b"WATCHDOG=1\nSTATUS=Playing at 48000 Hz"))


def test_the_watchdog_is_fed_at_the_pace_that_systemd_asks(start_daemon, manager):
    start_daemon(audio=None,
                 env={"NOTIFY_SOCKET": manager.getsockname(), "WATCHDOG_USEC": "200000"})
    manager.recv(999)
    began = time.monotonic()
    for _ in range(12):
        wait_until(lambda: manager.recv(999).startswith(b"WATCHDOG=1"))
    assert time.monotonic() - began < 10, "one a second would take 11 s"


def test_a_reload_does_not_swallow_a_stop(daemon):
    daemon.process.send_signal(signal.SIGSTOP)
    daemon.config_path.write_text("voices = 8")
    for number in signal.SIGHUP, signal.SIGTERM, signal.SIGCONT:
        daemon.process.send_signal(number)
    assert daemon.process.wait(10) == 0
