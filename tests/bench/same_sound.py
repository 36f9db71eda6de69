#!/usr/bin/python3
"""Checks that two builds of descantd render the same bytes.

It plays every factory preset, some songs and a dense random score on each SIMD path that this
processor has. Both builds read the reference's factory sounds. The exit status is 1 if any differ.
"""
import argparse
import hashlib
import random
import re
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from songs import SONGS

PATHS = ["scalar", "sse4", "avx2", "avx512", "neon"]
SONG_COUNT = 4
SONG_SECONDS = 20
KNOBS = ["gain", "pan", "algorithm", "voice/*", "op/*/ratio", "op/*/index", "op/*/feedback",
         "op/?/mode", "op/d/shape", "op/d/unison/*", "noise/*", "filter/1/*", "filter/2/*",
         "filter/routing", "env/1/release", "env/2/decay", "lfo/1/rate", "lfo/1/retrigger",
         "lfo/2/sync", "macro/1", "macro/2", "fx/1/*", "fx/2/mix"]
TARGETS = ["gain", "voice/pitch", "voice/pan", "op/d/level", "op/c/index", "filter/1/cutoff",
           "macro/1", "lfo/1/rate", "fx/1/mix"]
SOURCES = ["env/2", "lfo/1", "lfo/2", "velocity", "key", "pressure", "wheel", "macro/2", "random"]
WAVES = ["sine", "saw", "pulse", "slope", "noise", "exact_saw", "triangle"]


def preset_score(name: str) -> str:
    """A low note, a chord wider than the narrowest vector, and a macro that moves."""
    lines = [f"0 /preset/load {name}", "0 /note/play 38 110 0.3", "0.25 /macro/1 0.7"]
    lines += [f"0.1{n} /note/play {42 + 5 * n} {50 + 9 * n} 0.3" for n in range(9)]
    return "\n".join(lines)


def random_message(dice: random.Random, presets: list[str]) -> str:
    part, note = f"/part/{dice.randint(1, 5)}", dice.randint(30, 90)
    channel, byte = dice.choice([0, 1, 2, 3, 4, 15]), dice.randrange(128)
    play = f"{part}/note/play {note} {dice.randint(1, 127)} {dice.random():.3f}"
    weighted = {
        play: 30,
        f"{play} preset {dice.choice(presets)}": 6,
        f"{play} filter/1/cutoff {dice.randint(100, 9000)} voice/pan -0.5": 6,
        f"/midi {0x90 + channel} {note} {byte}": 8,
        f"/midi {dice.choice([0xA0, 0xE0]) + channel} {note} {byte}": 6,
        f"/midi {0xB0 + channel} {dice.choice([1, 5, 7, 10, 11, 64, 65, 66, 74])} {byte}": 8,
        f"/midi {0xB0 + channel} {dice.choice([120, 121, 123, 126, 127])} 0": 1,
        f"/midi {0xB0 + channel} 101 0 100 {dice.choice([0, 1, 6])} 6 {dice.randrange(4)}": 1,
        f"/norm{part}/{dice.choice(KNOBS)} {dice.random() ** 2:.3f} {dice.choice([0, 0.1])}": 12,
        f"{part}/op/{dice.choice('abcd')}/wave {dice.choice(WAVES)}": 3,
        f"{part}/dock/detach {dice.choice(TARGETS)}": 3,
        f"{part}/preset/load {dice.choice(presets)}": 2,
        f"{part}/notes_off": 1,
        f"/dirt/play s {dice.choice(presets + ['none'])} orbit {channel} cutoff {byte * 40 + 50} "
        f"room {dice.random():.2f} delta 0.2 cut {dice.randrange(2)} cps 0.6": 4,
    }
    target = dice.choice(TARGETS)
    weighted[f"{part}/dock/detach {target};{part}/dock/attach {target} {dice.choice(SOURCES)} "
             f"{dice.uniform(-0.3, 0.3):.2f}"] = 3
    return dice.choices(list(weighted), list(weighted.values()))[0]


def random_score(presets: list[str], seed: int) -> str:
    dice = random.Random(seed)
    times = sorted(dice.uniform(0, 6) for _ in range(3000))
    return "\n".join(f"{time:.5f} {message}" for time in times
                     for message in random_message(dice, presets).split(";"))


def cases(folder: Path, factory: Path) -> dict[str, list[str]]:
    """The arguments of `descantd render`, by name."""
    presets = sorted(file.stem for file in (factory / "presets").glob("*.toml"))
    scores = {name: (preset_score(name), ["--duration", "0.7"]) for name in presets}
    scores["random"] = (random_score(presets, 1), ["--duration", "7"])
    scores["random, few voices"] = (random_score(presets, 2), ["--duration", "7", "--voices", "24",
                                                               "--rate", "22050"])
    found = {}
    for name, (text, flags) in scores.items():
        (folder / f"{name}.score").write_text(text)
        found[name] = [str(folder / f"{name}.score"), *flags]
    for song in sorted(SONGS.glob("*.mid"))[::8][:SONG_COUNT]:
        found[song.name] = [str(song), "--duration", str(SONG_SECONDS)]
    return found


def paths_of(descantd: Path) -> list[str]:
    refusal = subprocess.run([descantd, "render", "-", "-o", "-", "--simd", "none"],
                             capture_output=True, text=True, check=False).stderr
    return [path for path in PATHS if re.search(rf"\b{path}\b", refusal)]


def digest(descantd: Path, state: Path, arguments: list[str]) -> str:
    sound = subprocess.run([descantd, "render", *arguments, "-o", "-", "--state-dir", state],
                           stdout=subprocess.PIPE, check=True).stdout
    if not sound.strip(b"\0"):
        sys.exit(f"{arguments[0]} is silent, so it compares nothing")
    return hashlib.sha256(sound).hexdigest()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("reference", type=Path, help="the descantd of a build tree or a package")
    parser.add_argument("candidate", type=Path)
    options = parser.parse_args()
    factory = options.reference.resolve().parent.parent / "share/descant"
    paths = paths_of(options.reference)
    if not paths:
        sys.exit(f"{options.reference} names no SIMD path")
    with tempfile.TemporaryDirectory() as folder, ThreadPoolExecutor(2) as pool:
        renders = {f"{name} on {path}": [*arguments, "--simd", path]
                   for name, arguments in cases(Path(folder), factory).items() for path in paths}

        def differs(arguments: list[str]) -> bool:
            return (digest(options.reference, factory, arguments)
                    != digest(options.candidate, factory, arguments))

        different = [name for name, wrong in zip(renders, pool.map(differs, renders.values()))
                     if wrong]
    for name in different:
        print(f"differs: {name}")
    print(f"{len(renders) - len(different)} of {len(renders)} renders are the same "
          f"({', '.join(paths)})")
    sys.exit(1 if different else 0)


if __name__ == "__main__":
    main()
