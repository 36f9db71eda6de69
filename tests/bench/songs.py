#!/usr/bin/python3
"""How many times faster than real time whole songs render with the factory bank.

The songs are those of Debian's openttd-openmsx. The time is the CPU's, start-up included, of the
faster of two runs.
"""
import argparse
import resource
import statistics
import subprocess
import tempfile
from pathlib import Path

SONGS = Path("/usr/share/games/openttd/baseset/openmsx")
BYTES_PER_SECOND = 48000 * 2 * 4


def cpu_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def speed_of(descantd: Path, song: Path) -> float:
    with tempfile.TemporaryDirectory() as folder:
        output = Path(folder) / "song.wav"
        before = cpu_seconds()
        subprocess.run([descantd, "render", song, "-o", output, "--state-dir", folder], check=True)
        return output.stat().st_size / BYTES_PER_SECOND / (cpu_seconds() - before)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--descantd", type=Path, required=True)
    descantd = parser.parse_args().descantd
    speeds = sorted((max(speed_of(descantd, song) for _ in range(2)), song.stem)
                    for song in SONGS.glob("*.mid"))
    print(f"{len(speeds)} songs: median {statistics.median(each for each, _ in speeds):.0f} times "
          f"real time; slowest {speeds[0][0]:.0f} ({speeds[0][1]}), fastest {speeds[-1][0]:.0f}")


if __name__ == "__main__":
    main()
