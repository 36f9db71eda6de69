"""Fixtures of the live and system tests.

DESCANT_BIN names the descantd to test, or its folder; DESCANT_TEST_JACK names the JACK server.
"""
import contextlib

import pytest

from harness import Daemon, JackServer
from recorder import Recorder
from relay import Relay


@pytest.fixture(scope="session")
def _shared_jack_server(tmp_path_factory):
    server = JackServer(tmp_path_factory.mktemp("jack") / "jackd.log")
    yield server
    server.stop()


@pytest.fixture
def jack_server(_shared_jack_server):
    """Running at 48 kHz with period 1024. A test may stop it or start it otherwise."""
    _shared_jack_server.ensure_default()
    return _shared_jack_server


@pytest.fixture
def start_daemon(jack_server, tmp_path):
    """start_daemon(*flags, config="TOML", audio="running", **Daemon's) gives a running Daemon."""
    with contextlib.ExitStack() as stack:
        def start(*flags, audio="running", **options):
            daemon = Daemon(tmp_path / options.get("name", "descant"), *flags, **options)
            stack.enter_context(daemon.osc)
            stack.callback(daemon.stop)
            return daemon.start(audio)

        yield start


@pytest.fixture
def daemon(start_daemon):
    """With an empty config, so every part plays a sine."""
    return start_daemon()


@pytest.fixture
def recorder(daemon):
    with Recorder(daemon.name) as client:
        yield client


@pytest.fixture
def relay(daemon):
    with Relay(daemon.port) as between:
        yield between
