"""What the soak sends. It is encoded ahead, so that the sender leaves the processor to the daemon.

Every note ends by itself, is released, or belongs to a connection that closes. Nothing here panics
or releases a whole part, which would hide a hung note.
"""
import random
import struct

import osc
from streams import frame_prefixed

FADERS = ["pan", "op/a/index", "op/*/feedback", "op/b/level", "op/d/width", "filter/1/cutoff",
          "filter/1/q", "lfo/1/rate", "macro/1", "macro/2", "fx/1/mix", "env/2/decay",
          "op/d/position", "filter/1/drive", "mixer/pan", "mixer/send/1", "arp/gate", "arp/swing"]
WAVES = ["sine", "saw", "square", "triangle", "soak", "basic", "vowels"]


class Traffic:
    def __init__(self, presets, seed):
        self.presets = presets
        self.dice = random.Random(seed)

    def part(self):
        return f"/part/{self.dice.randint(1, 16)}"

    def key(self):
        return self.dice.randint(36, 96)

    def fader(self):
        return osc.message(f"/norm{self.part()}/{self.dice.choice(FADERS)}", self.dice.random())

    def query(self):
        return osc.message(f"{self.part()}/{self.dice.choice(FADERS)}")

    def note(self):
        return osc.message(f"{self.part()}/note/play", self.key(), 60, self.dice.random() / 4)

    def dirt_event(self):
        return osc.message("/dirt/play", "s", self.dice.choice(self.presets), "orbit",
                           self.dice.randrange(4), "sustain", 0.1, "cutoff", 900.0, "room", 0.2)

    def preset_change(self):
        return osc.message(f"{self.part()}/preset/load", self.dice.choice(self.presets))

    def edit(self):
        dice, part = self.dice, self.part()
        return osc.message(*dice.choice([
            (f"{part}/op/d/wave", dice.choice(WAVES)),
            (f"{part}/algorithm", dice.randrange(12)),
            (f"{part}/voice/mode", dice.randrange(3)),
            (f"{part}/fx/1/type", dice.randrange(15)),
            (f"{part}/filter/1/type", dice.randrange(11)),
            (f"{part}/filter/1/model", dice.randrange(2)),
            (f"{part}/op/d/unison/mode", dice.randrange(3)),
            (f"{part}/arp/mode", dice.choice([0, dice.randrange(7)])),
            (f"{part}/generator", dice.randrange(3)),
            (f"{part}/sample/name", "soak"),
            (f"{part}/undo",),
            (f"{part}/redo",),
            (f"{part}/dock/attach", "op/a/index", f"lfo/{dice.randint(1, 4)}", dice.random()),
            (f"{part}/dock/detach", "op/a/index"),
            ("/wave/series", "soak", "saw", dice.randint(1, 64))]))

    def controller(self):
        """A bend, pressure, or a controller that holds no note."""
        dice = self.dice
        kind, first = dice.choice([(0xE0, 0), (0xA0, self.key()), (0xB0, dice.choice([1, 10, 74]))])
        return osc.message("/midi", kind + dice.randrange(16), first, dice.randrange(128))

    def rig_change(self):
        dice = self.dice
        return osc.message(*dice.choice([
            (dice.choice(["/transport/start", "/transport/stop", "/transport/continue"]),),
            ("/tempo", dice.uniform(60, 180)),
            ("/midi_out/clock", dice.randrange(2)),
            ("/mpe/upper", dice.choice([0, 3])),
            ("/midi", 0xC0 + dice.randrange(16), dice.randrange(128)),
            (f"{self.part()}/mixer/mute", dice.choice([0, 0, 1])),
            (f"/bus/{dice.randint(1, 4)}/fx/1/type", dice.randrange(15))]))

    def sample(self):
        """A WAV file of a tenth of a second of noise."""
        data = self.dice.randbytes(9600)
        return struct.pack("<4sI4s4sIHHIIHH4sI", b"RIFF", 36 + len(data), b"WAVE", b"fmt ", 16,
                           1, 1, 48000, 96000, 2, 16, b"data", len(data)) + data

    def damaged(self):
        """Made from a fader's message, so that what is still valid starts no note."""
        packet = bytearray(self.dice.choice([self.fader(), osc.bundle(None, self.fader())]))
        at = self.dice.randrange(1, len(packet))
        if self.dice.random() < 0.5:
            return bytes(packet[:at])
        packet[at] = self.dice.randrange(256)
        return bytes(packet)

    def datagrams(self, count):
        weights = {self.fader: 18000, self.controller: 1000, self.query: 500, self.damaged: 400,
                   self.note: 15, self.edit: 20, self.preset_change: 5, self.dirt_event: 3,
                   self.rig_change: 3}
        return [make() for make in self.dice.choices(list(weights), weights.values(), k=count)]

    def phrase(self, ticks, per_tick):
        """What a keyboard player sends by TCP in each tick. It ends with all keys and pedals up."""
        packets = [[] for _ in range(ticks)]
        channel = self.dice.randrange(16)
        part = f"/part/{channel + 1}"
        gestures = [((f"{part}/sustain", 1), (f"{part}/sustain", 0))]
        for key in self.dice.sample(range(36, 96), 4):
            gestures += [((f"{part}/note/on", key), (f"{part}/note/off", key)),
                         (("/midi", 0x90 + channel, key + 1, 80), ("/midi", 0x80 + channel,
                                                                   key + 1, 0))]
        for gesture in gestures:
            for tick, message in zip(sorted(self.dice.sample(range(ticks), 2)), gesture):
                packets[tick].append(osc.message(*message))
        packets[ticks // 2].append(osc.message(f"{part}/preset/load",
                                               self.dice.choice(self.presets)))
        for tick in packets:
            tick += [self.fader() for _ in range(per_tick - len(tick))]
        return [b"".join(map(frame_prefixed, tick)) for tick in packets]

    def visit(self):
        """The packets of a client that will go away with a key and the pedal down."""
        part = self.part()
        wish = self.dice.choice(["/subscribe", "/subscribe/norm", "/monitor/start", "/status"])
        return [osc.message(wish), osc.message(f"{part}/sustain", 1),
                osc.message(f"{part}/note/on", self.key()), self.damaged()]
