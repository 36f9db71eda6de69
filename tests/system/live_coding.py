"""Runs the real Tidal and the real Strudel, and captures what they send."""
import concurrent.futures
import json
import os
import struct
import subprocess
from pathlib import Path
from typing import NamedTuple

import osc
from harness import ROOT, free_port

TIDAL_CLIENT = ROOT / "clients/tidal"
STRUDEL = Path(__file__).resolve().parent / "strudel"

# In a capture, the nth pattern's timetags count from EPOCH + n * SPACING, in Unix seconds.
EPOCH, SPACING = 1_700_000_000, 100


class Pattern(NamedTuple):
    """Both clients play it at half a cycle a second."""
    code: str
    cycles: int = 1


def run_tidal(port, code):
    """Starts Tidal with the boot file in clients/tidal. Returns what it printed."""
    # Ports of its own, so that it neither joins nor disturbs a Tidal that is already running.
    boot = (TIDAL_CLIENT / "BootTidal.hs").read_text()
    assert boot.count("defaultConfig {") == 1
    boot = boot.replace("defaultConfig {",
                        f"defaultConfig {{ cCtrlPort = {free_port()}, cTempoPort = {free_port()},")
    result = subprocess.run(
        ["ghci", "-v0", "-ignore-dot-ghci"], capture_output=True, text=True, timeout=300,
        input=f"{boot}\nlet rest seconds = Control.Concurrent.threadDelay (round (seconds * 1e6))\n"
              f"rest 0.5\n{code}\nrest 0.5\n",
        env=os.environ | {"DESCANT_HOST": "127.0.0.1", "DESCANT_PORT": str(port)})
    assert "error" not in result.stderr.lower(), result.stderr
    return result.stdout + result.stderr


# One tick that spans all the cycles, on a copy of the stream that Tidal's clock does not drive.
_TIDAL_AT_ONCE = """
import qualified Sound.Tidal.Tempo as T
import qualified Sound.Tidal.Stream as S
import Control.Concurrent.MVar
:{
playFrom start cycles pat = do
  patterns <- newMVar mempty
  running <- readMVar (sTempoMV tidal)
  tempo <- newMVar running { T.atTime = start, T.atCycle = 0, T.cps = 0.5 }
  let copy = tidal { sPMapMV = patterns, sTempoMV = tempo }
      end = start + 2 * fromRational cycles
  streamReplace copy 1 (pat |< orbit 0)
  modifyMVar_ tempo (\\now -> return now { T.atTime = start, T.atCycle = 0 })
  S.onTick copy (T.State 0 start (start, end) (Arc 0 cycles) True)
:}
"""
_TIDAL_LATENCY = 0.1 + 1 / 20  # the boot file's latency and frame


def send_from_tidal(port, patterns, starts):
    lines = [f"playFrom {start + osc.NTP_EPOCH - _TIDAL_LATENCY} {cycles} $ {code}"
             for (code, cycles), start in zip(patterns, starts)]
    run_tidal(port, _TIDAL_AT_ONCE + "\n".join(lines))


def send_from_strudel(port, patterns, starts):
    """A start of None is a second from now."""
    if not (STRUDEL / "node_modules").is_dir():
        subprocess.run(["npm", "ci", "--ignore-scripts", "--no-audit"], cwd=STRUDEL, check=True)
    listing = [pattern._asdict() | {"start": start} for pattern, start in zip(patterns, starts)]
    subprocess.run(["node", STRUDEL / "play.js", str(port)], input=json.dumps(listing), text=True,
                   check=True, timeout=300)


def _receive_until_empty(receiver):
    return list(iter(lambda: receiver.recv(65536), b""))


def _score_line(seconds, address, arguments):
    words = [f'"{each}"' if isinstance(each, str) else repr(each) for each in arguments]
    return f"{seconds:.6f} {address} {' '.join(words)}\n"


def capture(send, patterns):
    """Returns each pattern's score: the client's own messages, at the times of their timetags."""
    with osc.udp_socket() as receiver, concurrent.futures.ThreadPoolExecutor(1) as thread:
        receiver.bind(("127.0.0.1", 0))
        packets = thread.submit(_receive_until_empty, receiver)
        try:
            send(receiver.getsockname()[1], patterns,
                 [EPOCH + n * SPACING for n in range(len(patterns))])
        finally:
            receiver.sendto(b"", receiver.getsockname())
    scores = dict.fromkeys(patterns, "")
    for packet in packets.result():
        if packet.startswith(b"#bundle"):  # a handshake is not one
            seconds = struct.unpack(">Q", packet[8:16])[0] / 2**32 - osc.NTP_EPOCH - EPOCH
            n = round(seconds / SPACING)
            for message in osc.decode(packet):
                scores[patterns[n]] += _score_line(max(seconds - n * SPACING, 0), *message)
    return scores
