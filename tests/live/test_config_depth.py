"""The TOML parser recurses on every dot of a key."""
import subprocess

from harness import DESCANTD


def test_a_key_nested_too_deeply_is_refused_with_its_line(tmp_path):
    config = tmp_path / "deep.toml"
    config.write_text("voices = 8\n" + "a." * 200_000 + "a = 1\n")
    result = subprocess.run([DESCANTD, "--check-config", "--config", config], capture_output=True,
                            text=True, timeout=30)
    assert result.returncode == 2
    assert "deep.toml:2: keys are nested too deeply" in result.stderr
