"""A JACK client that records a daemon, and can play MIDI into it."""
import collections
import time

import jack
import numpy as np

from harness import JACK_NAME, wait_until

jack.set_error_function(lambda _: None)

WORST_WANDER = 0.0004  # seconds; the daemon's clock follows a tenth of this in a quarter second


class Recorder:
    """Frames are counted from the start of the take."""

    def __init__(self, source="descant", server=JACK_NAME):
        self.client = jack.Client("recorder", servername=server, no_start_server=True)
        self.rate = self.client.samplerate
        self._inputs = [self.client.inports.register(f"in_{n}") for n in (1, 2)]
        self._midi_port = self.client.midi_outports.register("midi_out")
        self._midi = collections.deque()
        self._blocks = collections.deque()
        self._frames = 0
        self._start = 0
        self.xruns = 0  # in this take
        self.client.set_xrun_callback(self._count_xrun)
        self.client.set_process_callback(self._process)
        self._source = source
        try:
            self.client.activate()
            for n, port in enumerate(self._inputs if source else [], 1):
                self.client.connect(f"{source}:out_{n}", port)
            self.wait(0.05)
        except BaseException:
            self.client.close()  # once its server has gone, that would crash
            raise
        self.begin()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.client.close()

    def _count_xrun(self, _):
        self.xruns += 1

    def _process(self, frames):
        elapsed = self.client.frames_since_cycle_start  # first, so a delay can only seem late
        lateness = time.monotonic() - (self._frames + elapsed) / self.rate
        self._midi_port.clear_buffer()
        offset = 0
        while self._midi and self._midi[0][0] < self._frames + frames:
            frame, data = self._midi.popleft()
            offset = max(frame - self._frames, offset)  # JACK refuses an event that goes back
            self._midi_port.write_midi_event(offset, data)
        block = np.stack([port.get_array() for port in self._inputs], axis=1)
        self._blocks.append((self._frames, block, lateness))
        self._frames += frames

    def begin(self):
        """Starts a new take."""
        self._start = self._frames
        self.xruns = 0
        while self._blocks and self._blocks[0][0] < self._start:
            self._blocks.popleft()

    def position(self):
        return self._frames - self._start

    def wait(self, seconds):
        end = self._frames + seconds * self.rate
        wait_until(lambda: self._frames >= end, 30 + 2 * seconds, "JACK's cycles")

    def take(self, seconds=0.0):
        """Records that much more, and returns the take as an array of [left, right]."""
        self.wait(seconds)
        return np.concatenate([block for _, block, _ in self._blocks.copy()])

    def time_of(self, frames):
        """When those frames of the take were due, as time.monotonic() counts."""
        return (self._start + frames) / self.rate + min(late for *_, late in self._blocks.copy())

    def was_steady(self):
        """Whether the take's cycles kept step with the clock. A host can upset that with no xrun.

        As for the daemon, only the most punctual of each few cycles counts.
        """
        lateness = [seconds for *_, seconds in self._blocks.copy()]
        least = [min(lateness[n:n + 4]) for n in range(max(len(lateness) - 3, 1))]
        return max(least) - min(least) < WORST_WANDER

    def connect_midi(self):
        """This closes a loop, so JACK delivers the MIDI one period late."""
        self.client.connect(self._midi_port, f"{self._source}:midi_in")
        self.wait(0.05)

    def play_midi(self, events):
        """Takes (frame, bytes). They play in the order given, each no earlier than its frame."""
        self._midi.extend((self._start + frame, bytes(data)) for frame, data in events)


def _mono(audio):
    return audio.mean(axis=1) if audio.ndim == 2 else audio


def onsets(audio, threshold=1e-3, gap=500):
    """The frames on which sound starts after at least `gap` quiet ones."""
    loud = np.flatnonzero(np.abs(_mono(audio)) > threshold)
    return loud[np.diff(loud, prepend=-gap - 1) > gap]


def pitch(audio, rate=48000):
    """The frequency of the strongest partial, in hertz."""
    mono = _mono(audio)
    size = 1 << (8 * len(mono)).bit_length()
    return np.abs(np.fft.rfft(mono * np.hanning(len(mono)), size)).argmax() * rate / size


def hertz(note):
    return 440 * 2 ** ((note - 69) / 12)
