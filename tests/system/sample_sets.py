"""Sample files whose sound is easy to measure, at 44.1 kHz. The sines are at full scale.

| set            | seconds | sound                                               |
| tone           | 0.2     | four files: 220, 330, 440 and 550 Hz                |
| steps          | 2       | eight steps of 0.25 s: 400, 500 ... 1100 Hz         |
| drone          | 3       | 440 Hz                                              |
| wide           | 0.4     | 300 Hz on the left, 500 Hz on the right             |
| hiss           | 0.4     | white noise                                         |
| blip           | 0.02    | 1000 Hz                                             |
| RolandTR909_sd | 0.2     | two files, in a bank as Strudel has it: 700, 900 Hz |
"""
from pathlib import Path

import numpy as np
from scipy.io import wavfile

FILE_RATE = 44100
STEPS = list(range(400, 1200, 100))
SONIC_PI = Path("/usr/share/sonic-pi/samples")
AMEN_SECONDS = 77321 / 44100  # loop_amen there


def _sine(hertz, seconds):
    return np.sin(2 * np.pi * hertz * np.arange(round(seconds * FILE_RATE)) / FILE_RATE)


def write_sample_sets(folder):
    files = {
        "tone/B.wav": _sine(220, 0.2),
        "tone/a10.wav": _sine(330, 0.2),
        "tone/a2.WAV": _sine(440, 0.2),
        "tone/b.wav": _sine(550, 0.2),
        "steps/0.wav": np.concatenate([_sine(hertz, 0.25) for hertz in STEPS]),
        "drone/0.wav": _sine(440, 3),
        "wide/0.wav": np.stack([_sine(300, 0.4), _sine(500, 0.4)], axis=1),
        "hiss/0.wav": np.random.default_rng(1).uniform(-0.5, 0.5, round(0.4 * FILE_RATE)),
        "blip/0.wav": _sine(1000, 0.02),
        "RolandTR909_sd/0.wav": _sine(700, 0.2),
        "RolandTR909_sd/1.wav": _sine(900, 0.2),
    }
    for name, audio in files.items():
        (folder / name).parent.mkdir(exist_ok=True)
        wavfile.write(folder / name, FILE_RATE, np.round(audio * 32767).astype(np.int16))
