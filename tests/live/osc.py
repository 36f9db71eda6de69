"""A small OSC client that shares no code with the daemon."""
import socket
import struct
import time

NTP_EPOCH = 2208988800
SO_RCVBUFFORCE = 33


def udp_socket(family=socket.AF_INET):
    """With room for a whole state, which is thousands of datagrams, if the kernel will give it."""
    made = socket.socket(family, socket.SOCK_DGRAM)
    try:
        made.setsockopt(socket.SOL_SOCKET, SO_RCVBUFFORCE, 1 << 23)
    except PermissionError:
        made.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 1 << 23)
    return made


def _padded(data):
    return data + b"\0" * (-len(data) % 4)


def _string(text):
    return _padded(text.encode() + b"\0")


def message(address, *arguments):
    """Encodes str, bytes, bool, int and float arguments."""
    tags, body = ",", b""
    for argument in arguments:
        if isinstance(argument, str):
            tags, body = tags + "s", body + _string(argument)
        elif isinstance(argument, bytes):
            tags, body = tags + "b", body + struct.pack(">i", len(argument)) + _padded(argument)
        elif isinstance(argument, bool):
            tags += "T" if argument else "F"
        else:
            tag = "i" if isinstance(argument, int) else "f"
            tags, body = tags + tag, body + struct.pack(">" + tag, argument)
    return _string(address) + _string(tags) + body


def bundle(when, *packets):
    """`when` is as from time.time(), or None for at once."""
    tag = 1 if when is None else (int(when * 2**32) + (NTP_EPOCH << 32)) % 2**64
    elements = b"".join(struct.pack(">i", len(packet)) + packet for packet in packets)
    return b"#bundle\0" + struct.pack(">Q", tag) + elements


def decode(packet):
    """Returns the messages of a packet, as a list of (address, arguments)."""
    position = 0

    def take(count):
        nonlocal position
        data = packet[position:position + count]
        position += count + -count % 4
        return data

    def string():
        return take(packet.index(b"\0", position) - position + 1)[:-1].decode()

    def number(code):
        return struct.unpack(">" + code, take(struct.calcsize(">" + code)))[0]

    address = string()
    if address == "#bundle":
        take(8)
        messages = []
        while position < len(packet):
            messages += decode(take(number("i")))
        return messages
    readers = {"i": lambda: number("i"), "h": lambda: number("q"), "f": lambda: number("f"),
               "d": lambda: number("d"), "s": string, "b": lambda: take(number("i")),
               "T": lambda: True, "F": lambda: False, "N": lambda: None}
    return [(address, [readers[tag]() for tag in string()[1:]])]


class Client:
    """Talks UDP to a daemon. Messages that nobody has asked for yet wait in `inbox`."""

    def __init__(self, port, host="127.0.0.1", timeout=10.0):
        self.socket = udp_socket(socket.AF_INET6 if ":" in host else socket.AF_INET)
        self.socket.connect((host, port))
        self.timeout = timeout
        self.inbox = []
        self._syncs = 0

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.socket.close()

    def send_packet(self, packet):
        self.socket.send(packet)

    def send(self, address, *arguments):
        self.send_packet(message(address, *arguments))

    def send_at(self, when, address, *arguments):
        self.send_packet(bundle(when, message(address, *arguments)))

    def receive(self, address, timeout=None):
        """Returns the arguments of the oldest message to that address, or raises TimeoutError."""
        deadline = time.monotonic() + (timeout or self.timeout)
        while True:
            for index, (candidate, _) in enumerate(self.inbox):
                if candidate == address:
                    return self.inbox.pop(index)[1]
            self.socket.settimeout(max(deadline - time.monotonic(), 1e-3))
            try:
                self.inbox += decode(self.socket.recv(65536))
            except TimeoutError:
                raise TimeoutError(f"no {address}; last heard {self.inbox[-5:]}") from None

    def get(self, address):
        self.send(address)
        return self.receive(address)[0]

    def status(self, timeout=None):
        self.send("/status")
        pairs = self.receive("/status/reply", timeout)
        return dict(zip(pairs[::2], pairs[1::2]))

    def sync(self):
        """Returns once everything untimed that was sent has taken effect."""
        self._syncs += 1
        self.send("/sync", self._syncs)
        while self.receive("/synced") != [self._syncs]:
            pass

    def errors(self):
        """Takes the [address, cause] of each /error for what was sent so far."""
        self.sync()
        found = [arguments for address, arguments in self.inbox if address == "/error"]
        self.inbox = [entry for entry in self.inbox if entry[0] != "/error"]
        return found
