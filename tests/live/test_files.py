"""The user's files over HTTP: uploads, the bin and backups."""
import io
import json
import resource
import signal
import socket
import tarfile
import tempfile
import urllib.parse
import wave
import zipfile

import numpy as np
import pytest

from harness import wait_until
from streams import query, request

PRESET = b"format = 2\ngain = 0.25\n"
SCALE = b"! fifths\nFifths\n2\n3/2\n2/1\n"


def wav(frames=2048):
    data = io.BytesIO()
    with wave.open(data, "wb") as file:
        file.setparams((1, 2, 48000, 0, "NONE", ""))
        file.writeframes((16384 * np.sin(np.arange(frames) * np.pi / 1024)).astype("<i2").tobytes())
    return data.getvalue()


GOOD = {"presets/Ярко <b>.toml": PRESET, "setups/gig.toml": b"format = 2\ntempo = 90\n",
        "waves/arc.wav": wav(), "samples/hit/1.WAV": wav(300_000), "samples/lone.wav": wav(),
        "dx7/rom.syx": bytes.fromhex("f04300092000") + bytes(4097) + b"\xf7",
        "tunings/fifths.scl": SCALE, "tunings/a.kbm": b"0\n0\n127\n60\n69\n440\n0\n"}


def call(daemon, method, path, body=None):
    return request(daemon.port, urllib.parse.quote(path), method=method, body=body)


def put(daemon, path, body):
    response = call(daemon, "PUT", path, body)
    assert response.status == 204, response.body


def tree(daemon):
    return {str(path.relative_to(daemon.state_dir)): path.read_bytes()
            for path in daemon.state_dir.rglob("*") if path.is_file()}


def names(daemon, address):
    daemon.osc.send(address)
    return daemon.osc.receive(address)


def tar_of(entries, mode="w:gz"):
    data = io.BytesIO()
    with tarfile.open(fileobj=data, mode=mode) as archive:
        for entry, content in entries.items():
            info = tarfile.TarInfo(entry) if isinstance(entry, str) else entry
            info.size = len(content)
            archive.addfile(info, io.BytesIO(content))
    return data.getvalue()


def test_each_kind_goes_up_is_listed_plays_and_comes_down(daemon):
    for path, content in GOOD.items():
        put(daemon, f"/files/{path}", content)
        assert call(daemon, "GET", f"/files/{path}").body == content
    assert tree(daemon) == GOOD
    assert [(file["name"], file["size"]) for file in query(daemon.port, "/files/samples")] == [
        ("hit/1.WAV", 600044), ("lone.wav", 4140)]
    assert "arc" in names(daemon, "/wave/list") and "hit" in names(daemon, "/sample/list")
    for name in "rom/32", "Ярко <b>":
        daemon.osc.send("/preset/load", name)
    daemon.osc.send("/sample/shape", "hit", 0)
    assert daemon.osc.errors() == [] and daemon.osc.get("/gain") == 0.25
    shape = daemon.osc.receive("/sample/shape")
    assert shape == ["hit", 0, 6.25, 0, 1] + [pytest.approx(0.5, abs=0.01)] * 256
    assert call(daemon, "GET", "/files/presets/piano.toml").body.startswith(b"format")


def test_a_bad_upload_is_named_and_changes_nothing(daemon):
    for path, content in GOOD.items():
        put(daemon, f"/files/{path}", content)
    for path in GOOD:
        response = call(daemon, "PUT", f"/files/{path}", b"a shopping list")
        assert response.status == 400 and response.body.decode().startswith(path), response.body
    for path, body, status, cause in [
            ("presets/big.toml", bytes(5 << 20), 413, "1 MiB"),
            ("presets/big.toml", iter([bytes(1 << 20)] * 3), 413, "1 MiB"),
            ("presets/a.txt", PRESET, 400, ".toml"), ("presets/.a.toml", PRESET, 400, "dot"),
            ("presets/../state.toml", PRESET, 400, "slash"), ("../a.toml", PRESET, 404, "presets"),
            ("samples/../a.wav", wav(), 400, "dot"), ("samples/a/b/c.wav", wav(), 400, "slash"),
            ("recordings/a.wav", wav(99999), 405, "GET")]:
        response = call(daemon, "PUT", f"/files/{path}", body)
        assert (response.status, cause in response.body.decode()) == (status, True), response.body
    assert call(daemon, "DELETE", "/files/presets/piano.toml").status == 400
    assert call(daemon, "DELETE", "/files/presets/none.toml").status == 404

    with socket.create_connection(("127.0.0.1", daemon.port)) as cut:
        cut.sendall(b"PUT /files/samples/lone.wav HTTP/1.1\r\nContent-Length: 600044\r\n\r\n"
                    + wav(300_000)[:200_000])
        wait_until(lambda: list(daemon.state_dir.glob(".upload*")))
    wait_until(lambda: not list(daemon.state_dir.glob(".upload*")))
    resource.prlimit(daemon.process.pid, resource.RLIMIT_FSIZE, (100_000, 100_000))
    assert b"too large" in call(daemon, "PUT", "/files/samples/lone.wav", wav(300_000)).body
    assert tree(daemon) == GOOD


def test_what_is_replaced_or_removed_can_be_had_back(daemon):
    newer = PRESET + b"pan = 1\n"
    for content in PRESET, PRESET, newer:
        put(daemon, "/files/presets/a.toml", content)
    put(daemon, "/files/samples/hit/1.wav", wav())
    assert call(daemon, "DELETE", "/files/samples/hit/1.wav").status == 204
    assert "hit" not in names(daemon, "/sample/list")

    entries = query(daemon.port, "/files/bin")
    assert [entry["path"] for entry in entries] == ["samples/hit/1.wav", "presets/a.toml"]
    for entry in entries:
        assert call(daemon, "POST", f"/files/bin/{entry['id']}").status == 204
    assert sorted(tree(daemon).values()) == sorted([PRESET, wav(), newer])
    assert call(daemon, "GET", "/files/presets/a.toml").body == PRESET
    assert call(daemon, "POST", "/files/bin/77").status == 404
    assert call(daemon, "DELETE", "/files/bin").status == 204
    assert query(daemon.port, "/files/bin") == []


def test_the_bin_drops_its_oldest(daemon):
    (daemon.state_dir / "recordings").mkdir(parents=True)
    for name in "abc":
        with open(daemon.state_dir / f"recordings/{name}.wav", "wb") as sparse:
            sparse.truncate(100 << 20)
        assert call(daemon, "DELETE", f"/files/recordings/{name}.wav").status == 204
    assert [entry["path"] for entry in query(daemon.port, "/files/bin")] == [
        "recordings/c.wav", "recordings/b.wav"]


def test_a_backup_brings_everything_to_another_daemon(daemon, start_daemon):
    for path, content in GOOD.items():
        put(daemon, f"/files/{path}", content)
    (daemon.state_dir / "presets/broken.toml").write_text("gain =")
    for message in [("/preset/favourite", "piano", 1), ("/part/3/op/a/wave", "arc"),
                    ("/record/start",), ("/record/stop",)]:
        daemon.osc.send(*message)
    assert daemon.osc.errors() == []
    backup = call(daemon, "GET", "/backup").body
    with tarfile.open(fileobj=io.BytesIO(backup)) as archive:
        assert set(archive.getnames()) == {*GOOD, "state.toml", "favourites.toml"}
    assert "presets/broken.toml" in names(daemon, "/warning/list")[-1]

    other = start_daemon(name="other")
    put(other, "/backup", backup)
    assert GOOD.items() <= tree(other).items()
    assert other.osc.get("/part/3/op/a/wave") == "arc"
    assert names(other, "/preset/favourites") == ["piano"]
    assert query(other.port, "/files/bin")[0]["path"] == "setups/before_restore.toml"

    zipped = io.BytesIO()
    with zipfile.ZipFile(zipped, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("my backup/presets/Ёж.toml", PRESET)
    put(other, "/backup", zipped.getvalue())
    assert "Ёж" in names(other, "/preset/list")


def test_a_bad_backup_changes_nothing(daemon):
    link = tarfile.TarInfo("presets/link.toml")
    link.type, link.linkname = tarfile.SYMTYPE, "a.toml"
    good = {"presets/a.toml": PRESET}
    archives = [tar_of(good | {entry: content}) for entry, content in [
        (link, b""), ("../presets/b.toml", PRESET), ("/presets/b.toml", PRESET),
        ("descant.toml", b""), ("recordings/a.wav", wav()), ("waves/a.wav", b"no"),
        ("presets/b.toml", bytes(9 << 20))]]
    noise = np.random.default_rng(0).bytes(99999)
    whole = tar_of(good | {"samples/noise.wav": wav(0)[:40] + noise})
    flipped = whole[:60000] + bytes([whole[60000] ^ 1]) + whole[60001:]
    cut = tar_of(good | {"presets/b.toml": PRESET}, "w")[:1024]
    for archive in [*archives, whole[:50000], flipped, cut, b"", b"a shopping list"]:
        assert call(daemon, "PUT", "/backup", archive).status in (400, 413)
        assert tree(daemon) == {}


def test_samples_may_be_on_another_disk(daemon):
    daemon.state_dir.mkdir()
    with tempfile.TemporaryDirectory(dir="/dev/shm") as stick:
        (daemon.state_dir / "samples").symlink_to(stick)
        for frames in 100, 200:
            put(daemon, "/backup", tar_of({"samples/hit/a.wav": wav(frames)}))
        assert call(daemon, "GET", "/files/samples/hit/a.wav").body == wav(200)
        assert call(daemon, "DELETE", "/files/samples/hit/a.wav").status == 204
    assert sorted(tree(daemon).values(), key=len) == [wav(100), wav(200)]


def test_a_backup_does_not_depend_on_the_samples_memory_or_on_chunks(start_daemon):
    daemon = start_daemon("--sample-memory", "1")
    assert b"too long" in call(daemon, "PUT", "/files/samples/a.wav", wav(300_000)).body
    put(daemon, "/backup", tar_of({"samples/a.wav": wav(300_000)}))
    with socket.create_connection(("127.0.0.1", daemon.port)) as old:
        old.sendall(b"GET /backup HTTP/1.0\r\n\r\n")
        backup = old.makefile("rb").read().partition(b"\r\n\r\n")[2]
    with tarfile.open(fileobj=io.BytesIO(backup)) as archive:
        assert archive.extractfile("samples/a.wav").read() == wav(300_000)


def test_an_upload_that_a_crash_cut_off_goes_at_the_next_start(daemon):
    with socket.create_connection(("127.0.0.1", daemon.port)) as cut:
        cut.sendall(b"PUT /files/waves/a.wav HTTP/1.1\r\nContent-Length: 9\r\n\r\n")
        wait_until(lambda: list(daemon.state_dir.glob(".upload*")))
        daemon.stop(signal.SIGKILL)
    daemon.start()
    wait_until(lambda: not list(daemon.state_dir.glob(".upload*")))


def test_a_foreign_page_cannot_change_files(daemon):
    foreign = {"Origin": "http://example.org"}
    assert request(daemon.port, "/files/presets/a.toml", foreign, "PUT", body=PRESET).status == 403
    assert json.loads(request(daemon.port, "/login").body) == {"password": False, "access": "full"}
    assert tree(daemon) == {}
