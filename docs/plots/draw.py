#!/usr/bin/python3
"""Draws the plots of waves.md and effects.md from renders, and prints the figures they state.

Needs the Debian packages in .ci/packages/docs.txt.
"""
import argparse
import io
import subprocess
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import NDArray
from PIL import Image
from scipy import signal

HERE = Path(__file__).resolve().parent
RATE = 48000
KAISER = ("kaiser", 18)  # side lobes under -135 dB
LOBE_BINS = 6
SETTLING = RATE // 100  # frames

# One voice at full level on the left, with only operator A heard.
SOLO = ("master/limiter 0; master/dc_block 0; gain 1; voice/pan -1; env/1/attack 0;"
        "algorithm 11; op/b/level 0; op/c/level 0; op/d/level 0")

WAVES = {
    "saw": "op/a/wave saw",
    "square": "op/a/wave square",
    "triangle": "op/a/wave triangle",
    "saw_8": "op/a/wave saw_8",
    "saw of 8 partials, lanczos": "wave/series soft saw 8 lanczos; op/a/wave soft",
    "poly_sine": "op/a/wave poly_sine",
    "pulse, width 0.2": "op/a/wave pulse; op/a/width 0.2",
    "slope, width 0.2": "op/a/wave slope; op/a/width 0.2",
    "smooth_saw": "op/a/wave smooth_saw",
    "smooth_square": "op/a/wave smooth_square",
    "sine_3": "op/a/wave sine_3",
    "exact_saw": "op/a/wave exact_saw",
}
SHAPING = {
    "sine, shape 1": "op/a/shape 1",
    "saw, reverse": "op/a/wave saw; op/a/reverse 1",
    "sine, unison phase, 7 voices": "op/a/unison/mode phase; op/a/unison/voices 7;"
                                    "op/a/unison/phase 0.06",
    "saw, supersaw": "op/a/wave saw; op/a/unison/mode supersaw; op/a/unison/detune 0.03",
}
OVERSAMPLED = {
    "FM, ratio 3, index 5": "algorithm 0; op/d/level 1; op/c/ratio 3; op/c/index 5",
    "sine, shape 1": "op/a/shape 1",
}
FILTERS = "lowpass highpass bandpass notch allpass peak lowshelf highshelf".split()

Samples = NDArray[np.float64]


class Synth:
    def __init__(self, program: Path) -> None:
        self.program = program

    def play(self, settings: str, events: str, seconds: float, rate: int = RATE) -> Samples:
        lines = [f"0 /{setting.strip()}" for setting in f"{SOLO}; {settings}".split(";")]
        with tempfile.TemporaryDirectory() as folder:
            score = Path(folder, "plot.score")
            score.write_text("\n".join([*lines, events, ""]))
            raw = subprocess.check_output([
                str(self.program), "render", str(score), "-o", "-", "--format", "f32",
                "--duration", str(seconds), "--rate", str(rate), "--state-dir", folder])
        return np.frombuffer(raw, "<f4")[::2].astype(np.float64)

    def tone(self, settings: str, note: float, seconds: float = 1) -> Samples:
        return self.play(settings, f"0 /note/on {note} 127", seconds + SETTLING / RATE)[SETTLING:]


def hertz_of(note: float) -> float:
    return float(440 * 2 ** ((note - 69) / 12))


def decibels(amplitude: Any) -> Any:
    return 20 * np.log10(np.maximum(amplitude, 1e-12))


def spectrum(samples: Samples) -> tuple[Samples, Samples]:
    """Hertz, and decibels against a full-scale sine."""
    window = signal.get_window(KAISER, len(samples))
    size = 4 * len(samples)
    amplitudes = np.abs(np.fft.rfft(samples * window, size)) * 2 / window.sum()
    return np.fft.rfftfreq(size, 1 / RATE), decibels(amplitudes)


def worst_alias(samples: Samples, note: float) -> tuple[float, float]:
    """The levels of the strongest inharmonic peak from 20 Hz to 20 kHz, and of the fundamental."""
    hertz, levels = spectrum(samples)
    fundamental = hertz_of(note)
    distance = np.abs(hertz - fundamental * np.round(hertz / fundamental))
    between = (distance > LOBE_BINS * RATE / len(samples)) & (hertz >= 20) & (hertz <= 20000)
    return levels[between].max(), levels[np.abs(hertz - fundamental).argmin()]


def grid(rows: int, columns: int, row_inches: float) -> tuple[Figure, Any]:
    figure = Figure(figsize=(11, rows * row_inches + 0.3), layout="constrained")
    return figure, figure.subplots(rows, columns, squeeze=False)


def save(figure: Figure, name: str) -> None:
    full = io.BytesIO()
    figure.savefig(full, format="png", dpi=80)
    small = Image.open(full).convert("RGB").quantize(48, Image.Quantize.FASTOCTREE)
    small.save(HERE / f"{name}.png", optimize=True)


def show_spectrum(axes: Any, samples: Samples) -> None:
    hertz, levels = spectrum(samples)
    axes.plot(hertz / 1000, levels, linewidth=0.6)
    axes.set(xlim=(0, 24), ylim=(-130, 5))


def show_spectrogram(axes: Any, samples: Samples, size: int, span: tuple[float, float]) -> None:
    _, _, bins = signal.stft(samples, window=KAISER, nperseg=size, boundary=None, padded=False)
    image = axes.imshow(decibels(2 * np.abs(bins)), origin="lower", aspect="auto", cmap="Greys",
                        clim=span, extent=(0, len(samples) / RATE, 0, RATE / 2000))
    axes.set(xlabel="s", ylabel="kHz")
    axes.figure.colorbar(image, ax=axes, label="dB")


def draw_gallery(synth: Synth, name: str, sounds: dict[str, str]) -> None:
    note = 64
    figure, axes = grid(len(sounds) // 2, 4, 1.6)
    for (title, settings), (left, right) in zip(sounds.items(), axes.reshape(-1, 2)):
        samples = synth.tone(settings, note)
        cycles = (np.arange(1000) + SETTLING) * hertz_of(note) / RATE - 4
        span = 1.1 * max(1.2, np.abs(samples[:1000]).max())
        left.plot(cycles, samples[:1000], linewidth=1)
        left.set(xlim=(0, 2), ylim=(-span, span))
        left.set_title(title, loc="left", fontsize=11)
        show_spectrum(right, samples)
    for column, label in zip(axes[-1], ["cycles", "dB over kHz"] * 2):
        column.set_xlabel(label)
    save(figure, name)


def draw_band_limiting(synth: Synth) -> None:
    figure, ((keyboard, glide),) = grid(1, 2, 3.4)
    notes = np.linspace(24, 108, 225)
    events = "\n".join(f"{n * 1.5} /note/play {note} 127 1.4" for n, note in enumerate(notes))
    for title in ("saw", "square", "pulse, width 0.2"):
        tones = synth.play(WAVES[title], events, 1.5 * len(notes)).reshape(len(notes), -1)
        peaks = [worst_alias(tone[SETTLING:][:65536], note) for tone, note in zip(tones, notes)]
        levels = [alias - fundamental for alias, fundamental in peaks]
        keyboard.plot(notes, levels, linewidth=0.8, label=title)
        print(f"{title}: worst alias {max(levels):.1f} dB")
    keyboard.set(title="Strongest alias", xlabel="note", ylabel="dB against the fundamental",
                 ylim=(-145, -95))
    keyboard.legend(ncols=3)
    samples = synth.play("op/a/wave saw; voice/mode legato; voice/glide 5",
                         "0 /note/on 48 127\n0.1 /note/on 108 127", 5.2)
    show_spectrogram(glide, samples[SETTLING:], 2048, (-120, 0))
    glide.set_title("A saw gliding from note 48 to 108")
    save(figure, "band-limiting")


def draw_oversampling(synth: Synth) -> None:
    note = 96
    figure, axes = grid(len(OVERSAMPLED), 3, 2)
    for (title, settings), row in zip(OVERSAMPLED.items(), axes):
        for factor, cell in zip((1, 2, 4), row):
            samples = synth.tone(f"{settings}; voice/oversample {factor}", note)
            show_spectrum(cell, samples)
            cell.set(title=f"{title}: {factor}×", xlabel="dB over kHz")
            print(f"{title} at {factor}x: worst alias {worst_alias(samples, note)[0]:.1f} dBFS")
    save(figure, "oversampling")


def draw_filters(synth: Synth) -> None:
    figure, axes = grid(2, 4, 1.9)
    noise = "op/a/wave noise"
    hertz, dry = signal.welch(synth.tone(noise, 60, 8), RATE, nperseg=8192)
    for kind, cell in zip(FILTERS, axes.flat):
        for q in (0.7071, 4):
            settings = f"{noise}; filter/1/type {kind}; filter/1/q {q}; filter/1/gain 12"
            _, wet = signal.welch(synth.tone(settings, 60, 8), RATE, nperseg=8192)
            cell.semilogx(hertz[1:], decibels(wet[1:] / dry[1:]) / 2, label=f"q {q:.2g}")
        cell.set(title=kind, xlim=(50, 20000), ylim=(-36, 24), xlabel="dB over Hz")
    axes[0, 0].legend()
    save(figure, "filters")


def reverb_time(tail: Samples, rate: int) -> float:
    """From the -5 and -35 dB points of Schroeder's backward integral."""
    left = np.cumsum(tail[::-1] ** 2)
    levels = decibels(left / left[-1]) / 2
    return 2 * int(np.count_nonzero((levels < -5) & (levels > -35))) / rate


def draw_reverbs(synth: Synth) -> None:
    def tail(settings: str, time: float, rate: int = RATE) -> Samples:
        burst = f"op/a/wave noise; env/1/release 0.001; fx/1/mix 1; fx/1/time {time}; {settings}"
        return synth.play(burst, "0 /note/play 60 127 0.01", time, rate)

    figure, (axes,) = grid(1, 2, 2.8)
    for damping, cell in zip((0, 0.5), axes):
        samples = tail(f"fx/1/type reverb; fx/1/damping {damping}", 3)
        show_spectrogram(cell, samples, 1024, (-120, -50))
        cell.set_title(f"reverb, time 3, damping {damping}")
    save(figure, "reverb")
    for kind in ("schroeder", "reverb"):
        errors = [reverb_time(tail(f"fx/1/type {kind}", time, rate), rate) / time - 1
                  for time in (0.3, 1, 3, 10, 30) for rate in (44100, 96000)]
        print(f"{kind}: time off by {np.abs(errors).max():.1%} at most")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--descantd", type=Path, default=HERE.parents[1] / "build/bin/descantd")
    program = parser.parse_args().descantd
    if not program.is_file():
        parser.error(f"{program} does not exist; run ./run build first")
    synth = Synth(program.resolve())
    draw_gallery(synth, "waves", WAVES)
    draw_gallery(synth, "shaping", SHAPING)
    draw_band_limiting(synth)
    draw_oversampling(synth)
    draw_filters(synth)
    draw_reverbs(synth)


if __name__ == "__main__":
    main()
