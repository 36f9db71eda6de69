"""What the soak sends. It is encoded ahead, so that the sender leaves the processor to the daemon.

Every note ends by itself, is released, or belongs to a connection that closes. Nothing here panics
or releases a whole part, which would hide a hung note.
"""
import random

import osc
from streams import frame_prefixed

FADERS = ["pan", "op/a/index", "op/*/feedback", "op/b/level", "op/d/width", "filter/1/cutoff",
          "filter/1/q", "lfo/1/rate", "macro/1", "macro/2", "fx/1/mix", "env/2/decay"]
WAVES = ["sine", "saw", "square", "triangle", "soak"]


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
            (f"{part}/fx/1/type", dice.randrange(7)),
            (f"{part}/dock/attach", "op/a/index", f"lfo/{dice.randint(1, 4)}", dice.random()),
            (f"{part}/dock/detach", "op/a/index"),
            ("/wave/series", "soak", "saw", dice.randint(1, 64))]))

    def damaged(self):
        """Made from a fader's message, so that what is still valid starts no note."""
        packet = bytearray(self.dice.choice([self.fader(), osc.bundle(None, self.fader())]))
        at = self.dice.randrange(1, len(packet))
        if self.dice.random() < 0.5:
            return bytes(packet[:at])
        packet[at] = self.dice.randrange(256)
        return bytes(packet)

    def datagrams(self, count):
        weights = {self.fader: 19000, self.query: 500, self.damaged: 400, self.note: 15,
                   self.edit: 10, self.preset_change: 5, self.dirt_event: 3}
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
