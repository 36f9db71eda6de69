#!/usr/bin/python3
"""Renders held notes with the DSSI plug-in hexter, as raw stereo floats on standard output.

Usage: hexter.py BANK RATE SECONDS KEYS..., where BANK holds packed voices, of which the first
plays, and each KEYS is one instance's, joined by commas.
"""
import ctypes
import struct
import sys
from base64 import b64encode
from ctypes import CFUNCTYPE, POINTER, Structure, c_char_p, c_float, c_int, c_ulong, c_void_p
from pathlib import Path

import numpy as np

NOTE_ON = 6  # an event of the ALSA sequencer
OUTPUT, TUNING, VOLUME = range(3)


class Ladspa(Structure):
    _fields_ = [("description", c_void_p * 11),
                ("instantiate", CFUNCTYPE(c_void_p, c_void_p, c_ulong)),
                ("connect_port", CFUNCTYPE(None, c_void_p, c_ulong, c_void_p)),
                ("activate", CFUNCTYPE(None, c_void_p))]


class Dssi(Structure):
    _fields_ = [("version", c_int), ("ladspa", POINTER(Ladspa)),
                ("configure", CFUNCTYPE(c_char_p, c_void_p, c_char_p, c_char_p)),
                ("get_program", c_void_p),
                ("select_program", CFUNCTYPE(None, c_void_p, c_ulong, c_ulong)),
                ("get_controller", c_void_p),
                ("run_synth", CFUNCTYPE(None, c_void_p, c_ulong, c_char_p, c_ulong))]


def encoded(bank: bytes) -> bytes:
    """As hexter takes patches: their length, their 7-bit bytes run together in base 64, a sum."""
    bits = np.unpackbits(np.frombuffer(bank, np.uint8)[:, None], axis=1)[:, 1:]
    text = b64encode(np.packbits(bits).tobytes())[:(bits.size + 5) // 6]
    return b"%d %s %d" % (len(bank), text, sum(bank))


def main() -> None:
    bank, rate, seconds = Path(sys.argv[1]).read_bytes(), int(sys.argv[2]), float(sys.argv[3])
    library = ctypes.CDLL("/usr/lib/dssi/hexter.so")
    library.dssi_descriptor.restype = POINTER(Dssi)
    dssi = library.dssi_descriptor(0).contents
    ladspa = dssi.ladspa.contents
    total = np.zeros(round(rate * seconds), np.float32)
    output, tuning, volume = np.zeros_like(total), c_float(440), c_float(-20)
    for keys in sys.argv[4:]:
        synth = ladspa.instantiate(dssi.ladspa, rate)
        ladspa.connect_port(synth, OUTPUT, output.ctypes.data)
        ladspa.connect_port(synth, TUNING, ctypes.addressof(tuning))
        ladspa.connect_port(synth, VOLUME, ctypes.addressof(volume))
        ladspa.activate(synth)
        for key, value in (b"polyphony", b"64"), (b"patches0", encoded(bank[:128] * 32)):
            if complaint := dssi.configure(synth, key, value):
                sys.exit(complaint.decode())
        dssi.select_program(synth, 0, 0)
        events = [struct.pack("B16xBB9x", NOTE_ON, int(key), 127) for key in keys.split(",")]
        dssi.run_synth(synth, len(output), b"".join(events), len(events))
        total += output
    sys.stdout.buffer.write(np.repeat(total, 2).tobytes())


if __name__ == "__main__":
    main()
