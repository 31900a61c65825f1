"""A pseudo-terminal as an instrument's lead. The program opens `name`; the test is the instrument."""

import os
import select
import threading
import time
from contextlib import suppress
from pathlib import Path

import pytest

needs_terminals = pytest.mark.skipif(not hasattr(os, "openpty"), reason="Windows has no pseudo-terminals")


def wait_until(holds, seconds=120):
    deadline = time.monotonic() + seconds
    while not (result := holds()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.02)
    return result


class Cable:
    def __init__(self, path):
        self.name, self.heard, self.end = str(path), b"", None
        self._threads, self._stop = [], threading.Event()
        self.plug_in()

    def plug_in(self):
        import tty

        self.end, self._other_end = os.openpty()
        tty.setraw(self._other_end)
        os.set_blocking(self.end, False)
        Path(self.name).symlink_to(os.ttyname(self._other_end))

    def fall_silent(self):
        self._stop.set()
        for thread in self._threads:
            thread.join()
        self._threads, self._stop = [], threading.Event()

    def unplug(self):
        self.fall_silent()
        if self.end is not None:
            Path(self.name).unlink()
            os.close(self.end)
            os.close(self._other_end)
            self.end = None

    def write(self, data):
        with suppress(BlockingIOError):
            os.write(self.end, data)

    def read(self, patience=0.02):
        data = os.read(self.end, 4096) if select.select([self.end], [], [], patience)[0] else b""
        self.heard += data
        return data

    def is_all_read(self):
        import fcntl
        import termios

        return fcntl.ioctl(self._other_end, termios.FIONREAD, bytes(4)) == bytes(4)

    def keep(self, step):
        def run(stop=self._stop):
            while not stop.is_set():
                step()

        self._threads.append(threading.Thread(target=run, daemon=True))
        self._threads[-1].start()

    def stream(self, pieces, pause=0.02):
        pieces = iter(pieces)

        def step():
            self.write(next(pieces, b""))
            self.read(0)
            time.sleep(pause)

        self.keep(step)

    def answer(self, replies):
        """By request. A reply comes in two pieces."""

        def step():
            if self.read() and (reply := next((r for q, r in replies.items() if self.heard.endswith(q)), None)):
                self.write(reply[:3])
                time.sleep(0.01)
                self.write(reply[3:])

        self.keep(step)

    def join(self, other):
        self.keep(lambda: other.write(self.read()))
        other.keep(lambda: self.write(other.read()))
