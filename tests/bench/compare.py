#!/usr/bin/python3
"""How many voices one core can play in real time, in Descant, scsynth, Csound and hexter.

Each engine renders the same held notes offline at 48 kHz in blocks of 64 frames. The figure is
voices times seconds of sound, over the CPU seconds of the fastest run less those of starting up.
A row counts only if every engine sounds throughout, and Descant's spectral centroid is within 4% of
scsynth's.
"""
import argparse
import resource
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

from engines import Csound, Descant, Engine, Hexter, Scsynth, dx7_path, sample_path
from workloads import RATE, WORKLOADS, Workload, dx7_voice, write_sample

SECONDS = 15.0
STARTUP_SECONDS = 0.05
CENTROID_TOLERANCE = 0.04


def cpu_seconds(engine: Engine, workload: Workload, seconds: float) -> float:
    command = engine.command(workload, seconds)
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    with open(engine.stdout, "wb") as stdout:
        result = subprocess.run(command, stdin=subprocess.DEVNULL, stdout=stdout,
                                stderr=subprocess.PIPE)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    if result.returncode != 0:
        sys.exit(f"{engine.name} failed: {result.stderr.decode(errors='replace')[-300:]}")
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def late_centroid(engine: Engine) -> float:
    left = np.fromfile(engine.output, "<f4")[::2]
    end = left[-10 * RATE:].astype(float)
    if abs(len(left) / RATE - SECONDS) > 0.02 or not np.isfinite(left).all() or end.std() < 1e-4:
        sys.exit(f"{engine.name} gave sound that is silent, not finite or of the wrong length")
    levels = [second.std() for second in np.array_split(left, round(SECONDS))]
    if min(levels) < max(levels) / 2:  # the envelopes alone fall to 0.7
        sys.exit(f"{engine.name} did not keep all its voices sounding")
    power = np.mean(np.abs(np.fft.rfft(end.reshape(-1, RATE) * np.hanning(RATE))) ** 2, axis=0)
    return float(np.average(np.arange(len(power)), weights=power))


def voices_per_core(engine: Engine, workload: Workload, runs: int) -> float:
    startup, whole = (min(cpu_seconds(engine, workload, seconds) for _ in range(runs))
                      for seconds in (STARTUP_SECONDS, SECONDS))
    return workload.voices * (SECONDS - STARTUP_SECONDS) / (whole - startup)


def parse_arguments() -> argparse.Namespace:
    listing = "\n".join(f"  {name:12}{load.summary}" for name, load in WORKLOADS.items())
    parser = argparse.ArgumentParser(description=__doc__, epilog=f"workloads:\n{listing}",
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("workloads", nargs="*", metavar="WORKLOAD", help="the default is all")
    parser.add_argument("--descantd", type=Path, required=True)
    parser.add_argument("--simd", default="auto")
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("--at-least", type=float, default=0, metavar="RATIO",
                        help="fail below this ratio to the faster peer")
    arguments = parser.parse_args()
    for name in set(arguments.workloads) - set(WORKLOADS):
        parser.error(f"there is no workload {name}: choose from {', '.join(WORKLOADS)}")
    if arguments.runs < 1:
        parser.error("--runs must be at least 1")
    return arguments


def main() -> int:
    arguments = parse_arguments()
    passed = True
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(temporary)
        write_sample(sample_path(folder))
        dx7_path(folder).parent.mkdir()
        dx7_path(folder).write_bytes(dx7_voice())
        descant, scsynth = Descant(folder, arguments.descantd, arguments.simd), Scsynth(folder)
        engines = [descant, scsynth, Csound(folder), Hexter(folder)]
        print("voices a core" + "".join(f"{engine.name:>10}" for engine in engines))
        for name in arguments.workloads or WORKLOADS:
            workload = WORKLOADS[name]
            speeds = [voices_per_core(each, workload, arguments.runs) if each.plays(workload) else 0
                      for each in engines]
            centroids = [late_centroid(each) for each in engines if each.plays(workload)]
            ratio = speeds[0] / max(speeds[1:])
            is_alike = abs(centroids[0] / centroids[1] - 1) < CENTROID_TOLERANCE
            verdict = (f"{ratio:.1f} times the faster peer" if is_alike else
                       f"not the same sound: centroids {centroids[0]:.0f}, {centroids[1]:.0f} Hz")
            cells = "".join(f"{speed:10.0f}" if speed else " " * 10 for speed in speeds)
            print(f"{name:13}{cells}  {verdict}", flush=True)
            passed &= is_alike and ratio >= arguments.at_least
    return 0 if passed else 1


if __name__ == "__main__":
    sys.exit(main())
