"""Everything at once. With DESCANT_BIN set to a sanitizer's build, any finding fails it."""
import random
import socket
import struct
import time

import osc
from recorder import Recorder, pitch

SECONDS = 4
BURST = 200  # messages, each hundredth of a second


def random_packet(dice, presets):
    """Every note that it starts ends by itself."""
    part = f"/part/{dice.randint(2, 6)}"
    roll = dice.random()
    if roll < 0.002:
        return osc.message(f"{part}/preset/load", dice.choice(presets))
    if roll < 0.004:
        return osc.message(f"{part}/fx/1/type", dice.randrange(7))
    if roll < 0.006:
        return osc.message(f"{part}/op/d/wave", dice.choice(["saw", "sine", "square"]))
    if roll < 0.02:
        verb, depth = dice.choice([("attach", [dice.random()]), ("detach", [])])
        return osc.message(f"{part}/dock/{verb}", "op/a/index", f"lfo/{dice.randint(1, 4)}", *depth)
    if roll < 0.03:
        whole = osc.message(f"{part}/filter/1/cutoff", 500.0, 0.1)
        return whole[:dice.randrange(1, len(whole))]
    if roll < 0.1:
        note = osc.message(f"{part}/note/play", dice.randint(30, 90), 60, dice.random() / 10)
        return osc.bundle(dice.choice([None, time.time() + dice.random() / 4]), note)
    name = dice.choice(["pan", "op/a/index", "op/*/ratio", "filter/1/cutoff", "lfo/1/rate"])
    return osc.message(f"/norm{part}/{name}", dice.random())


def visit_by_tcp(port, note):
    """Leaves a note held, and half a packet."""
    with socket.create_connection(("127.0.0.1", port)) as visitor:
        for packet in osc.message("/subscribe"), osc.message("/part/7/note/on", note):
            visitor.sendall(struct.pack(">i", len(packet)) + packet)
        visitor.sendall(b"\0\0\0\x10/gai")


def test_dense_traffic_leaves_no_note_hanging(start_daemon):
    daemon = start_daemon("--voices", "64", config="save_state = true")
    with Recorder(daemon.name) as recorder, osc.Client(daemon.port) as flood:
        recorder.connect_midi()
        daemon.osc.send("/preset/list")
        presets = daemon.osc.receive("/preset/list")
        daemon.osc.send("/record/start")
        dice, bursts, start = random.Random(1), 0, time.monotonic()
        while time.monotonic() - start < SECONDS:
            for _ in range(BURST):
                flood.send_packet(random_packet(dice, presets))
            if bursts % 10 == 0:
                visit_by_tcp(daemon.port, dice.randint(30, 90))
                recorder.begin()
                recorder.play_midi([(2048, [0x97, 60, 90]), (2049, [0xB7, 1, dice.randrange(128)]),
                                    (3000, [0x87, 60, 0])])
            bursts += 1
            if bursts == 100:
                daemon.osc.send("/record/stop")
            daemon.osc.status()  # so that a slow build is not sent more than it can take
            time.sleep(max(0, start + bursts / 100 - time.monotonic()))

        daemon.wait_for(voices=0, timeout=90)
        for part in range(2, 7):
            daemon.osc.send(f"/part/{part}/gain", 0)
        daemon.osc.send("/note/on", 69)
        daemon.osc.sync()
        recorder.begin()
        assert abs(pitch(recorder.take(0.4)) - 440) < 1
