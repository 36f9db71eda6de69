"""Clients of a daemon's TCP port: OSC in its three framings, and HTTP."""
import http.client
import json
import socket
import struct
import time

import osc


def take_prefixed(data):
    end = 4 + int.from_bytes(data[:4], "big")
    return (data[4:end], end) if len(data) >= end else None


def take_slip(data):
    end = data.find(b"\xc0")
    if end < 0:
        return None
    return data[:end].replace(b"\xdb\xdc", b"\xc0").replace(b"\xdb\xdd", b"\xdb"), end + 1


def take_websocket(data):
    if len(data) < 2:
        return None
    start = {126: 4, 127: 10}.get(data[1], 2)
    end = start + (int.from_bytes(data[2:start], "big") if start > 2 else data[1])
    if len(data) < end:
        return None
    return data[start:end] if data[0] == 0x82 else b"", end


def frame_prefixed(packet):
    return struct.pack(">I", len(packet)) + packet


def frame_slip(packet):
    return b"\xc0" + packet.replace(b"\xdb", b"\xdb\xdd").replace(b"\xc0", b"\xdb\xdc") + b"\xc0"


def frame_websocket(payload, first=0x82):
    """The mask is zero, which leaves the payload as it is."""
    size = len(payload)
    length = (bytes([0x80 | size]) if size < 126 else b"\xfe" + struct.pack(">H", size)
              if size < 65536 else b"\xff" + struct.pack(">Q", size))
    return bytes([first]) + length + bytes(4) + payload


FRAMINGS = {"prefixed": (frame_prefixed, take_prefixed), "slip": (frame_slip, take_slip),
            "websocket": (frame_websocket, take_websocket)}
UPGRADE = {"Connection": "Upgrade", "Upgrade": "websocket", "Sec-WebSocket-Version": "13",
           "Sec-WebSocket-Key": "MDEyMzQ1Njc4OWFiY2RlZg=="}


class Stream(osc.Client):
    """An osc.Client over TCP. Reading raises EOFError once the daemon has closed it."""

    def __init__(self, port, framing="prefixed", host="127.0.0.1", source=None, headers=None):
        self.socket = socket.create_connection((host, port), 10, source and (source, 0))
        self.socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self.frame, self._take = FRAMINGS[framing]
        self.timeout = 15.0
        self.inbox = []
        self._syncs = 0
        self._input = bytearray()
        if framing == "websocket":
            fields = UPGRADE | (headers or {})
            lines = "".join(f"{name}: {value}\r\n" for name, value in fields.items())
            self.socket.sendall(f"GET / HTTP/1.1\r\nHost: localhost\r\n{lines}\r\n".encode())
            while b"\r\n\r\n" not in self._input:
                self._read()
            head, self._input = self._input.split(b"\r\n\r\n", 1)
            assert head.startswith(b"HTTP/1.1 101"), head

    def send_packet(self, packet):
        self.socket.settimeout(60)
        self.socket.sendall(self.frame(packet))

    def command(self, name, path):
        text = json.dumps({"COMMAND": name, "DATA": path})
        self.socket.sendall(frame_websocket(text.encode(), 0x81))

    def receive(self, address, timeout=None):
        deadline = time.monotonic() + (timeout or self.timeout)
        searched = 0
        while True:
            for index in range(searched, len(self.inbox)):
                if self.inbox[index][0] == address:
                    return self.inbox.pop(index)[1]
            searched = len(self.inbox)
            self.socket.settimeout(max(deadline - time.monotonic(), 1e-3))
            self._read()
            while taken := self._take(self._input):
                del self._input[:taken[1]]
                self.inbox += osc.decode(bytes(taken[0])) if taken[0] else []

    def _read(self):
        try:
            data = self.socket.recv(65536)
        except ConnectionResetError:
            data = b""
        if not data:
            raise EOFError
        self._input += data

    def wait_until_closed(self):
        try:
            self.receive("/never")
        except EOFError:
            pass


def udp_from(source, port):
    """An osc.Client at another loopback address, which stands in for another device."""
    client = osc.Client(port)
    client.socket.close()
    client.socket = osc.udp_socket()
    client.socket.bind((source, 0))
    if port:
        client.socket.connect(("127.0.0.1", port))
    return client


def receiver(address="127.0.0.1"):
    """An osc.Client that only listens, on `port`."""
    client = udp_from(address, 0)
    client.port = client.socket.getsockname()[1]
    return client


def request(port, target, headers=None, method="GET", source=None, body=None):
    """Returns the response, with its `body` read."""
    connection = http.client.HTTPConnection("127.0.0.1", port, 15, source and (source, 0))
    try:
        connection.request(method, target, body, headers or {})
        response = connection.getresponse()
        response.body = response.read()
        return response
    finally:
        connection.close()


def query(port, target):
    response = request(port, target)
    assert (response.status, response.getheader("Content-Type")) == (200, "application/json")
    return json.loads(response.body)
