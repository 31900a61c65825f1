"""Python's garbage collector, kept on the window's thread."""

import gc

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QWidget


def collect_garbage_on_this_thread(owner: QWidget) -> None:
    """Python's collector runs on whichever thread is busy, and Qt objects must die on their own thread."""
    gc.disable()

    def collect() -> None:
        counts, thresholds = gc.get_count(), gc.get_threshold()
        due = [generation for generation in range(3) if counts[generation] > thresholds[generation]]
        if due:
            gc.collect(max(due))

    timer = QTimer(owner, interval=500)
    timer.timeout.connect(collect)
    timer.start()
