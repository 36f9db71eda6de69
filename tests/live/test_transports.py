"""OSC over UDP, TCP and WebSocket: framing, notes of a connection, floods and limits."""
import contextlib
import signal
import socket
import threading
import time

import numpy as np
import pytest

import osc
from harness import free_port, wait_until
from streams import FRAMINGS, Stream, frame_prefixed, frame_websocket, request

each_framing = pytest.mark.parametrize("framing", FRAMINGS)


def has_ipv6():
    with contextlib.suppress(OSError), socket.socket(socket.AF_INET6) as probe:
        probe.bind(("::1", 0))
        return True
    return False


@each_framing
def test_packets_are_read_however_the_stream_is_cut(daemon, framing):
    with Stream(daemon.port, framing) as client:
        # The bytes of -2.0 and -6.84375 hold SLIP's END and ESC.
        first = osc.bundle(None, osc.message("/op/a/offset", -2.0),
                           osc.message("/op/b/offset", -6.84375))
        for byte in client.frame(first):
            client.socket.send(bytes([byte]))
        client.socket.sendall(b"".join(client.frame(osc.message(f"/op/{x}/offset")) for x in "ab"))
        assert client.receive("/op/a/offset") == [-2.0]
        assert client.receive("/op/b/offset") == [-6.84375]


@pytest.mark.skipif(not has_ipv6(), reason="this machine has no IPv6 loopback")
def test_ipv6_loopback_is_served_too(daemon):
    with osc.Client(daemon.port, "::1") as udp, Stream(daemon.port, host="::1") as tcp:
        assert udp.get("/tempo") == tcp.get("/tempo") == 120


@each_framing
def test_a_closed_connection_releases_its_own_notes_only(daemon, framing):
    daemon.osc.send("/part/2/note/on", 48)
    with Stream(daemon.port, framing) as client:
        client.send("/sustain", 1)
        client.send("/note/on", 60)
        client.send("/note/on", 64)
        client.send("/note/off", 64)
        daemon.wait_for(voices=3)
    daemon.wait_for(voices=1)


def test_a_one_shot_sender_gets_its_whole_note_and_its_scheduled_one(daemon, recorder):
    def take():
        with Stream(daemon.port) as client:
            client.send("/note/play", 69, 100, 0.4)
            client.send_at(time.time() + 0.7, "/note/play", 69, 100, 0.2)
        wait_until(lambda: recorder.take(0.05).any())
        return recorder.take(1.2)

    blocks = np.abs(daemon.undisturbed(recorder, take)[:, 0])
    blocks = blocks[:len(blocks) // 480 * 480].reshape(-1, 480).max(axis=1)
    assert (blocks > 0.9 * blocks.max()).sum() / 100 == pytest.approx(0.6, abs=0.05)


def test_a_one_shot_sender_leaves_no_note_behind_a_preset_load(daemon):
    daemon.osc.send("/preset/save", "slow")
    daemon.osc.sync()
    with Stream(daemon.port) as client:
        for message in ("/preset/load", "slow"), ("/note/on", 60), ("/tempo", 99):
            client.send(*message)
    wait_until(lambda: daemon.osc.get("/tempo") == 99)
    daemon.osc.sync()
    daemon.wait_for(voices=0)


def test_a_sender_that_has_finished_still_gets_its_answers(daemon):
    with Stream(daemon.port) as client:
        client.send("/preset/list")
        client.send("/sync", 7)
        client.socket.shutdown(socket.SHUT_WR)
        assert client.receive("/synced") == [7]
        client.wait_until_closed()


def test_many_one_shot_senders_in_a_row_are_all_heard(daemon):
    addresses = [f"/part/{n // 8 % 16 + 1}/env/{n // 128 + 1}/seg/{n % 8 + 1}/level"
                 for n in range(300)]
    for address in addresses:
        with Stream(daemon.port) as client:
            client.send(address, 0.5)
    wait_until(lambda: all(daemon.osc.get(address) == 0.5 for address in addresses))
    assert "too many" not in daemon.log()


@each_framing
def test_a_flood_is_slowed_and_loses_nothing(daemon, framing):
    count = 20_000
    with Stream(daemon.port, framing) as client:
        flood = b"".join(
            client.frame(osc.message("/op/a/offset", n)) + client.frame(osc.message("/op/a/offset"))
            for n in range(count))
        flood += client.frame(osc.message("/sync", 1))
        with client.socket.dup() as outlet:
            outlet.settimeout(60)
            sender = threading.Thread(target=outlet.sendall, args=[flood])
            sender.start()
            assert daemon.osc.get("/tempo") == 120
            client.receive("/synced", 60)
            sender.join()
        assert client.inbox == [("/op/a/offset", [n]) for n in range(count)]
    assert daemon.osc.status()["dropped"] == 0


def test_a_flood_that_is_held_back_holds_back_no_other_connection(daemon, jack_server):
    with Stream(daemon.port) as flooder, Stream(daemon.port, "websocket") as player:
        notes = flooder.frame(osc.message("/note/play", 60, 1, 0.01)) * 1000
        jack_server.process.send_signal(signal.SIGSTOP)  # so that the engine takes nothing
        try:
            deadline = time.monotonic() + 1.2  # after 2 s the daemon gives that server up
            flooder.socket.settimeout(0.2)
            with pytest.raises(TimeoutError):
                while time.monotonic() < deadline:
                    flooder.socket.sendall(notes)
                pytest.skip("the machine is too busy to fill the queues in time")
            assert [player.status()["audio"] for _ in range(5)] == ["running"] * 5
        finally:
            jack_server.process.send_signal(signal.SIGCONT)


def test_stalled_and_deaf_peers_are_cut_off_and_idle_ones_are_not(daemon):
    """In one test, since each case takes the same five seconds."""
    with contextlib.ExitStack() as stack:
        def connect(framing="prefixed"):
            return stack.enter_context(Stream(daemon.port, framing))

        silent, idle = connect(), connect("websocket")
        idle.send("/note/on", 40)
        stalled = [connect(framing) for framing in FRAMINGS]
        for client in stalled:
            client.send("/note/on", 60)
            client.socket.sendall(client.frame(osc.message("/tempo", 50))[:-3])
        stalled.append(connect())
        stalled[-1].socket.sendall(b"GET / HTTP/1.1\r\nHost: loc")
        for deaf in connect(), connect("websocket"):
            deaf.send("/note/on", 72)
            deaf.socket.sendall(deaf.frame(osc.message("/part/*/op/*/*")) * 300)

        daemon.wait_for(voices=6)
        daemon.wait_for(voices=1)
        for client in stalled:
            client.wait_until_closed()
        assert "unfinished" in stalled[0].receive("/error")[1]
        assert silent.get("/tempo") == idle.get("/tempo") == 120


@pytest.mark.parametrize("framing, bad", [
    ("prefixed", frame_prefixed(bytes(65540))[:100]),
    ("prefixed", b"\xff\xff\xff\xff"),
    ("slip", b"\xc0/tempo\xdb\x01"),
    ("slip", b"\xc0" + b"x" * 70000),
    ("websocket", frame_websocket(bytes(65540))),
    ("websocket", b"\x82\x04none"),
], ids=["too long", "negative", "bad escape", "no end", "too long a message", "not masked"])
def test_a_bad_frame_closes_that_connection_only(daemon, framing, bad):
    with Stream(daemon.port, framing) as other, Stream(daemon.port, framing) as client:
        other.sync()
        client.sync()
        with contextlib.suppress(ConnectionError):
            client.socket.sendall(bad)
        client.wait_until_closed()
        assert framing == "websocket" or client.receive("/error")
        assert other.get("/tempo") == 120


@each_framing
def test_a_bad_packet_in_a_good_frame_is_only_an_error(daemon, framing):
    with Stream(daemon.port, framing) as client:
        client.send_packet(b"/tempo\0\0,f\0\0")
        assert len(client.errors()) == 1
        assert client.get("/tempo") == 120


def test_the_connection_after_the_64th_is_told_the_limit(daemon):
    with contextlib.ExitStack() as stack:
        clients = [stack.enter_context(Stream(daemon.port)) for _ in range(64)]
        assert [client.get("/tempo") for client in clients] == [120] * 64
        with Stream(daemon.port, "slip") as extra:
            extra.send("/tempo")
            assert "64" in extra.receive("/error")[1]
        response = request(daemon.port, "/tempo")
        assert response.status == 503 and b"64" in response.body
        clients[0].socket.close()
        wait_until(lambda: request(daemon.port, "/tempo").status == 200)


def test_dirt_opens_a_second_udp_port(start_daemon):
    port = free_port()
    start_daemon("--dirt", config=f"[network]\ndirt_port = {port}")
    with osc.Client(port) as tidal:
        tidal.send("/dirt/handshake")
        assert "&controlBusIndices" in tidal.receive("/dirt/handshake/reply")


def test_the_monitor_streams_the_output_until_stopped(daemon):
    with Stream(daemon.port) as client:
        client.send("/monitor/start")
        assert len(client.receive("/monitor/block")) == 3  # silence has no samples
        client.send("/voice/pan", -1)
        client.send("/note/on", 69, 127)
        while len(client.receive("/monitor/block")) == 3:
            pass
        blocks = [client.receive("/monitor/block") for _ in range(15)]
        client.send("/monitor/stop")
        client.sync()
        client.inbox.clear()
        with pytest.raises(TimeoutError):
            client.receive("/monitor/block", 0.15)

    assert {rate for rate, *_ in blocks} == {48000}
    assert all(a[1] + a[2] == b[1] for a, b in zip(blocks, blocks[1:]))
    left, right = np.frombuffer(b"".join(b[3] for b in blocks), "<i2").reshape(-1, 2).T / 32767
    assert left.max() == pytest.approx(0.25, rel=0.05) and not right.any()
    # A sine satisfies this at every sample, so nothing is missing or doubled where blocks meet.
    rest = left[2:] + left[:-2] - 2 * np.cos(2 * np.pi * 440 / 48000) * left[1:-1]
    assert np.abs(rest).max() < 1e-3

    daemon.osc.send("/monitor/start")
    assert "TCP" in daemon.osc.receive("/error")[1]


def test_a_slow_listener_misses_blocks_and_keeps_its_connection(daemon):
    with Stream(daemon.port, "websocket") as client:
        client.socket.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 32768)
        client.send("/note/on", 69)
        client.send("/monitor/start")
        time.sleep(1.5)
        last = client.receive("/monitor/block")
        for _ in range(200):
            block = client.receive("/monitor/block")
            if block[1] > last[1] + last[2]:
                break
            last = block
        else:
            pytest.fail("the whole backlog was queued")
        assert client.status()["voices"] == 1
