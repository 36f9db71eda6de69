"""What other machines may do, with a password and without."""
import json
import os
import subprocess

import pytest

from harness import DESCANTCTL
from streams import Stream, request, udp_from

PLAYER, STRANGER = "10.9.0.2", "10.9.0.3"
PASSWORD = "open sésame+1"
FORM = "password=open+s%C3%A9same%2B1"
BROWSER = {"Accept": "text/html"}
SAVES = [("/preset/save", "a"), ("/setup/save", "a"), ("/preset/favourite", "a", 1),
         ("/record/start",), ("/record/stop",), ("/monitor/start",)]
REMOVALS = [("/preset/remove", "a"), ("/setup/remove", "a")]


def refusals(client, messages):
    for message in messages:
        client.send(*message)
        client.sync()
    return [cause for _, cause in client.errors()]


@pytest.fixture
def guarded(private_network, start_daemon, tmp_path):
    config = tmp_path / "guarded.toml"
    config.touch()
    subprocess.run([DESCANTCTL, "password", config], input=PASSWORD.encode(), check=True)
    return start_daemon(config=config.read_text())


def log_in(daemon, source, form=FORM):
    return request(daemon.port, "/login", method="POST", source=source, body=form)


def test_without_a_password_all_is_open_but_files(private_network, start_daemon):
    daemon = start_daemon("--listen", "0.0.0.0")
    assert b"main.js" in request(daemon.port, "/", BROWSER, source=PLAYER).body
    for method, target in [("GET", "/backup"), ("GET", "/files/presets"), ("POST", "/login")]:
        response = request(daemon.port, target, method=method, source=PLAYER)
        assert response.status == 403 and b"descantctl password" in response.body
    with Stream(daemon.port, source=PLAYER) as client:
        assert refusals(client, SAVES) == []
        causes = refusals(client, [*REMOVALS, ("/device/choose", "", 0)])
    assert len(causes) == 3 and all("descantctl password" in cause for cause in causes)


def test_anyone_may_play_and_saving_needs_a_login(guarded):
    with udp_from(PLAYER, guarded.port) as surface:
        assert refusals(surface, [("/preset/load", "piano"), ("/gain", 0.5), ("/subscribe",)]) == []
        assert refusals(surface, [("/login", PASSWORD)]) == ["this needs TCP or a WebSocket"]
        assert len(refusals(surface, SAVES)) == len(SAVES)
    with Stream(guarded.port, source=PLAYER) as client:
        assert refusals(client, [("/login", "guess")]) == ["wrong password"]
        causes = refusals(client, SAVES + REMOVALS + [("/dx7/export", "a")])
        assert len(causes) == 9 and not guarded.state_dir.exists()
        client.send("/login", PASSWORD)
        assert refusals(client, SAVES + REMOVALS) == []
    assert refusals(guarded.osc, [("/preset/save", "b"), ("/preset/remove", "b")]) == []
    assert "same" not in guarded.log()


def test_a_browser_keeps_a_cookie_until_it_logs_out(guarded):
    def get(target, headers):
        return request(guarded.port, target, headers, source=PLAYER)

    assert b"login.js" in get("/", BROWSER).body
    assert [get(target, {}).status for target in (
        "/panel/login.js", "/tempo", "/panel/main.js", "/backup", "/%66iles/waves")] == [
            200, 200, 401, 401, 401]

    cookie = log_in(guarded, PLAYER).getheader("Set-Cookie")
    assert "HttpOnly" in cookie and "SameSite=Strict" in cookie
    headers = {"Cookie": "other=1; " + cookie.partition(";")[0]}
    assert json.loads(get("/login", headers).body) == {"password": True, "access": "full"}
    assert b"main.js" in get("/", headers | BROWSER).body and get("/backup", headers).status == 200
    with Stream(guarded.port, "websocket", source=PLAYER, headers=headers) as panel:
        assert refusals(panel, SAVES[:1]) == []
        request(guarded.port, "/logout", headers, "POST", PLAYER)
        assert len(refusals(panel, SAVES[:1])) == 1
    assert get("/backup", headers).status == 401


def test_a_stranger_runs_out_of_tries_and_the_player_does_not(guarded):
    statuses = [log_in(guarded, STRANGER, "password=guess").status for _ in range(12)]
    assert statuses[:5] == [401] * 5 and statuses.count(429) >= 5
    assert log_in(guarded, PLAYER).status == 204


@pytest.fixture
def small_disk(tmp_path):
    if os.geteuid() != 0:
        pytest.skip("mounting needs root")
    folder = tmp_path / "descant/state"
    folder.mkdir(parents=True)
    subprocess.run(["mount", "-t", "tmpfs", "-o", "size=1m", "small", folder], check=True)
    yield
    subprocess.run(["umount", "--lazy", folder], check=True)


def test_uploads_and_recordings_leave_room_for_the_state(small_disk, start_daemon):
    daemon = start_daemon(config="save_state = true")
    for body in bytes(1_020_000), iter([bytes(1_020_000)]):
        assert request(daemon.port, "/files/samples/a.wav", method="PUT", body=body).status == 507
    daemon.osc.send("/record/start")
    assert "No space left" in daemon.osc.receive("/error", 60)[1]
    daemon.osc.send("/tempo", 77)
    daemon.osc.sync()
    daemon.stop()
    assert "tempo = 77" in (daemon.state_dir / "state.toml").read_text()
