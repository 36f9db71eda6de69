"""What the engines are asked to play. Every voice is panned, and its envelopes keep moving."""
import wave
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import numpy as np

RATE = 48000
BLOCK = 64
DECAY_SECONDS = 20  # longer than a run

SAMPLE_NAME = "texture"
SAMPLE_RATE = 44100
SAMPLE_FRAMES = 8 * SAMPLE_RATE
SAMPLE_ROOT = 60  # the key that plays it at its own speed


class Note(NamedTuple):
    key: float
    pan: float  # -1 to 1
    begin: float  # where it starts in the sample, 0 to 1

    @property
    def hertz(self) -> float:
        return float(440 * 2 ** ((self.key - 69) / 12))


@dataclass
class Workload:
    patch: str
    voices: int
    parts: int
    summary: str
    keys: range = range(36, 96)

    def notes(self) -> list[Note]:
        """The keys, over and over, each time a little sharper so that no two are alike."""
        return [Note(self.keys[n % len(self.keys)] + n // len(self.keys) / 20,
                     2 * n / (self.voices - 1) - 1, n * 0.618 % 1 / 4) for n in range(self.voices)]


WORKLOADS = {
    "fm": Workload("fm", 256, 1, "a chain of four sines, each with its own ADSR"),
    "sub": Workload("sub", 256, 1, "a band-limited saw through a swept two-pole low-pass"),
    "spread": Workload("fm", 64, 16, "64 fm voices over 16 parts, as in a song"),
    "supersaw": Workload("supersaw", 128, 1, "seven saws in stereo through a swept ladder"),
    "sample": Workload("sample", 256, 1, "a looped stereo file, up to an octave up or down",
                       range(SAMPLE_ROOT - 12, SAMPLE_ROOT + 12)),
    "dx7": Workload("dx7", 128, 1, "a DX7's algorithm 1: six operators, one with feedback"),
    "dx7_spread": Workload("dx7", 128, 16, "the same over 16 parts"),
}


def dx7_voice() -> bytes:
    """Packed. Every envelope falls by 4.5 dB in 17.8 s, from an index of pi/2 in the modulators."""
    operators = [[99, 0, 99, 60, 99, 92, 92, 0, 39, 0, 0, 0, 7 << 3, 0, level, ratio << 1, 0]
                 for level, ratio in [(75, 1), (75, 2), (75, 1), (99, 1), (75, 3), (99, 1)]]
    rest = [*[99] * 4, *[50] * 4, 0, 8 + 6, 35, 0, 0, 0, 0, 24]
    return bytes(sum(operators, []) + rest) + b"BENCHMARK "


def write_sample(path: Path) -> None:
    """16-bit stereo noise that falls by 6 dB an octave from 300 Hz, roughly as music does.

    It has nothing under 40 Hz, where the voices would add up and only Descant has a DC blocker.
    """
    white = np.random.default_rng(1).normal(size=(2, SAMPLE_FRAMES))
    hertz = np.fft.rfftfreq(SAMPLE_FRAMES, 1 / SAMPLE_RATE)
    noise = np.fft.irfft(np.fft.rfft(white) / np.hypot(hertz, 300) * (hertz > 40))
    with wave.open(str(path), "wb") as file:
        file.setparams((2, 2, SAMPLE_RATE, 0, "NONE", ""))
        file.writeframes((noise.T * 30000 / np.abs(noise).max()).astype("<i2").tobytes())
