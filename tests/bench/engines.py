"""How each engine is made to render a workload as raw stereo floats."""
import os
import subprocess
import sys
from abc import ABC, abstractmethod
from pathlib import Path

from workloads import BLOCK, DECAY_SECONDS, RATE, SAMPLE_NAME, SAMPLE_ROOT, Note, Workload

HERE = Path(__file__).resolve().parent


def sample_path(folder: Path) -> Path:
    return folder / f"{SAMPLE_NAME}.wav"


def dx7_path(folder: Path) -> Path:
    return folder / "dx7/bench.dx7"


class Engine(ABC):
    name: str

    def __init__(self, folder: Path) -> None:
        self.score = folder / f"{self.name}.score"
        self.output = folder / f"{self.name}.raw"  # never a device: Csound would replace it
        self.stdout = folder / f"{self.name}.log"
        self.sample = sample_path(folder)
        self.folder = folder

    def plays(self, workload: Workload) -> bool:
        return True

    @abstractmethod
    def command(self, workload: Workload, seconds: float) -> list[str]:
        """Writes the score, and returns the command that renders it."""


class Descant(Engine):
    name = "descant"
    PATCHES = {
        "fm": ["op/a/ratio 3", "op/b/ratio 2",
               "op/a/index 1.5", "dock/attach op/a/index env/2 1 scale",
               "op/b/index 1.5", "dock/attach op/b/index env/3 1 scale",
               "op/c/index 1.5", "dock/attach op/c/index env/4 1 scale"],
        # The cutoff's range is 9.97 octaves, so this depth is four.
        "sub": ["op/d/wave saw", "filter/1/type lowpass", "filter/1/cutoff 300", "filter/1/q 2",
                "dock/attach filter/1/cutoff env/2 0.4014"],
        "supersaw": ["op/d/wave saw", "op/d/unison/mode supersaw", "op/d/unison/spread 1",
                     "op/d/unison/detune 0.011", "op/d/unison/mix 1",
                     "filter/1/type lowpass", "filter/1/model ladder", "filter/1/cutoff 300",
                     "filter/1/q 2", "dock/attach filter/1/cutoff env/2 0.4014"],
        "sample": ["generator sample", f"sample/name {SAMPLE_NAME}", "sample/mode loop",
                   f"sample/root {SAMPLE_ROOT}"],
    }

    def __init__(self, folder: Path, program: Path, simd: str) -> None:
        super().__init__(folder)
        self.stdout = self.output
        self.program = program
        self.simd = simd

    def command(self, workload: Workload, seconds: float) -> list[str]:
        def note_on(note: Note) -> str:
            place = f" sample/begin {note.begin:.7f}" if workload.patch == "sample" else ""
            return f"note/on {note.key} 127 voice/pan {note.pan:.5f}{place}"

        shape = ["attack 0.01", f"decay {DECAY_SECONDS}", "sustain 0.6"]
        envelopes = [f"env/{n}/{stage}" for n in (1, 2, 3, 4) for stage in shape]
        sound = (["preset/load bench/1"] if workload.patch == "dx7"
                 else self.PATCHES[workload.patch] + envelopes) + [f"gain {1 / 128}"]
        events = [(part, line) for part in range(workload.parts) for line in sound]
        events += [(n % workload.parts, note_on(note)) for n, note in enumerate(workload.notes())]
        self.score.write_text("".join(f"0 /part/{part + 1}/{line}\n" for part, line in events))
        return [str(self.program), "render", str(self.score), "-o", "-", "--rate", str(RATE),
                "--period", str(BLOCK), "--duration", str(seconds), "--simd", self.simd,
                "--samples", str(self.sample.parent), "--state-dir", str(self.folder)]


class Scsynth(Engine):
    name = "scsynth"

    def __init__(self, folder: Path) -> None:
        super().__init__(folder)
        self.written: tuple[Workload, float] | None = None

    def command(self, workload: Workload, seconds: float) -> list[str]:
        if self.written != (workload, seconds):
            self.write_score(workload, seconds)
            self.written = (workload, seconds)
        return ["scsynth", "-N", str(self.score), "_", str(self.output), str(RATE), "RAW", "float",
                "-o", "2", "-i", "0", "-z", str(BLOCK), "-m", "65536", "-D", "0", "-V", "-1"]

    def write_score(self, workload: Workload, seconds: float) -> None:
        headless = {"QT_QPA_PLATFORM": "offscreen"}
        if os.geteuid() == 0:
            headless["QTWEBENGINE_CHROMIUM_FLAGS"] = "--no-sandbox"
        notes = [str(value) for note in workload.notes()
                 for value in (note.hertz, note.pan, note.begin)]
        arguments = [str(self.score), str(self.sample), workload.patch, str(DECAY_SECONDS),
                     str(seconds), *notes]
        result = subprocess.run(["sclang", "--", str(HERE / "score.scd"), *arguments],
                                env=os.environ | headless, stdin=subprocess.DEVNULL,
                                capture_output=True, text=True, timeout=60)
        if result.returncode != 0:
            sys.exit(f"sclang failed: {result.stdout[-300:]}{result.stderr[-300:]}")


class Hexter(Engine):
    """An instance has 64 voices at most, and one for each key. It is mono, and does not pan."""
    name = "hexter"

    def __init__(self, folder: Path) -> None:
        super().__init__(folder)
        self.stdout = self.output

    def plays(self, workload: Workload) -> bool:
        return workload.patch == "dx7"

    def command(self, workload: Workload, seconds: float) -> list[str]:
        keys = [str(int(note.key)) for note in workload.notes()]
        groups = ([keys[n::workload.parts] for n in range(workload.parts)] if workload.parts > 1
                  else [keys[n:n + 32] for n in range(0, len(keys), 32)])
        return [sys.executable, str(HERE / "hexter.py"), str(dx7_path(self.folder)), str(RATE),
                str(seconds), *map(",".join, groups)]


class Csound(Engine):
    name = "csound"

    def plays(self, workload: Workload) -> bool:
        return workload.patch not in ("dx7", "supersaw")

    def command(self, workload: Workload, seconds: float) -> list[str]:
        lines = [f'i "{workload.patch}" 0 100 {note.hertz} {note.pan} {note.begin}'
                 for note in workload.notes()]
        self.score.write_text("\n".join([*lines, f'i "finish" {seconds} 1', ""]))
        return ["csound", "--nodisplays", "--messagelevel=0", "--noheader", "--format=float",
                "-+rtaudio=null", "-+rtmidi=null", f"--sample-rate={RATE}", f"--ksmps={BLOCK}",
                f"--omacro:DECAY={DECAY_SECONDS}", f"--omacro:SAMPLE={self.sample}",
                "-o", str(self.output), str(HERE / "patches.orc"), str(self.score)]
