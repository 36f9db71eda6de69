"""Clients that others wrote, against the HTTP and WebSocket side: see the scripts in web/."""
import ctypes
import os
import subprocess
from pathlib import Path

import jack
import pytest
from scipy.io import wavfile

from harness import DESCANTCTL, JACK_NAME
from recorder import hertz, pitch

WEB = Path(__file__).resolve().parent / "web"
PASSWORD = "süß & sauer"
CLONE_NEWNET = 0x40000000


@pytest.fixture(scope="module", autouse=True)
def _packages():
    if not (WEB / "node_modules/puppeteer-core").is_dir():
        subprocess.run(["npm", "ci", "--ignore-scripts", "--no-audit"], cwd=WEB, check=True)


@pytest.fixture
def _private_network(jack_server):
    """For all that the test starts. It has only lo, with an address that is not loopback's."""
    libc = ctypes.CDLL(None)
    with open("/proc/thread-self/ns/net") as usual:
        if libc.unshare(CLONE_NEWNET) != 0:
            pytest.skip("a network namespace needs root")
        try:
            subprocess.run(["ip", "-batch", "-"], text=True, check=True,
                           input="link set lo up\naddr add 10.9.0.1/24 dev lo\n")
            yield
        finally:
            assert libc.setns(usual.fileno(), CLONE_NEWNET) == 0


def restart_with_password(daemon):
    daemon.stop()
    subprocess.run([DESCANTCTL, "password", daemon.config_path], input=f"{PASSWORD}\n".encode(),
                   check=True, timeout=120)
    daemon.start()


def run_script(name, daemon):
    """A script can print one of the actions, and waits for a line in answer."""
    actions = {"stop\n": daemon.stop, "start\n": daemon.start,
               "guard\n": lambda: restart_with_password(daemon)}
    place = {"DESCANT_PORT": str(daemon.port), "DESCANT_STATE": str(daemon.state_dir),
             "DESCANT_PASSWORD": PASSWORD}
    with subprocess.Popen(["timeout", "600", "node", WEB / name], text=True,
                          env=os.environ | place,
                          stdin=subprocess.PIPE, stdout=subprocess.PIPE) as script:
        for line in script.stdout:
            print(line, end="")
            if action := actions.get(line):
                action()
                print("done", file=script.stdin, flush=True)
    assert script.returncode == 0


def test_the_npm_clients_oscquery_and_ws(daemon):
    run_script("oscquery.js", daemon)


@pytest.mark.parametrize("name", ["pages", "presets", "edit", "generators", "files"])
def test_the_panel_in_chromium(daemon, name):
    run_script(f"{name}.js", daemon)


def test_the_panel_in_firefox(daemon):
    run_script("firefox.js", daemon)


def test_the_panel_is_played_on_a_phone(start_daemon):
    set_list = '[setups]\nchannel = 16\nlist = ["split", "layered_pad", "split"]\n'
    run_script("play.js", start_daemon(config=set_list))


@pytest.mark.usefixtures("_private_network")
def test_another_machine_logs_in(start_daemon):
    run_script("login.js", start_daemon("--listen", "0.0.0.0"))


def test_the_panel_shows_the_device(start_daemon, tmp_path):
    daemon = start_daemon(env={"DESCANT_DEVICE_FILE": str(tmp_path / "device")})
    keys = jack.Client("keys", servername=JACK_NAME, no_start_server=True)
    port = keys.midi_outports.register("out")

    @keys.set_process_callback
    def send_pressure(_frames):
        port.clear_buffer()
        port.write_midi_event(0, (0xDF, 0))

    with keys:
        port.connect(f"{daemon.name}:midi_in")
        run_script("device.js", daemon)


def test_the_panel_mixes_and_keeps_set_ups(start_daemon):
    run_script("mixer.js", start_daemon("--outputs", "2"))


@pytest.mark.filterwarnings("ignore::scipy.io.wavfile.WavFileWarning")
def test_the_panel_records_and_tunes(start_daemon):
    daemon = start_daemon("--no-connect")
    run_script("record_and_tune.js", daemon)
    [take] = (daemon.state_dir / "recordings").iterdir()
    rate, audio = wavfile.read(take)
    assert pitch(audio, rate) == pytest.approx(hertz(60) * 5 / 4, abs=1)
