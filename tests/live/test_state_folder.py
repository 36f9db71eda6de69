"""Two daemons that are given the same state folder."""
import signal

import pytest

from test_daemon import reload

SAVING = "save_state = true"
WARNING = "another Descant keeps its state in"


def set_tempo(daemon, tempo):
    daemon.osc.send("/tempo", tempo)
    daemon.osc.sync()


@pytest.fixture
def first(start_daemon):
    daemon = start_daemon(config=SAVING)
    set_tempo(daemon, 91)
    return daemon


def test_the_second_says_so_and_saves_no_state_even_if_it_ends_last(first, start_daemon):
    second = start_daemon("--state-dir", first.state_dir, config=SAVING, name="second")
    assert WARNING in second.log() and WARNING not in first.log()
    set_tempo(second, 92)
    first.stop()
    second.osc.send("/preset/save", "shared")
    assert second.osc.errors() == []
    second.stop()
    assert first.start().osc.get("/tempo") == 91
    first.osc.send("/preset/load", "shared")
    assert first.osc.errors() == []


def test_a_killed_daemon_leaves_no_lock(first):
    first.stop(signal.SIGKILL)
    assert WARNING not in first.start().log()


def test_a_daemon_that_saves_no_state_takes_no_lock(start_daemon):
    first = start_daemon()
    second = start_daemon("--state-dir", first.state_dir, config=SAVING, name="second")
    assert WARNING not in second.log()


def test_a_reload_into_a_folder_in_use_leaves_it_alone(first, start_daemon):
    first.stop()
    first.start()
    second = start_daemon("--state-dir", first.state_dir, name="second")
    reload(second, SAVING)
    assert WARNING in second.log()
    set_tempo(second, 92)
    second.stop()
    assert [path.name for path in first.state_dir.iterdir()] == ["state.toml"]
    assert "tempo = 91" in (first.state_dir / "state.toml").read_text()


def test_a_reload_changes_nothing_about_who_saves(first, start_daemon):
    second = start_daemon("--state-dir", first.state_dir, config=SAVING, name="second")
    first.rejoin()
    assert (first.osc.status()["state"], second.osc.status()["state"]) == ("saving", "blocked")
    first.stop()
    second.rejoin()
    assert second.osc.status()["state"] == "blocked"
    assert first.start().osc.status()["state"] == "saving"
    reload(second, "")
    second.wait_for(state="off")
