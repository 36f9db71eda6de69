"""The service comes back from whatever goes wrong around it."""
import os
import signal
import subprocess
import time
from pathlib import Path

import pytest

import osc
from harness import wait_until
from recorder import pitch
from service import AS_SERVICE_USER, CONFIG, PORT, RATE, STATE, plug, sh, unplug


@pytest.fixture
def edited(service):
    """With an edit that has been saved."""
    service.send("/part/3/op/d/ratio", 1.5625)
    saved = STATE / "state.toml"
    wait_until(lambda: saved.exists() and "1.5625" in saved.read_text(), 30)
    return service


def assert_is_back(service):
    service.wait_for(audio="running")
    connections = f"{AS_SERVICE_USER} jack_lsp -c descant:out_1"
    wait_until(lambda: "system:playback_1" in sh(connections), 60)
    service.send("/part/3/note/on", 69)
    audio = service.record(1)
    service.send("/part/3/note/off", 69)
    assert pitch(audio, RATE) == pytest.approx(440 * 1.5625, rel=0.02)


def test_it_runs_confined_with_real_time_audio_threads(service):
    pid = service.pid()
    assert sh("systemctl is-enabled descant") == "enabled"
    assert sh(f"ps -o user= {pid}") == "descant"
    assert sh(f"ps -L -o cls= {pid}").split().count("FF") == 2  # one for each of the guest's cores
    assert service.get("/preset/name") == "epiano"
    assert "audio" in sh("descantctl --timeout 30 status")
    wait_until(lambda: "Playing at 22050 Hz" in sh("systemctl show -p StatusText descant"), 60)
    for unit in "descant", "descant-jack":
        print(sh(f"systemd-analyze security --threshold 30 {unit}").splitlines()[-1])


@pytest.mark.parametrize("how", [signal.SIGKILL, signal.SIGSTOP], ids=lambda how: how.name)
def test_it_is_back_after_a_signal(edited, how):
    pid = edited.pid()
    os.kill(pid, how)
    wait_until(lambda: not Path(f"/proc/{pid}").exists(), 60)
    assert_is_back(edited)


@pytest.mark.parametrize("how", [signal.SIGKILL, signal.SIGSTOP], ids=lambda how: how.name)
def test_it_is_back_after_jackd_gets_a_signal(edited, how):
    jackd = int(sh("pidof jackd"))
    os.kill(jackd, how)
    edited.wait_for(audio="waiting")
    assert_is_back(edited)


def test_it_is_back_after_the_card_is_replugged(edited):
    unplug("snd_dummy")
    edited.wait_for(audio="waiting")
    plug("snd_dummy")
    assert_is_back(edited)


@pytest.mark.parametrize("step", [86400, -86400])
def test_a_step_of_the_wall_clock_hangs_no_note(service, step):
    with osc.Client(PORT) as client:
        for note in 60, 64:
            client.send_at(time.time() + 0.2, "/part/2/note/on", note)
        service.wait_for(voices=2)
        client.send_at(time.time() + 1, "/part/2/note/off", 60)
        client.sync()
        stale = time.time()
        time.clock_settime(time.CLOCK_REALTIME, stale + step)
        client.send_at(stale + 1, "/part/2/note/off", 64)  # from a machine whose clock ran on
        service.wait_for(voices=0)


def test_a_bad_config_fails_the_reload_and_the_old_one_stays(service):
    shipped, pid = CONFIG.read_text(), service.pid()
    CONFIG.write_text("voices = 'many'")
    result = subprocess.run(["systemctl", "reload", "descant"])
    CONFIG.write_text(shipped)
    assert result.returncode != 0
    assert (service.pid(), service.status()["audio"]) == (pid, "running")


def test_root_hears_how_a_reload_went(service):
    assert subprocess.run(["descantd", "--reload", str(service.pid())]).returncode == 0


def test_an_upgrade_keeps_config_and_presets(edited):
    pid = edited.pid()
    edited.send("/part/3/preset/save", "mine")
    CONFIG.write_text(CONFIG.read_text() + "# mine\n")
    sh("dpkg --force-confold --install next.deb")
    assert edited.pid() != pid
    assert CONFIG.read_text().endswith("# mine\n")
    assert_is_back(edited)
    edited.send("/part/4/preset/load", "mine")
    assert edited.get("/part/4/op/d/ratio") == 1.5625


# The last of all the checks, as it takes the service away.
def test_a_purge_stops_everything_and_leaves_the_users_files(edited):
    sh("dpkg --purge descant")
    assert "timed out" not in sh("journalctl -n 15 -u descant -u descant-jack")
    assert subprocess.run(["pidof", "descantd", "jackd"]).returncode != 0
    assert not CONFIG.exists()
    assert (STATE / "state.toml").exists()
