"""Each limit is refused by name, by a program whose memory and processor time are capped."""
import contextlib
import resource
import subprocess
import time

import pytest

import osc
from harness import DESCANTD
from streams import Stream, frame_prefixed, receiver

MIB = 1 << 20


def capped(mebibytes, seconds):
    """Processor time, unlike the clock's, holds on a busy machine."""
    def apply():
        resource.setrlimit(resource.RLIMIT_DATA, (mebibytes * MIB,) * 2)
        resource.setrlimit(resource.RLIMIT_CPU, (seconds,) * 2)

    return apply


def refusal(folder, *arguments, mebibytes=64, seconds=3):
    done = subprocess.run([DESCANTD, *arguments, "--state-dir", "."], cwd=folder, text=True,
                          capture_output=True, timeout=120,
                          preexec_fn=capped(mebibytes, seconds))
    assert done.returncode == 2, done.stderr
    return done.stderr


@pytest.fixture
def daemon(start_daemon):
    return start_daemon(preexec_fn=capped(256, 10))


@pytest.mark.parametrize("excess", [1, 1 << 32], ids=["by a byte", "by 4 GiB"])
@pytest.mark.parametrize("file, start, limit, message", [
    ("score", b"0 /gain 1\n", 256, ""),
    ("score", b"MThd", 256, ""),
    ("presets/big.toml", b"format = 1\n", 1, "/preset/load big"),
    ("tunings/big.scl", b"", 1, "/tuning/load big"),
    ("tunings/big.kbm", b"", 1, "/tuning/load octave big"),
    ("waves/big.wav", b"RIFF", 16, "/op/d/wave big"),
    ("waves/big.wavetable", b"ANTHEM", 16, "/op/d/wave big"),
    ("config.toml", b"", 1, None),
])
def test_a_file_that_is_too_large(tmp_path, file, start, limit, message, excess):
    for folder in "presets", "tunings", "waves":
        (tmp_path / folder).mkdir()
    (tmp_path / "tunings/octave.scl").write_text("octave\n1\n2/1\n")
    (tmp_path / "score").write_text(f"0 {message}\n")
    with open(tmp_path / file, "wb") as sparse:
        sparse.write(start)
        sparse.truncate(limit * MIB + excess)
    arguments = (["--check-config", "--config", file] if message is None
                 else ["render", "score", "-o", "out.wav"])
    assert f"{file}: larger than the limit of {limit} MiB" in refusal(tmp_path, *arguments)


def test_a_message_of_a_score_that_is_too_large(tmp_path):
    (tmp_path / "text").write_text("0 /lfo/1/steps" + " 1" * 4 * MIB)
    binary = osc.bundle(-osc.NTP_EPOCH, b"/tempo\0\0," + b"T" * 8 * MIB + bytes(3))
    (tmp_path / "binary").write_bytes(frame_prefixed(binary))
    for place in "text:1", "binary:byte 24":
        error = refusal(tmp_path, "render", place.split(":")[0], "-o", "out.wav")
        assert f"{place}: the message is over the limit of 1 MiB" in error


def test_an_input_without_an_end(tmp_path):
    assert "256 MiB" in refusal(tmp_path, "render", "/dev/zero", "-o", "out.wav", mebibytes=448,
                                seconds=15)
    assert "1 MiB" in refusal(tmp_path, "--check-config", "--config", "/dev/zero")


@pytest.mark.parametrize("voices", ["4097", "4294967297"])
def test_too_many_voices(tmp_path, voices):
    (tmp_path / "score").write_text("0 /note/on 60\n")
    (tmp_path / "config.toml").write_text(f"voices = {voices}\n")
    assert "4096" in refusal(tmp_path, "render", "score", "-o", "out.wav", "--voices", voices)
    assert "4096" in refusal(tmp_path, "--check-config", "--config", "config.toml")


def test_a_packet_that_is_too_large_or_too_deep(daemon):
    with Stream(daemon.port) as client:
        client.sync()
        client.socket.sendall(b"\x7f\xff\xff\xfc")
        assert "64 KiB" in client.receive("/error")[1]
    packet = osc.message("/tempo")
    for depth in range(1, 3001):
        packet = osc.bundle(None, packet)
        if depth in (16, 17, 3000):
            daemon.osc.send_packet(packet)
            assert ["16" in cause for _, cause in daemon.osc.errors()] == [True] * (depth > 16)


def test_a_full_schedule(daemon):
    packet = osc.bundle(time.time() + 55, osc.message("/note/play", 60, 100, 1))
    with Stream(daemon.port) as client:
        client.socket.sendall(frame_prefixed(packet) * 65536)
        assert client.errors() == []
        client.send_packet(packet)
        assert "65536" in client.receive("/error")[1]
        client.send("/panic")
        client.send_packet(packet)
        assert client.errors() == []


def test_too_many_waves(daemon):
    with Stream(daemon.port) as client:
        for number in range(257):
            client.send("/wave/series", f"wave{number}", "saw", 0)
        assert ["256" in cause for _, cause in client.errors()] == [True]


def test_too_many_connections_that_all_subscribe(daemon):
    with contextlib.ExitStack() as stack:
        for _ in range(64):
            client = stack.enter_context(Stream(daemon.port))
            client.send("/subscribe")
            client.receive("/tempo")
        daemon.osc.send("/subscribe", stack.enter_context(receiver()).port)
        assert "64" in daemon.osc.receive("/error")[1]
        extra = stack.enter_context(Stream(daemon.port))
        extra.send("/tempo")
        assert "64" in extra.receive("/error")[1]


def test_errors_and_log_lines_are_rationed(daemon):
    start = time.monotonic()
    with Stream(daemon.port) as client:
        for number in range(20_000):
            client.send(f"/nowhere/{number}")
        errors = client.errors()
    allowed = 101 + 20 * (time.monotonic() - start)
    assert 100 <= len(errors) <= allowed
    assert 0 < daemon.log().count("/nowhere") <= allowed
