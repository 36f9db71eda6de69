"""Stands between another's program and a daemon, to tell whether the program sent in time."""
import math
import select
import socket
import struct
import threading
import time

import osc


class Relay:
    """The program sends its UDP to `port`. Replies go to whoever sent last."""

    def __init__(self, daemon_port):
        self._front, self._back = osc.udp_socket(), osc.udp_socket()
        self._front.bind(("127.0.0.1", 0))
        self._back.connect(("127.0.0.1", daemon_port))
        self.port = self._front.getsockname()[1]
        self.begin()
        self._stop, self._stopped = socket.socketpair()
        self._thread = threading.Thread(target=self._forward)
        self._thread.start()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self._stop.close()
        self._thread.join()
        for end in self._front, self._back, self._stopped:
            end.close()

    def begin(self):
        """Starts a new take."""
        self.least_lead = math.inf  # seconds from a bundle's delivery to its timetag

    def _forward(self):
        sender = None
        ends = [self._front, self._back, self._stopped]
        while self._stopped not in (ready := select.select(ends, [], [])[0]):
            if self._front in ready:
                packet, sender = self._front.recvfrom(65536)
                self._back.send(packet)
                self._note_lead(packet)
            if self._back in ready:
                self._front.sendto(self._back.recv(65536), sender)

    def _note_lead(self, packet):
        if packet.startswith(b"#bundle\0") and (tag := struct.unpack(">Q", packet[8:16])[0]) != 1:
            lead = (tag / 2**32 - osc.NTP_EPOCH - time.time() + 2**31) % 2**32 - 2**31
            self.least_lead = min(self.least_lead, lead)
