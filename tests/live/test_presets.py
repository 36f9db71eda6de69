"""Presets and the bank in a running daemon, where files are read on another thread."""
from harness import wait_until


def write_preset(daemon, name, body):
    (daemon.state_dir / "presets").mkdir(parents=True, exist_ok=True)
    (daemon.state_dir / f"presets/{name}.toml").write_text(f"format = 1\n{body}\n")


def test_saves_loads_and_edits_keep_their_order(daemon):
    for number in range(12):
        daemon.osc.send("/algorithm", number)
        daemon.osc.send("/preset/save", "mine")
        daemon.osc.send("/part/2/preset/load", "mine")
        daemon.osc.send("/part/2/algorithm")
    assert [daemon.osc.receive("/part/2/algorithm") for _ in range(12)] == [[n] for n in range(12)]


def test_a_program_change_picks_up_an_edited_file(daemon):
    def plays(algorithm):
        daemon.osc.send("/midi", 0xC0, 3)
        return daemon.osc.get("/algorithm") == algorithm

    write_preset(daemon, "mine", "algorithm = 5")
    (daemon.state_dir / "bank.toml").write_text('format = 1\nprograms.3 = "mine"\n')
    assert plays(5)
    write_preset(daemon, "mine", "algorithm = 6")
    wait_until(lambda: plays(6))
