"""The panel under whatever name Avahi gives the machine. The guest has no link to the outside."""
import http.client
import socket

from check_network import open_daemon
from harness import wait_until
from service import sh

PORT = 7790


def status_as(host):
    connection = http.client.HTTPConnection("127.0.0.1", PORT, 30)
    connection.request("GET", "/?HTML", headers={"Host": f"{host}:{PORT}"})
    with connection.getresponse() as response:
        return response.status


def test_the_panel_answers_to_the_name_that_avahi_has(service, tmp_path):
    own = socket.gethostname()
    sh("systemctl start avahi-daemon")
    with open_daemon(tmp_path / "daemon", PORT) as log:
        wait_until(lambda: f"at {own}.local:{PORT}" in log(), 60)
        assert status_as("left-wing.local") == 403
        try:
            for name in "left-wing", f"{own}-2":
                sh(f"avahi-set-host-name {name}")
                wait_until(lambda: f"at {name}.local:{PORT}" in log(), 60)
                assert status_as(f"{name}.local") == 200
            assert status_as("left-wing.local") == 403
        finally:
            sh("systemctl restart avahi-daemon")
