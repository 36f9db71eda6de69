"""Sound cards made of the ALSA plug-in in alsa/, with the limits of real ones."""
import os
from pathlib import Path

import numpy as np

from harness import DESCANTD

USB = dict(id="USB", name="USB Audio CODEC", driver="USB-Audio", access="mmap", formats="S16_LE",
           rates="44100 48000", channels="2", period_bytes="64 65536", periods="2 1024",
           min_period_ms=0, max_frame_bits=1024, open_error=0)
# From bcm2835-pcm.c: 16 bits at most, and periods of 10 ms or more.
HEADPHONES = USB | dict(id="Headphones", name="bcm2835 Headphones", driver="bcm2835_headpho",
                        formats="U8 S16_LE", rates="8000 22050 44100 48000", channels="1 8",
                        period_bytes="1920 131072", periods="1 128", min_period_ms=10)
HDMI = USB | dict(id="vc4hdmi1", name="vc4-hdmi-1", driver="vc4-hdmi", channels="2 8",
                  formats="IEC958_SUBFRAME_LE", rates="32000 44100 48000")
HDMI_WITHOUT_SCREEN = HDMI | dict(id="vc4hdmi0", name="vc4-hdmi-0", open_error=524)

# hdmi converts with ALSA's own iec958 plug-in, as it does in ALSA's vc4-hdmi.conf.
DEVICES = """
pcm_type.test_card.lib "{plugin}"
ctl_type.test_card.lib "{plugin}"
ctl.hw {{ @args [ CARD ] @args.CARD.type string type test_card card $CARD }}
pcm.hw {{ @args [ CARD ] @args.CARD.type string type test_card card $CARD }}
pcm.hdmi {{
    @args [ CARD AES3 ] @args.CARD.type string @args.AES3 {{ type integer default 2 }}
    type iec958 status [ 4 130 0 $AES3 ] hdmi_mode true
    slave {{ format IEC958_SUBFRAME_LE pcm {{ type test_card card $CARD }} }}
}}
"""


class Cards:
    """Programs that are run with `env` see these cards and no others."""

    def __init__(self, folder):
        self._folder = folder
        self._config = folder / "alsa.conf"
        self.env = os.environ | {"ALSA_CONFIG_PATH": str(self._config)}
        self.plug()

    def plug(self, *cards):
        lines = [DEVICES.format(plugin=DESCANTD.with_name("libtest_card.so"))]
        for number, card in enumerate(cards):
            limits = card | {"file": self._folder / card["id"]}
            fields = " ".join(f'{key} "{value}"' for key, value in limits.items())
            lines += [f"test_cards.{name} {{ {fields} }}" for name in (number, card["id"])]
        draft = self._config.with_suffix(".new")
        draft.write_text("\n".join(lines))
        draft.replace(self._config)

    def setup(self, card):
        """The format, rate, channels, period and periods with which the card was started."""
        sample_format, *numbers = Path(f"{self._folder / card}.setup").read_text().split()
        return sample_format, *map(int, numbers)

    def words(self, card):
        """All that the card has been given, as integers in a column for each channel."""
        sample_format, _, channels, _, _ = self.setup(card)
        word = np.dtype("<i2" if sample_format == "S16_LE" else "<i4")
        data = (self._folder / card).read_bytes()
        frames = len(data) // word.itemsize // channels
        return np.frombuffer(data, word, frames * channels).reshape(frames, channels)

    def audio(self, card):
        words = self.words(card)
        if self.setup(card)[0] == "IEC958_SUBFRAME_LE":
            words = (words & ~15) << 4  # the sample is in bits 4 to 27
        return words / -np.iinfo(words.dtype).min
