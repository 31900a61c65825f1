"""Runs `venturi record` until something has happened, so that no test depends on what fits into a number of seconds."""

import time
from types import SimpleNamespace

from tests.ports.support import SEA_LEVEL, TYPED, rows_of
from tests.support import run_command
from venturi_gui.cli import record as command
from venturi_gui.ports import clock
from venturi_gui.ports.station import Station

LONGEST = 180
"""Seconds. They only end a test that hangs."""


class Recorder:
    def __init__(self, monkeypatch, capsys, out):
        self._monkeypatch, self._capsys, self._out = monkeypatch, capsys, out
        self.recording, self.frames = None, 0

    @property
    def kept(self):
        return 0 if self.recording is None else len(self.recording)

    def end_when(self, is_done):
        """The command's time then runs out, once it has had one more look at what came."""
        recorder, looks = self, []
        self.recording, self.frames = None, 0

        class Watched(Station):
            def record(self, heading):
                recorder.recording = super().record(heading)
                return recorder.recording

            def take(self, link, frame):
                super().take(link, frame)
                recorder.frames += 1

        def sleep(seconds):
            time.sleep(min(seconds, 0.05))
            if looks or is_done():
                looks.append(True)

        def now():
            return clock.now() + (LONGEST if len(looks) > 1 else 0)

        self._monkeypatch.setattr(command, "Station", Watched)
        self._monkeypatch.setattr(command, "time", SimpleNamespace(sleep=sleep))
        self._monkeypatch.setattr(command, "clock", SimpleNamespace(now=now))

    def __call__(self, cable, instrument, *more, readings=3, until=None, typed=TYPED):
        self.end_when(until or (lambda: self.kept >= readings))
        words = ("--port", cable.name, "--instrument", instrument, "--seconds", LONGEST, "-o", self._out)
        status, _, error = run_command(self._capsys, "record", "venturi", *map(str, words), *typed, SEA_LEVEL, *more)
        return status, rows_of(self._out) if self._out.exists() else [], error

    def has_heard_enough(self):
        """For an instrument that never gives a reading."""
        return self.frames >= 3

    def then(self, readings, before, after):
        """What an instrument sends: `before` until that many readings are kept, and then `after`."""
        for piece in before:
            if self.kept >= readings:
                break
            yield piece
        yield from after
