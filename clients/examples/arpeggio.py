#!/usr/bin/python3
"""Plays an arpeggio that grows brighter: arpeggio.py [HOST [PORT]]. Needs python3-liblo."""
import sys
import time

try:
    import pyliblo3 as liblo  # its name since Debian 13
except ModuleNotFoundError:
    import liblo

STEP = 0.25  # seconds
LATENCY = 0.2  # a bundle that arrives this early plays on its exact frame

host = sys.argv[1] if len(sys.argv) > 1 else "127.0.0.1"
descant = liblo.Address(host, int(sys.argv[2]) if len(sys.argv) > 2 else 7770)

liblo.send(descant, "/preset/load", "pluck")
start = liblo.time()
for index, note in enumerate(["c4", "e4", "g4", "b4", "c5", "b4", "g4", "e4"]):
    due = start + index * STEP
    time.sleep(max(0, due - liblo.time()))
    liblo.send(descant, liblo.Bundle(due + LATENCY,
                                     liblo.Message("/macro/1", index / 8),
                                     liblo.Message("/note/play", note, 100, STEP / 2)))
