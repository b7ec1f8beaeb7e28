"""The Python end of channel.c."""

import socket
from array import array
from collections.abc import Sequence


class Channel:
    """Doubles to and from the benchmark program, over standard input. Making one says "ready"."""

    def __init__(self) -> None:
        self.socket = socket.socket(fileno=0)
        self.reader = self.socket.makefile("rb")
        self.send([0])

    def receive(self, count: int) -> list[float]:
        return array("d", self.reader.read(8 * count)).tolist()

    def send(self, numbers: Sequence[float]) -> None:
        self.socket.sendall(array("d", numbers).tobytes())
