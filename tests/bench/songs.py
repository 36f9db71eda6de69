#!/usr/bin/python3
"""How many times faster than real time whole songs render with the factory bank.

The songs are those of Debian's openttd-openmsx. The time is the CPU's, start-up included, of the
faster of two runs. It also gives what the mixer's strips add, with every fader, balance and two
sends in use, and what one shared reverb saves.
"""
import argparse
import resource
import statistics
import subprocess
import tempfile
from pathlib import Path

SONGS = Path("/usr/share/games/openttd/baseset/openmsx")
BYTES_PER_SECOND = 48000 * 2 * 4


STRIPS = """0 /bus/*/fx/*/type off
0 /part/*/mixer/level 0.99
0 /part/*/mixer/pan 0.01
0 /part/*/mixer/send/[12] 0.005
"""


def cpu_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def render(descantd: Path, song: Path, score: str = "", *flags: str) -> tuple[float, float]:
    """The seconds that it takes, and those that it lasts."""
    with tempfile.TemporaryDirectory() as folder:
        output = Path(folder) / "song.wav"
        before = cpu_seconds()
        subprocess.run([descantd, "render", "-", song, "-o", output, "--state-dir", folder, *flags],
                       input=score or "0 /sync", text=True, check=True)
        return cpu_seconds() - before, output.stat().st_size / BYTES_PER_SECOND


def speeds_of(descantd: Path, song: Path) -> list[float]:
    """As it is, with the strips, and with the shared reverb. The three take turns."""
    runs = [[render(descantd, song), render(descantd, song, STRIPS),
             render(descantd, song, "", "--setup", "general_midi")] for _ in range(2)]
    return [max(length / taken for taken, length in kind) for kind in zip(*runs)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--descantd", type=Path, required=True)
    descantd = parser.parse_args().descantd
    songs = {song.stem: speeds_of(descantd, song) for song in SONGS.glob("*.mid")}
    speeds = sorted((each[0], name) for name, each in songs.items())
    print(f"{len(speeds)} songs: median {statistics.median(each for each, _ in speeds):.0f} times "
          f"real time; slowest {speeds[0][0]:.0f} ({speeds[0][1]}), fastest {speeds[-1][0]:.0f}")
    for kind, name in [(1, "strips"), (2, "--setup general_midi")]:
        added = statistics.median(each[0] / each[kind] - 1 for each in songs.values())
        print(f"{name}: {added:+.1%} of the time, in the median")


if __name__ == "__main__":
    main()
