"""The `venturi-gui` command."""

import argparse
import builtins
import gc
import io
import os
import sys
from pathlib import Path

from venturi_gui.version import __version__


def prepare_for_imports() -> None:
    # Nothing here multiplies large matrices, and starting NumPy's threads for that would slow the launch.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.disable()  # imports make nothing to collect, and collecting would slow the launch
    # PySide hooks every import, and reads each module's source in search of `__feature__`, which nothing here uses.
    plain_import = builtins.__import__
    import PySide6.QtCore  # noqa: F401

    builtins.__import__ = plain_import


def main(arguments: list[str] | None = None) -> int:
    # A windowed build on Windows has no standard streams.
    sys.stdout, sys.stderr = sys.stdout or io.StringIO(), sys.stderr or io.StringIO()
    parser = argparse.ArgumentParser(prog="venturi-gui", description="Venturi, a desktop flow calculator.")
    parser.add_argument("file", nargs="?", type=Path, help="a session to open, or readings to import")
    parser.add_argument("--self-check", type=Path, metavar="DIR", help="try every tab, and write pictures to DIR")
    parser.add_argument("--version", action="version", version=f"Venturi {__version__}")
    options = parser.parse_args(arguments)

    prepare_for_imports()
    from PySide6.QtWidgets import QApplication

    from venturi_gui.ui.crashes import ErrorReporter
    from venturi_gui.ui.garbage import collect_garbage_on_this_thread
    from venturi_gui.ui.window import Window

    application = QApplication(["venturi-gui"])
    application.setApplicationName("Venturi")
    application.setDesktopFileName("venturi")
    if options.self_check:
        from venturi_gui.ui.self_check import self_check

        return self_check(options.self_check, options.file)
    window = Window()
    ErrorReporter(window).install()
    if sys.platform == "darwin":
        from venturi_gui.ui.file_opener import FileOpener

        application.installEventFilter(FileOpener(window))
    window.launched.connect(gc.freeze)  # all that the launch has made will stay, so no collection need look at it
    window.launched.connect(lambda: collect_garbage_on_this_thread(window))
    window.launch(options.file)
    return application.exec()
