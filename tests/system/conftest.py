"""Fixtures for a private network, and for the patterns of Tidal and Strudel.

A module's SEND is its client. That plays all the module's patterns in one run, and each test gets
its own pattern's messages, rendered offline.
"""
import ctypes
import os
import subprocess

import numpy as np
import pytest

from harness import DESCANTD
from live_coding import Pattern, capture
from sample_sets import SONIC_PI, write_sample_sets
from sound import Sound

TAIL_SECONDS = 3


@pytest.fixture
def private_network():
    """Moves this thread, and all that it starts, to a network that has no way out.

    Its addresses 10.9.0.1 to 10.9.0.3 stand in for three machines. Ask for it before a daemon.
    """
    libc, new_network = ctypes.CDLL(None, use_errno=True), 0x40000000
    with open("/proc/thread-self/ns/net") as outside:
        if libc.unshare(new_network) != 0:
            assert os.geteuid() != 0, os.strerror(ctypes.get_errno())
            pytest.skip("a network namespace needs root")
        try:
            commands = ["link set lo up multicast on", "route add 224.0.0.0/4 dev lo",
                        *(f"address add 10.9.0.{n}/32 dev lo" for n in (1, 2, 3))]
            subprocess.run(["ip", "-batch", "-"], input="\n".join(commands), text=True, check=True)
            yield
        finally:
            assert libc.setns(outside.fileno(), new_network) == 0


def _pattern_of(test):
    mark = test.get_closest_marker("pattern")
    return mark and Pattern(*mark.args, **mark.kwargs)


@pytest.fixture(scope="session")
def samples(tmp_path_factory):
    folder = tmp_path_factory.mktemp("samples")
    write_sample_sets(folder)
    return folder


@pytest.fixture(scope="module")
def _scores(request):
    patterns = [_pattern_of(test) for test in request.session.items
                if test.module is request.module]
    return capture(request.module.SEND, list(filter(None, patterns)))


@pytest.fixture
def render(samples, tmp_path):
    """render(score, seconds) gives a Sound, without the DC blocker and its tail."""
    def run(score, seconds):
        result = subprocess.run(
            [DESCANTD, "render", "-", "-o", "-", "--duration", str(seconds), "--state-dir",
             tmp_path, "--samples", samples, "--samples", SONIC_PI],
            input=f"0 /master/dc_block 0\n{score}".encode(), capture_output=True, timeout=300)
        assert result.returncode == 0, result.stderr.decode()
        return Sound(np.frombuffer(result.stdout, "<f4").reshape(-1, 2), result.stderr.decode())

    return run


@pytest.fixture
def sound_with_warnings(request, _scores, render):
    pattern = _pattern_of(request.node)
    print(_scores[pattern])
    return render(_scores[pattern], 2 * pattern.cycles + TAIL_SECONDS)


@pytest.fixture
def sound(sound_with_warnings):
    """What the test's pattern played. The daemon had no complaint about it."""
    assert sound_with_warnings.warnings == ""
    return sound_with_warnings
