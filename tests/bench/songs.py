#!/usr/bin/python3
"""How many times faster than real time whole songs render with the factory bank.

The songs are those of Debian's openttd-openmsx. The time is the CPU's, start-up included, of the
fastest run. It also gives what the mixer's strips add, with every fader, balance and two
sends in use, what one shared reverb saves, and the ratio to FluidSynth with TimGM6mb.
"""
import argparse
import resource
import statistics
import subprocess
import tempfile
from pathlib import Path

SONGS = Path("/usr/share/games/openttd/baseset/openmsx")
SOUND_FONT = Path("/usr/share/sounds/sf2/TimGM6mb.sf2")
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


def render_in_fluidsynth(song: Path) -> tuple[float, float]:
    with tempfile.TemporaryDirectory() as folder:
        output = Path(folder) / "song.wav"
        before = cpu_seconds()
        subprocess.run(["fluidsynth", "-niq", "-r", "48000", "-O", "float", "-F", output,
                        SOUND_FONT, song], capture_output=True, check=True)
        return cpu_seconds() - before, output.stat().st_size / BYTES_PER_SECOND


def speeds_of(descantd: Path, song: Path, runs: int) -> list[float]:
    """As it is, with the strips, with the shared reverb, and in FluidSynth. They take turns."""
    times = [[render(descantd, song), render(descantd, song, STRIPS),
              render(descantd, song, "", "--setup", "general_midi"), render_in_fluidsynth(song)]
             for _ in range(runs)]
    return [max(length / taken for taken, length in kind) for kind in zip(*times)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--descantd", type=Path, required=True)
    parser.add_argument("--runs", type=int, default=2)
    arguments = parser.parse_args()
    songs = {song.stem: speeds_of(arguments.descantd, song, arguments.runs)
             for song in SONGS.glob("*.mid")}
    speeds = sorted((each[0], name) for name, each in songs.items())
    print(f"{len(speeds)} songs: median {statistics.median(each for each, _ in speeds):.0f} times "
          f"real time; slowest {speeds[0][0]:.0f} ({speeds[0][1]}), fastest {speeds[-1][0]:.0f}")
    for kind, name in [(1, "strips"), (2, "--setup general_midi")]:
        added = statistics.median(each[0] / each[kind] - 1 for each in songs.values())
        print(f"{name}: {added:+.1%} of the time, in the median")
    ratios = sorted(each[0] / each[3] for each in songs.values())
    print(f"{statistics.median(ratios):.1f} times FluidSynth in the median, "
          f"from {ratios[0]:.1f} to {ratios[-1]:.1f}")


if __name__ == "__main__":
    main()
