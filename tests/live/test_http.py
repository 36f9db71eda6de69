"""OSCQuery, the panel's files, and who may reach the daemon."""
import http.client
import socket
import subprocess

import pytest

from harness import DESCANTD, ROOT
from streams import UPGRADE, Stream, frame_websocket, query, request, udp_from


def test_nodes_describe_the_table(daemon):
    daemon.osc.send("/part/2/filter/1/cutoff", 440.5)
    daemon.osc.sync()
    assert query(daemon.port, "/part/2/filter/1/cutoff") == {
        "FULL_PATH": "/part/2/filter/1/cutoff", "TYPE": "f", "ACCESS": 3, "VALUE": [440.5],
        "RANGE": [{"MIN": 20, "MAX": 20000}], "UNIT": ["time.hz"], "CLIPMODE": ["both"],
        "DEFAULT": [1000], "TAGS": ["logarithmic", "dock"],
        "DESCRIPTION": "Cutoff or centre frequency"}
    part = query(daemon.port, "/part/2/")["CONTENTS"]
    assert part["pan_law"]["RANGE"] == [{"VALS": ["linear", "sine", "sqrt"]}]
    assert part["voice"]["CONTENTS"]["oversample"]["RANGE"][0]["VALS"] == [1, 2, 4]
    assert part["dock"]["CONTENTS"]["attach"]["TYPE"] == "ssfs"
    assert part["preset"]["CONTENTS"]["name"]["VALUE"] == ["init"]
    assert len(part["key"]["CONTENTS"]) == 128


def test_single_attributes_and_mistakes(daemon):
    assert query(daemon.port, "/tempo?VALUE") == {"VALUE": [120]}
    assert query(daemon.port, "/op/%61/ratio?VALUE") == {"VALUE": [1]}
    assert query(daemon.port, "/master?CONTENTS").keys() == {"CONTENTS"}
    info = query(daemon.port, "/?HOST_INFO")
    assert (info["NAME"], info["OSC_PORT"]) == ("descant", daemon.port)
    assert info["EXTENSIONS"]["LISTEN"]
    for target, status in [("/panic?VALUE", 204), ("/tempo?COLOUR", 400), ("/part/17", 404),
                           ("/part/1/tempo", 404), ("/%ff%00", 404), ("/%", 404), ("tempo", 404)]:
        assert request(daemon.port, target).status == status, target
    assert request(daemon.port, "/tempo", method="POST").status == 405
    assert request(daemon.port, "/", {"Cookie": "x" * 20000}).status == 431


def test_attributes_as_http_libraries_write_them(daemon):
    info = query(daemon.port, "/?HOST_INFO")
    for target in "/?HOST_INFO=1", "/?HOST_INFO=", "/tempo?host_info", "/?HOST%5FINFO&_=17":
        assert query(daemon.port, target) == info, target
    for name, value in query(daemon.port, "/gain").items():
        for field in f"{name}=1", f"{name}=", name.lower(), f"t=5&{name}=true&":
            assert query(daemon.port, f"/gain?{field}") == {name: value}, field
    master = query(daemon.port, "/master")
    assert query(daemon.port, "/master?_=17") == query(daemon.port, "/master?") == master
    assert query(daemon.port, "/master?CONTENTS=1&ACCESS&VALUE") == {
        "ACCESS": 0, "CONTENTS": master["CONTENTS"]}
    assert query(daemon.port, "/tempo?VALUE&TYPE") == {"VALUE": [120], "TYPE": "f"}
    for target, status in [("/panic?VALUE=1", 204), ("/tempo?COLOUR=1", 400),
                           ("/tempo?VALUE&COLOUR", 400), ("/part/17?VALUE=1", 404)]:
        assert request(daemon.port, target).status == status, target

    page = (ROOT / "clients/web/index.html").read_bytes()
    assert request(daemon.port, "/?HTML=1").body == page
    assert request(daemon.port, "/?from=qr", {"Accept": "text/html"}).body == page
    assert request(daemon.port, "/?HOST_INFO=1", {"Accept": "text/html"}).body != page


def test_every_wave_on_offer_is_accepted_and_names_stay_text(daemon):
    name = 'a"b\\ <é>'
    daemon.osc.send("/wave/series", name, "saw", 3)
    daemon.osc.sync()
    for path in "/part/1/op/a/wave", "/part/1/lfo/1/wave":
        waves = query(daemon.port, path)["RANGE"][0]["VALS"]
        assert name in waves
        for wave in waves:
            daemon.osc.send(path, wave)
        assert daemon.osc.errors() == []


def test_one_connection_serves_several_requests(daemon):
    connection = http.client.HTTPConnection("127.0.0.1", daemon.port, 15)
    ends = set()
    for method, body in ("GET", b'{"VALUE":[120]}'), ("HEAD", b""), ("GET", b'{"VALUE":[120]}'):
        connection.request(method, "/tempo?VALUE")
        assert connection.getresponse().read() == body
        ends.add(connection.sock.getsockname())
    connection.close()
    assert len(ends) == 1


def test_listen_chooses_exact_paths(daemon):
    with Stream(daemon.port, "websocket") as client:
        for path in "/part/1/gain", "/env/1/attack", "/tempo", "/part/16/pan", "/part/1/op":
            client.command("LISTEN", path)
        client.command("IGNORE", "/tempo")
        assert client.errors() == []
        for address in "/tempo", "/op/a/ratio", "/gain", "/env/1/seg/1/time", "/part/16/pan":
            daemon.osc.send(address, 0.5)
        client.receive("/part/16/pan")
        assert dict(client.inbox) == {"/part/1/gain": [0.5], "/env/1/attack": [0.5]}

        for text in b"", b"{", b"[" * 60000, b'{"COMMAND":5}', b'{"COMMAND":"LISTEN","DATA":"/x"}':
            client.socket.sendall(frame_websocket(text, 0x81))
        assert len(client.errors()) == 5


def test_the_panel_is_served_and_no_other_file(daemon):
    page = (ROOT / "clients/web/index.html").read_bytes()
    assert request(daemon.port, "/", {"Accept": "text/html,*/*;q=0.8"}).body == page
    assert request(daemon.port, "/?HTML").body == page
    assert "javascript" in request(daemon.port, "/panel/main.js").getheader("Content-Type")
    for target in ("/panel/../web/main.js", "/panel/%2e%2e/CMakeLists.txt", "/panel/package.json",
                   "/panel/"):
        assert request(daemon.port, target).status == 404, target


def test_foreign_hosts_and_origins_are_forbidden(start_daemon):
    port = start_daemon(config='[network]\nhosts = ["Synth.Example"]').port
    own = socket.gethostname().split(".")[0]
    known = ["localhost", "LOCALHOST:1", "10.1.2.3:80", "[::1]:7770", own, f"{own}.local.",
             "synth.example:8080"]
    foreign = ["other.example", "localhost.other.example", "127.0.0.1.other.example", "[x]", ""]
    cases = [({"Host": host}, host in known) for host in known + foreign]
    cases += [({"Origin": origin}, is_allowed) for origin, is_allowed in [
        (f"http://127.0.0.1:{port}", True), ("https://synth.example", True), ("null", False),
        ("http://127.0.0.1:1", False), ("http://other.example", False), ("http://10.1.2.3", False)]]
    for headers, is_allowed in cases:
        assert request(port, "/tempo", headers).status == (200 if is_allowed else 403), headers
        assert request(port, "/", headers | UPGRADE).status == (101 if is_allowed else 403), headers


def test_the_allow_list_holds_on_every_transport(start_daemon):
    daemon = start_daemon(config='[network]\nallow = ["127.0.0.4/31"]')
    with udp_from("127.0.0.6", daemon.port) as outsider:
        outsider.send("/tempo", 50)
    with pytest.raises((EOFError, ConnectionError)):
        with Stream(daemon.port, source="127.0.0.6") as outsider:
            outsider.send("/tempo", 50)
            outsider.sync()
    for headers in {}, UPGRADE:
        with pytest.raises(ConnectionError):
            request(daemon.port, "/", headers, source="127.0.0.6")
    assert "127.0.0.6" in daemon.log()

    with udp_from("127.0.0.5", daemon.port) as udp, Stream(daemon.port, source="127.0.0.4") as tcp:
        assert udp.get("/tempo") == tcp.get("/tempo") == daemon.osc.get("/tempo") == 120


def test_a_port_in_use_is_named(daemon, tmp_path):
    command = [DESCANTD, "--config", daemon.config_path, "--port", str(daemon.port),
               "--jack-server", "none", "--state-dir", tmp_path / "second"]
    result = subprocess.run(command, capture_output=True, text=True, timeout=30)
    assert result.returncode != 0
    assert f":{daemon.port}" in result.stderr and "in use" in result.stderr
