"""Who is told of which change."""
import contextlib

import pytest

import osc
from harness import wait_until
from streams import Stream, query, receiver, udp_from

LAST_OF_STATE = "/part/16/preset/name"


def subscribed(daemon, address="/subscribe"):
    client = Stream(daemon.port)
    client.send(address)
    client.receive(LAST_OF_STATE)
    client.state, client.inbox = dict(client.inbox), []
    return client


def await_value(client, address, value):
    while client.receive(address) != [value]:
        pass


def news(daemon, client):
    """All that the client is told up to a change that is made now, in the last part."""
    marker = (daemon.osc.get("/part/16/midi/key_high") + 1) % 128
    daemon.osc.send("/part/16/midi/key_high", marker)
    await_value(client, "/part/16/midi/key_high", marker)
    told, client.inbox = client.inbox, []
    return told


def values_in(node):
    own = {node["FULL_PATH"]: node["VALUE"]} if node["ACCESS"] == 3 else {}
    children = node.get("CONTENTS", {}).values()
    return own | {path: value for child in children for path, value in values_in(child).items()}


def test_the_whole_state_comes_first(daemon):
    daemon.osc.send("/part/7/filter/2/cutoff", 432)
    daemon.osc.send("/part/7/dock/attach", "gain", "lfo/2", 0.5)
    daemon.osc.sync()
    with subscribed(daemon) as client:
        assert client.state["/part/7/filter/2/cutoff"] == [432]
        assert client.state["/part/7/dock/attach"][:3] == ["gain", "lfo/2", 0.5]
        assert "saw" in client.state["/wave/list"]
        for path, value in values_in(query(daemon.port, "/")).items():
            assert client.state[path] == pytest.approx(value), path


def test_a_change_goes_to_all_but_its_maker(daemon):
    with subscribed(daemon) as maker, subscribed(daemon) as other:
        maker.send("/filter/1/type", "LOWPASS")
        maker.send("/part/2/env/3/attack", 0.5)
        maker.sync()
        assert news(daemon, maker) == []
        assert news(daemon, other) == [("/part/1/filter/1/type", ["lowpass"]),
                                       ("/part/2/env/3/seg/1/time", [0.5]),
                                       ("/part/2/env/3/attack", [0.5])]


def test_a_tuning_is_told_of_even_to_its_loader(daemon):
    (daemon.state_dir / "tunings").mkdir(parents=True)
    (daemon.state_dir / "tunings/fifths.scl").write_text("Fifths\n1\n3/2\n")
    with subscribed(daemon) as client:
        assert client.state["/part/3/tuning/name"] == []
        client.send("/part/3/tuning/load", "fifths")
        assert client.receive("/part/3/tuning/name") == ["fifths"]
        client.send("/part/3/tuning/load")
        assert client.receive("/part/3/tuning/name") == []


def test_normalised_values_follow_the_scale(daemon):
    with subscribed(daemon, "/subscribe/norm") as client:
        assert all(0 <= value[0] <= 1 for path, value in client.state.items() if "/norm" in path)
        daemon.osc.send("/filter/1/cutoff", 200)
        assert client.receive("/norm/part/1/filter/1/cutoff") == [pytest.approx(1 / 3)]


def test_a_burst_is_coalesced_and_ends_on_its_last_value(daemon):
    with subscribed(daemon) as client, Stream(daemon.port) as fader:
        fader.socket.sendall(b"".join(fader.frame(osc.message("/op/a/offset", n))
                                      for n in range(1, 5001)))
        fader.sync()
        values = [value for _, [value] in news(daemon, client)]
        assert values == sorted(values) and values[-1] == 5000 and len(values) < 1000


def test_a_preset_load_is_told_in_full_even_to_who_asked(daemon):
    daemon.osc.send("/op/b/ratio", 3)
    daemon.osc.send("/preset/save", "third")
    daemon.osc.send("/part/2/dock/attach", "gain", "lfo/1", 0.5)
    daemon.osc.sync()
    with subscribed(daemon) as client:
        client.send("/part/2/preset/load", "third")
        assert client.receive("/part/2/preset/name") == ["third"]
        told = dict(client.inbox)
        assert told["/part/2/op/b/ratio"] == [3] and told["/part/2/fx/2/type"] == ["off"]
        assert told["/part/2/dock/detach"] == ["gain"]


def test_dock_changes_replayed_give_the_same_dock(daemon):
    def dock(part):
        daemon.osc.send(f"/part/{part}/dock/list")
        daemon.osc.sync()
        listed, daemon.osc.inbox = daemon.osc.inbox, []
        return [(address.split("/")[-1], arguments) for address, arguments in listed]

    with subscribed(daemon) as client:
        for verb, *arguments in [("attach", "lfo/1", 0.5), ("attach", "wheel", 0.25, "scale"),
                                 ("sidechain", "wheel", "lfo/1"), ("mode", "sum"),
                                 ("unchain", "wheel", "lfo/1"), ("detach", "lfo/1"), ("detach",)]:
            daemon.osc.send(f"/dock/{verb}", "pan", *arguments)
            for address, values in news(daemon, client):
                if address.startswith("/part/1/"):
                    daemon.osc.send(address.replace("/1/", "/2/"), *values)
            assert dock(1) == dock(2)


def test_a_port_gets_feedback_at_the_address_that_asked(daemon):
    with udp_from("127.0.0.2", daemon.port) as app, receiver("127.0.0.2") as screen:
        app.send("/subscribe", float(screen.port))
        assert screen.receive("/tempo") == [120]
        app.send("/tempo", 90)
        app.sync()
        assert "/tempo" not in dict(news(daemon, screen))
        app.send("/unsubscribe", screen.port)
        app.sync()
        daemon.osc.send("/tempo", 80)
        with pytest.raises(TimeoutError):
            screen.receive("/tempo", 0.2)


def test_subscribe_is_a_button_and_refuses_bad_ports(daemon):
    daemon.osc.send("/subscribe", 0.0)
    for arguments in [70000], [-5], ["127.0.0.2"], [daemon.port], [9000, "127.0.0.2"]:
        daemon.osc.send("/subscribe", *arguments)
    assert len(daemon.osc.errors()) == 5 and daemon.osc.inbox == []
    daemon.osc.send("/subscribe", 1.0)
    assert daemon.osc.receive("/tempo") == [120]


def test_the_65th_subscriber_is_refused_until_one_has_gone(daemon):
    def is_refused(screen):
        daemon.osc.send("/subscribe", screen.port)
        return any("64" in cause for _, cause in daemon.osc.errors())

    with contextlib.ExitStack() as stack:
        screens = [stack.enter_context(receiver()) for _ in range(65)]
        for screen in screens[:64]:
            daemon.osc.send("/subscribe", screen.port)
        assert is_refused(screens[64]) and not is_refused(screens[0])
        screens[0].socket.close()
        daemon.osc.send("/master/gain", 0.5)  # it is missed only once a datagram has bounced
        wait_until(lambda: not is_refused(screens[64]))
        assert screens[64].receive("/tempo") == [120]


def test_fixed_targets_get_feedback_without_asking(start_daemon):
    with receiver() as plain, receiver("127.0.0.2") as tablet:
        daemon = start_daemon(config=f"""[network]
            feedback = ["localhost:{plain.port}"]
            feedback_norm = ["127.0.0.2:{tablet.port}"]""")
        assert plain.receive("/master/gain") == [1]
        assert tablet.receive("/norm/master/gain") == [0.5]

        with udp_from("127.0.0.2", daemon.port) as fader:
            fader.send("/norm/part/16/pan", 1.0)
            await_value(plain, "/part/16/pan", 1)
        # The first word from the tablet brings the state again, but not its own change.
        assert tablet.receive("/norm/master/gain") == [0.5]
        daemon.osc.send("/part/16/macro/1", 1)
        await_value(tablet, "/norm/part/16/macro/1", 1)
        assert ("/norm/part/16/pan", [1]) not in tablet.inbox
