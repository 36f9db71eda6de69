"""Measurements of what a pattern played."""
import numpy as np
from scipy import signal

from recorder import pitch

RATE = 48000
LEFT, RIGHT = 0, 1
FULL_SCALE = 0.25 * 0.4  # a part's gain, times an event's default amp
CENTRE = 0.5 ** 0.5  # each side's share of a centred sound


def decibels(ratio):
    return 20 * np.log10(ratio)


class Sound:
    """Times are in seconds. A level of 1 is a full-scale file, panned to one side."""

    def __init__(self, audio, warnings=""):
        self.audio = audio
        self.warnings = warnings

    def __getitem__(self, span):
        """sound[0.5:1] is that half second."""
        start, stop = (None if time is None else round(time * RATE)
                       for time in (span.start, span.stop))
        return Sound(self.audio[start:stop])

    def side(self, side):
        return Sound(self.audio[:, [side]])

    def steps(self, count, start=0.03, stop=0.18, seconds=2):
        """The same stretch of each of `count` equal steps."""
        return [self[time + start:time + stop] for time in np.arange(count) * seconds / count]

    def pitches(self, count, **stretch):
        return [step.pitch for step in self.steps(count, **stretch)]

    def levels(self, count, **stretch):
        return [step.level for step in self.steps(count, **stretch)]

    @property
    def wave(self):
        return self.audio.mean(axis=1, dtype=float) / FULL_SCALE

    @property
    def pitch(self):
        assert self.level > 1e-3, "silence has no pitch"
        return pitch(self.audio, RATE)

    @property
    def level(self):
        """The peak of a sine with the same power."""
        return np.sqrt(2 * np.mean(self.wave ** 2))

    def partial(self, hertz):
        """The peak of the sine at that frequency."""
        window = np.hanning(len(self.audio))
        turns = np.exp(-2j * np.pi * hertz * np.arange(len(window)) / RATE)
        return 2 * abs(np.sum(self.wave * window * turns)) / window.sum()

    def band(self, low, high):
        """The root of the mean power density between two frequencies."""
        hertz, power = signal.welch(self.wave, RATE, nperseg=2048)
        return np.sqrt(power[(low <= hertz) & (hertz <= high)].mean())

    @property
    def centroid(self):
        power = np.abs(np.fft.rfft(self.wave)) ** 2
        return np.average(np.fft.rfftfreq(len(self.audio), 1 / RATE), weights=power)

    def _spans(self):
        loud = np.flatnonzero(np.abs(self.audio).max(axis=1) > 1e-3 * FULL_SCALE)
        return np.split(loud, np.flatnonzero(np.diff(loud) > 0.01 * RATE) + 1) if len(loud) else []

    @property
    def onsets(self):
        """Where sound starts after 10 ms of silence."""
        return [span[0] / RATE for span in self._spans()]

    @property
    def lengths(self):
        """From each onset to the next silence."""
        return [(span[-1] - span[0]) / RATE for span in self._spans()]

    def likeness(self, other):
        """The correlation of the two waves: 1 if they differ only in level."""
        return np.corrcoef(self.wave, other.wave)[0, 1]
