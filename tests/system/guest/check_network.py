"""A daemon that listens beyond loopback. The guest has no link to the outside."""
import contextlib
import http.client
import socket
import subprocess

import pytest

import osc
from harness import wait_until
from service import CONFIG, PORT, sh

OPEN_PORT = 7780
OWN, PRIVATE, PUBLIC = "10.9.0.1", "10.9.0.2", "203.0.113.2"


@contextlib.contextmanager
def open_daemon(folder, port):
    """Yields a function that reads its log."""
    folder.mkdir()
    (folder / "config").touch()
    command = ["descantd", "--config", folder / "config", "--state-dir", folder, "--name", "stage",
               "--listen", "0.0.0.0", "--port", str(port), "--jack-server", "none"]
    with open(folder / "log", "w") as log, subprocess.Popen(command, stderr=log) as process:
        try:
            yield (folder / "log").read_text
        finally:
            process.terminate()
    assert process.returncode == 0


def announced():
    """The name, type and port of each service."""
    lines = [line.split(";") for line in sh("avahi-browse -aprtk").splitlines()]
    return {(line[3], line[4], int(line[8])) for line in lines if line[0] == "="}


def tempo_asked_from(source):
    with socket.socket(type=socket.SOCK_DGRAM) as client:
        client.bind((source, 0))
        client.connect((OWN, OPEN_PORT))
        client.settimeout(10 if source == PRIVATE else 1)
        client.send(osc.message("/tempo"))
        return osc.decode(client.recv(1024))[0][1]


def test_one_command_sets_the_password_and_opens_the_service(service):
    def status(path, form=None):
        connection = http.client.HTTPConnection(OWN, PORT, 60, (PRIVATE, 0))
        with contextlib.closing(connection):
            connection.request("POST" if form else "GET", path, form)
            return connection.getresponse().status

    shipped = CONFIG.read_text()
    for address in OWN, PRIVATE:
        sh(f"ip address replace {address}/32 dev lo")
    try:
        assert "Restart" not in sh("echo sesame | descantctl password")
        assert [status("/backup"), status("/login", "password=sesame")] == [401, 204]
    finally:
        CONFIG.write_text(shipped)
        sh("systemctl reload descant")


def test_link_is_off_until_its_unit_is_started(service):
    assert sh("systemctl show --property ActiveState --value descant-link") == "inactive"
    sh("systemctl start descant-link")
    try:
        wait_until(lambda: ":20808" in sh("ss --udp --all --numeric"), 60)
    finally:
        sh("systemctl stop descant-link")


def test_an_open_daemon_is_announced_and_admits_private_senders(service, tmp_path):
    for address in OWN, PRIVATE, PUBLIC:
        sh(f"ip address replace {address}/32 dev lo")
    sh("systemctl mask --runtime --now avahi-daemon.socket avahi-daemon")  # or D-Bus starts it
    with open_daemon(tmp_path / "first", OPEN_PORT) as log:
        wait_until(lambda: "not announced" in log(), 60)
        assert tempo_asked_from(PRIVATE) == [120]
        with pytest.raises(TimeoutError):
            tempo_asked_from(PUBLIC)

        sh("systemctl unmask --runtime avahi-daemon.socket avahi-daemon")
        sh("systemctl start avahi-daemon")
        wait_until(lambda: "as 'stage'" in log(), 60)
        with open_daemon(tmp_path / "second", OPEN_PORT + 1) as second_log:
            wait_until(lambda: "as 'stage #2'" in second_log(), 60)
            # The installed service listens on loopback, and so is not among them.
            expected = {
                (name, kind, port) for kind in ("_osc._udp", "_osc._tcp", "_oscjson._tcp")
                for name, port in [("stage", OPEN_PORT), (r"stage\032\0352", OPEN_PORT + 1)]}
            wait_until(lambda: announced() == expected, 60, expected)
