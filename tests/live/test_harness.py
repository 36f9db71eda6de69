"""The harness itself, where a fault would fail some other test now and then."""
from harness import automatic_ports, free_port


def test_no_client_and_no_other_daemon_can_be_given_a_daemons_port():
    ports = {free_port() for _ in range(200)}
    assert len(ports) == 200 and not ports & set(automatic_ports())
