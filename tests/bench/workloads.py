"""What the engines are asked to play. Every voice is panned, and its envelopes keep moving."""
from dataclasses import dataclass
from typing import NamedTuple

RATE = 48000
BLOCK = 64
DECAY_SECONDS = 20  # longer than a run


class Note(NamedTuple):
    key: float
    pan: float  # -1 to 1

    @property
    def hertz(self) -> float:
        return float(440 * 2 ** ((self.key - 69) / 12))


@dataclass
class Workload:
    patch: str
    voices: int
    parts: int
    summary: str

    def notes(self) -> list[Note]:
        """Five octaves, over and over, each time a little sharper so that no two are alike."""
        return [Note(36 + n % 60 + n // 60 / 20, 2 * n / (self.voices - 1) - 1)
                for n in range(self.voices)]


WORKLOADS = {
    "fm": Workload("fm", 256, 1, "a chain of four sines, each with its own ADSR"),
    "sub": Workload("sub", 256, 1, "a band-limited saw through a swept two-pole low-pass"),
    "spread": Workload("fm", 64, 16, "64 fm voices over 16 parts, as in a song"),
}
